Procedure OnWrite(Cancel)
	Order.Write();
	Reserve.Write();
EndProcedure
