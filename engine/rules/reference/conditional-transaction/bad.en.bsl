Procedure SaveOrder(Order, Reserve, Atomic) Export
	If Atomic Then
		BeginTransaction();
	EndIf;
	Try
		Order.Write();
		Reserve.Write();
		If Atomic Then
			CommitTransaction();
		EndIf;
	Except
		If Atomic Then
			RollbackTransaction();
		EndIf;
		Raise;
	EndTry;
EndProcedure
