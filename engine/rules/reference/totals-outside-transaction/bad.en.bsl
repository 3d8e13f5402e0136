Procedure Load(Reserve) Export
	AccumulationRegisters.Reserves.SetTotalsUsing(False);
	Reserve.Write();
	AccumulationRegisters.Reserves.SetTotalsUsing(True);
EndProcedure
