Procedure SaveOrder(Order, Reserve) Export
	BeginTransaction();
	Try
		Order.Write();
		Reserve.Write();
		CommitTransaction();
	Except
		Message("Could not save " + Order.Ref);
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
