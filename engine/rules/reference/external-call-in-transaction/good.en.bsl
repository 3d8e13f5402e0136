Procedure SaveOrder(Order, Reserve) Export
	Connection = New HTTPConnection("shop.example");
	BeginTransaction();
	Try
		Order.Write();
		Reserve.Write();
		CommitTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
	Connection.Post(New HTTPRequest("/orders"));
EndProcedure
