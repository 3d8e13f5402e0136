Procedure SaveOrder(Order, Reserve) Export
	For Attempt = 1 To 3 Do
		BeginTransaction();
		Try
			Order.Write();
			Reserve.Write();
			CommitTransaction();
			Return;
		Except
			RollbackTransaction();
			WriteLogEvent("Orders", EventLogLevel.Error, , ,
				ErrorProcessing.DetailErrorDescription(ErrorInfo()));
			If Attempt = 3 Then
				Raise;
			EndIf;
		EndTry;
	EndDo;
EndProcedure
