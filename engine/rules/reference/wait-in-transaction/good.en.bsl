Procedure SaveOrder(Order, Reserve, Job) Export
	Job.WaitForExecutionCompletion();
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
