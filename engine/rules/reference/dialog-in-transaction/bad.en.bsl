Procedure SaveOrder(Order, Reserve) Export
	BeginTransaction();
	Try
		Order.Write();
		If DoQueryBox("Reserve the stock?", QuestionDialogMode.YesNo) = DialogReturnCode.Yes Then
			Reserve.Write();
		EndIf;
		CommitTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
