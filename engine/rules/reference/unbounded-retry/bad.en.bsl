Procedure SaveOrder(Order, Reserve) Export
	While True Do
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
		EndTry;
	EndDo;
EndProcedure
