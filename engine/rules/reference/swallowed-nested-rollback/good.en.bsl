Procedure SaveOrder(Order, Reserve) Export
	BeginTransaction();
	Try
		ReserveStock(Reserve);
		Order.Write();
		CommitTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure

Procedure ReserveStock(Reserve)
	BeginTransaction();
	Try
		Reserve.Read();
		Reserve.Write();
		CommitTransaction();
	Except
		RollbackTransaction();
		WriteLogEvent("Orders", EventLogLevel.Error, , ,
			ErrorProcessing.DetailErrorDescription(ErrorInfo()));
		Raise;
	EndTry;
EndProcedure
