Procedure SaveOrder(Order, Reserve) Export
	Try
		BeginTransaction();
		Order.Write();
		Reserve.Write();
		CommitTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
