Procedure SaveOrder(Order, Reserve) Export
	BeginTransaction();
	Try
		Order.Write();
		Reserve.Write();
		RollbackTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
