Procedure SaveOrder(Order, Reserve) Export
	BeginTransaction();
	Try
		Order.Write();
		Reserve.Write();
		CommitTransaction();
		Notifications.Send(Order);
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
