Procedure SaveOrder(Order, Reserve) Export
	Connection = New HTTPConnection("shop.example");
	BeginTransaction();
	Try
		Order.Write();
		Reserve.Write();
		Connection.Post(New HTTPRequest("/orders"));
		CommitTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
