// What the platform does around a write. Mode is a document's write mode, a record set's
// replacement mode or a constant's new value. Method is the name that the error will show.
Procedure __Write(Object, Mode, PostingMode, Method)
	__Begin(Object, Method);
	Try
		Cancel = False;
		__Handler(Object, "ПередЗаписью", "BeforeWrite", Cancel, Mode, PostingMode);
		__RaiseIfCancelled(Cancel, Object, Mode);
		__Store(Object, Mode);
		__Handler(Object, "ПриЗаписи", "OnWrite", Cancel, Mode);
		__RaiseIfCancelled(Cancel, Object, Mode);
		If Mode = DocumentWriteMode.Posting Then
			__Handler(Object, "ОбработкаПроведения", "Posting", Cancel, PostingMode);
		ElsIf Mode = DocumentWriteMode.UndoPosting Then
			__Handler(Object, "ОбработкаУдаленияПроведения", "UndoPosting", Cancel);
		EndIf;
		__RaiseIfCancelled(Cancel, Object, Mode);
		For Each Records In __TakeSetsToWrite(Object, Mode) Do
			__Write(Records, True, Undefined, Undefined);
		EndDo;
	Except
		__Abort(Method);
	EndTry;
	__Commit(Method);
EndProcedure

Procedure __WriteSets(Sets, Replace, Method)
	For Each Records In Sets Do
		__Write(Records, Replace, Undefined, Method);
	EndDo;
EndProcedure

// A record manager whose key has changed removes the old record and writes the new one together.
Procedure __MoveRecord(Old, Current, Replace, Method)
	__Begin(Current, Method);
	Try
		__Write(Old, True, Undefined, Undefined);
		__Write(Current, Replace, Undefined, Undefined);
	Except
		__Abort(Method);
	EndTry;
	__Commit(Method);
EndProcedure

Procedure __Delete(Object, Method)
	__Begin(Object, Method);
	Try
		Cancel = False;
		__Handler(Object, "ПередУдалением", "BeforeDelete", Cancel);
		__RaiseIfCancelled(Cancel, Object, Undefined);
		For Each Records In __TakeSetsToWrite(Object, DocumentWriteMode.UndoPosting) Do
			__Write(Records, True, Undefined, Undefined);
		EndDo;
		__Erase(Object);
	Except
		__Abort(Method);
	EndTry;
	__Commit(Method);
EndProcedure

// A handler that leaves something else than a Boolean or a number in Cancel has not refused.
Function __CheckFilling(Object)
	Cancel = False;
	__Handler(Object, "ОбработкаПроверкиЗаполнения", "FillCheckProcessing", Cancel, New Array);
	Return Not ((TypeOf(Cancel) = Type("Boolean") Or TypeOf(Cancel) = Type("Number")) And Cancel);
EndFunction

// What the handler has set is not overwritten from the structure.
Procedure __Fill(Object, Data)
	Standard = True;
	Before = __Attributes(Object, Data);
	__Handler(Object, "ОбработкаЗаполнения", "Filling", Data, Undefined, Standard);
	If Standard And TypeOf(Data) = Type("Structure") Then
		Rest = New Structure(Data);
		For Each After In __Attributes(Object, Data) Do
			If Before.Property(After.Key) And Before[After.Key] <> After.Value Then
				Rest.Delete(After.Key);
			EndIf;
		EndDo;
		FillPropertyValues(Object, Rest);
	EndIf;
EndProcedure

// The object's values under the keys of Data, if that is a structure.
Function __Attributes(Object, Data)
	Values = ?(TypeOf(Data) = Type("Structure"), New Structure(Data), New Structure);
	FillPropertyValues(Values, Object);
	Return Values;
EndFunction
