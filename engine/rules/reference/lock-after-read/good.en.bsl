Procedure RaisePrice(Product) Export
	BeginTransaction();
	Try
		DataLock = New DataLock;
		LockItem = DataLock.Add("Catalog.Products");
		LockItem.SetValue("Ref", Product);
		DataLock.Lock();
		Item = Product.GetObject();
		Item.Price = Item.Price + 10;
		Item.Write();
		CommitTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
