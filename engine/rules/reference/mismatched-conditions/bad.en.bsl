Procedure SaveOrder(Order, Reserve, Atomic) Export
	If Atomic Then
		BeginTransaction();
	EndIf;
	Try
		Order.Write();
		Reserve.Write();
		CommitTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
