// A query's only cell, 0 if it has none, or its cells as the text "a, b; c, d".
Function QueryValue(Text) Export
	Query = New Query(Text);
	Table = Query.Execute().Unload();
	If Table.Count() = 0 Then
		Return 0;
	EndIf;
	Width = Table.Columns.Count();
	If Table.Count() = 1 And Width = 1 Then
		Return ?(Table[0][0] = Null, 0, Table[0][0]);
	EndIf;
	Rows = New Array;
	For Each Row In Table Do
		Cells = New Array;
		For Index = 0 To Width - 1 Do
			Cell = Row[Index];
			Cells.Add(?(TypeOf(Cell) = Type("Number"), XMLString(Cell), String(Cell)));
		EndDo;
		Rows.Add(StrConcat(Cells, ", "));
	EndDo;
	Return StrConcat(Rows, "; ");
EndFunction
