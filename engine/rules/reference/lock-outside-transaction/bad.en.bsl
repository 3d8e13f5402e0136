Procedure RaisePrice(Product) Export
	DataLock = New DataLock;
	LockItem = DataLock.Add("Catalog.Products");
	LockItem.SetValue("Ref", Product);
	DataLock.Lock();
	BeginTransaction();
	Try
		Item = Product.GetObject();
		Item.Price = Item.Price + 10;
		Item.Write();
		CommitTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
