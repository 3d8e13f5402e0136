Procedure RaisePrice(Product) Export
	BeginTransaction();
	DataLock = New DataLock;
	LockItem = DataLock.Add("Catalog.Products");
	LockItem.SetValue("Ref", Product);
	DataLock.Lock();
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
