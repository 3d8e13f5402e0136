Procedure CreateProduct(Name) Export
	BeginTransaction();
	Try
		Item = Catalogs.Products.CreateItem();
		Item.Description = Name;
		Item.Write();
		CommitTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
