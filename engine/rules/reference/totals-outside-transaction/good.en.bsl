Procedure Load(Reserve) Export
	BeginTransaction();
	Try
		AccumulationRegisters.Reserves.SetTotalsUsing(False);
		Reserve.Write();
		AccumulationRegisters.Reserves.SetTotalsUsing(True);
		CommitTransaction();
	Except
		RollbackTransaction();
		Raise;
	EndTry;
EndProcedure
