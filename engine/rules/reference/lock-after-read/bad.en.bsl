Procedure RaisePrice(Product) Export
	BeginTransaction();
	Try
		Item = Product.GetObject();
		DataLock = New DataLock;
		LockItem = DataLock.Add("Catalog.Products");
		LockItem.SetValue("Ref", Product);
		DataLock.Lock();
		Item.Price = Item.Price + 10;
		Item.Write();
		CommitTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
