Procedure SaveOrder(Order, Reserve) Export
	BeginTransaction();
	Order.Date = CurrentSessionDate();
	Try
		Order.Write();
		Reserve.Write();
		CommitTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
