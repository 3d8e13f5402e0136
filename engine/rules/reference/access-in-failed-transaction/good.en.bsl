Procedure SaveOrder(Order, Reserve) Export
	BeginTransaction();
	Try
		Order.Write();
		Reserve.Write();
		CommitTransaction();
	Except
		RollbackTransaction();
		Message("Could not save " + Order.Ref);
		Raise;
	EndTry;
EndProcedure
