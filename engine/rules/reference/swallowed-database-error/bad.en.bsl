Procedure SaveOrder(Order, Reserve) Export
	BeginTransaction();
	Try
		Try
			Order.Write();
		Except
			Message("The order was not written");
		EndTry;
		Reserve.Write();
		CommitTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
