Procedure SaveOrder(Order, Reserve) Export
	Order.Date = CurrentSessionDate();
	BeginTransaction();
	Try
		Order.Write();
		Reserve.Write();
		CommitTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
