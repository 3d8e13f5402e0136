Procedure SaveOrder(Order, Reserve) Export
	BeginTransaction();
	Finish(Order, Reserve);
EndProcedure

Procedure Finish(Order, Reserve)
	Try
		Order.Write();
		Reserve.Write();
		CommitTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
