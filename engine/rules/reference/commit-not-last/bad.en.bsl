Procedure SaveOrder(Order, Reserve) Export
	BeginTransaction();
	Try
		Order.Write();
		Reserve.Write();
		CommitTransaction();
		Message("The order is saved");
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
