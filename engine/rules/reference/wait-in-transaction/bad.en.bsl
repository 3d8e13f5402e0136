Procedure SaveOrder(Order, Reserve, Job) Export
	BeginTransaction();
	Try
		Order.Write();
		Job.WaitForExecutionCompletion();
		Reserve.Write();
		CommitTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
