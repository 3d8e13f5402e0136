Procedure SaveOrder(Order, Reserve) Export
	BeginTransaction();
	Try
		Order.Write();
		Reserve.Write();
		CommitTransaction();
	Except
		If TransactionActive() Then
			RollbackTransaction();
		EndIf;
		Raise;
	EndTry;
EndProcedure
