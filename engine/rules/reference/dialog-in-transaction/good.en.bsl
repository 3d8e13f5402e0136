Procedure SaveOrder(Order, Reserve) Export
	Answer = DoQueryBox("Reserve the stock?", QuestionDialogMode.YesNo);
	BeginTransaction();
	Try
		Order.Write();
		If Answer = DialogReturnCode.Yes Then
			Reserve.Write();
		EndIf;
		CommitTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
