// Nearly all the work that a run may take, in a run that then has to be told and shown.
Функция ОтметитьОплату(Заказ) Экспорт
	Для Н = 1 По 1300000 Цикл КонецЦикла;
	Справочники.Товары.НайтиПоКоду("001");
КонецФункции
