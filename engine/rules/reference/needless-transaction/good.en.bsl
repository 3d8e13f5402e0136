Procedure CreateProduct(Name) Export
	Item = Catalogs.Products.CreateItem();
	Item.Description = Name;
	Item.Write();
EndProcedure
