//! The planted changes. New names end with `_`, so that they clash with nothing in the module.

use crate::site::{Edits, Site};
use txlab_base::Span;

/// A name, and the edits that make the change at a site that it fits.
pub struct Change(pub &'static str, pub fn(&Site) -> Option<Edits>);

fn edit(edits: &[(Span, &str)]) -> Option<Edits> {
    Some(edits.iter().map(|&(span, text)| (span, text.to_owned())).collect())
}

fn before(span: Span) -> Span {
    Span { end: span.start, ..span }
}

fn after(span: Span) -> Span {
    Span { start: span.end, ..span }
}

/// `Если Условие_ Тогда <statements> КонецЕсли` in the middle of the work.
fn sometimes(site: &Site, statements: &str) -> Option<Edits> {
    let statements = statements.replace("Возврат", site.returning);
    edit(&[(site.middle, &format!("Если Условие_ Тогда {statements}; КонецЕсли; {{}}"))])
}

fn under(condition: &str) -> String {
    format!("Если {condition} Тогда {{}}; КонецЕсли")
}

/// Changes that rely on the one commit and the one rollback being the only ones.
fn straight(site: &Site, edits: &[(Span, &str)]) -> Option<Edits> {
    edit(edits).filter(|_| site.is_straight)
}

const NESTED: &str =
    "Процедура Вложенная_() НачатьТранзакцию(); Попытка Объект_.Записать(); ЗафиксироватьТранзакцию();
    Исключение ОтменитьТранзакцию(); {raise} КонецПопытки; КонецПроцедуры\n";
const LOG: &str =
    r#"ЗаписьЖурналаРегистрации("Событие", УровеньЖурналаРегистрации.Ошибка, , , ОписаниеОшибки())"#;

#[rustfmt::skip]
pub const DEFECTS: &[Change] = &[
    Change("begin removed", |s| edit(&[(s.begin, "")])),
    Change("commit removed", |s| edit(&[(s.commit, "")])),
    Change("rollback removed", |s| edit(&[(s.rollback, "")])),
    Change("commit and rollback removed", |s| edit(&[(s.commit, ""), (s.rollback, "")])),
    Change("begin doubled", |s| edit(&[(s.begin, "{}; {}")])),
    Change("commit doubled", |s| edit(&[(s.commit, "{}; {}")])),
    Change("rollback doubled", |s| edit(&[(s.rollback, "{}; {}")])),
    Change("second commit after the block", |s| edit(&[(after(s.attempt), "; ЗафиксироватьТранзакцию()")])),
    Change("commit in place of rollback", |s| edit(&[(s.rollback, "ЗафиксироватьТранзакцию()")])),
    Change("early return", |s| sometimes(s, "Возврат")),
    Change("early continue", |s| sometimes(s, "Продолжить").filter(|_| s.is_in_loop)),
    Change("early break", |s| sometimes(s, "Прервать").filter(|_| s.is_in_loop)),
    Change("rollback, then raise", |s| sometimes(s, r#"ОтменитьТранзакцию(); ВызватьИсключение "Нет""#)),
    Change("rollback, then fall through", |s| sometimes(s, "ОтменитьТранзакцию()")),
    Change("commit, call, return", |s| sometimes(s, "ЗафиксироватьТранзакцию(); Модуль_.Оповестить(); Возврат")),
    Change("call before the block", |s| edit(&[(s.begin, "{}; Модуль_.Проверить()")])),
    Change("raise before the block", |s| edit(&[(s.begin, r#"{}; Если Условие_ Тогда ВызватьИсключение "Нет"; КонецЕсли"#)])),
    Change("begin after a call in the block", |s| edit(&[(s.begin, ""), (s.first, "Модуль_.Проверить(); НачатьТранзакцию(); {}")])),
    Change("call after the commit", |s| edit(&[(s.commit, "{}; Модуль_.Оповестить()")])),
    Change("commit before the write", |s| edit(&[(s.write?, "ЗафиксироватьТранзакцию(); {}"), (s.commit, "")])),
    Change("call before the rollback", |s| edit(&[(s.rollback, "Модуль_.Оповестить(); {}")])),
    Change("query before the rollback", |s| edit(&[(s.rollback, r#"Запрос_ = Новый Запрос("ВЫБРАТЬ 1"); Запрос_.Выполнить(); {}"#)])),
    Change("reference shown before the rollback", |s| edit(&[(s.write?, "{}"), (s.rollback, "Сообщить(Строка(Объект_.Ссылка)); {}")])),
    Change("return before the rollback", |s| edit(&[(s.rollback, &format!("Если Условие_ Тогда {}; КонецЕсли; {{}}", s.returning))])),
    Change("raise before the rollback", |s| edit(&[(s.rollback, "ВызватьИсключение; {}")])),
    Change("conditional begin", |s| edit(&[(s.begin, &under("Условие_"))])),
    Change("conditional commit", |s| edit(&[(s.commit, &under("Условие_"))])),
    Change("conditional rollback", |s| edit(&[(s.rollback, &under("Условие_"))])),
    Change("different conditions", |s| edit(&[(s.begin, &under("Первое_")), (s.commit, &under("Второе_")), (s.rollback, &under("Первое_"))])),
    Change("flag reset on the way", |s| edit(&[(s.begin, &under("Флаг_")), (s.commit, &format!("Флаг_ = Ложь; {}", under("Флаг_"))), (s.rollback, &under("Флаг_"))])),
    Change("begin only if none is open", |s| edit(&[(s.begin, &under("Не ТранзакцияАктивна()"))])),
    Change("write error swallowed", |s| edit(&[(s.write?, &format!("Попытка {{}}; Исключение {LOG}; КонецПопытки"))])),
    Change("helper swallows a write error", |s| edit(&[(before(s.method), "Процедура Тихо_() Попытка Объект_.Записать(); Исключение КонецПопытки; КонецПроцедуры\n"), (s.commit, "Тихо_(); {}")])),
    Change("helper hides a nested rollback", |s| edit(&[(before(s.method), &NESTED.replace("{raise}", "")), (s.commit, "Вложенная_(); {}")])),
    Change("lock never applied", |s| edit(&[(s.lock?, "")])),
    Change("lock before the begin", |s| edit(&[(s.begin, r#"Замок_ = Новый БлокировкаДанных; Замок_.Добавить("Справочник.Товары"); Замок_.Заблокировать(); {}"#)])),
];

#[rustfmt::skip]
pub const SAFE_REWRITES: &[Change] = &[
    Change("English names", |s| edit(&[(s.begin, "BeginTransaction()"), (s.commit, "commitTransaction()"), (s.rollback, "ROLLBACKTRANSACTION()")])),
    Change("names in a text and a comment", |s| edit(&[(s.middle, "Текст_ = \"ОтменитьТранзакцию()\"; // НачатьТранзакцию();\n{}")])),
    Change("guarded rollback", |s| edit(&[(s.rollback, &under("ТранзакцияАктивна()"))])),
    Change("rollback in a loop", |s| edit(&[(s.rollback, "Пока ТранзакцияАктивна() Цикл {}; КонецЦикла")])),
    Change("one flag on all three", |s| straight(s, &[(s.begin, &under("Флаг_")), (s.commit, &under("Флаг_")), (s.rollback, &under("Флаг_ = Истина"))])),
    Change("one comparison on all three", |s| straight(s, &[(s.begin, &under("Список_.Количество() > 1")), (s.commit, &under("Список_.Количество() > 1")), (s.rollback, &under("Список_.Количество() > 1"))])),
    Change("own only if none is open", |s| straight(s, &[(s.begin, &format!("Своя_ = Не ТранзакцияАктивна(); {}", under("Своя_"))), (s.commit, &under("Своя_")), (s.rollback, &under("Своя_"))])),
    Change("flag covers a call after the commit", |s| edit(&[(s.begin, "Готово_ = Ложь; {}"), (s.commit, "{}; Готово_ = Истина; Модуль_.Оповестить()"), (s.rollback, &under("Не Готово_"))])),
    Change("commit and return", |s| sometimes(s, "ЗафиксироватьТранзакцию(); Возврат")),
    Change("rollback and return", |s| sometimes(s, "ОтменитьТранзакцию(); Возврат")),
    Change("rollback and continue", |s| sometimes(s, "ОтменитьТранзакцию(); Продолжить").filter(|_| s.is_in_loop)),
    Change("commit and break", |s| sometimes(s, "ЗафиксироватьТранзакцию(); Прервать").filter(|_| s.is_in_loop)),
    Change("check that raises", |s| sometimes(s, r#"ВызватьИсключение "Нет""#)),
    Change("inner loop with jumps", |s| edit(&[(s.middle, "Для Шаг_ = 1 По 3 Цикл Если Условие_ Тогда Продолжить; КонецЕсли; Прервать; КонецЦикла; {}")])),
    Change("commit in both branches", |s| edit(&[(s.commit, "Если Условие_ Тогда {}; Иначе {}; КонецЕсли")])),
    Change("commit in both builds", |s| edit(&[(s.commit, "\n#Если Сервер Тогда\n{};\n#Иначе\n{};\n#КонецЕсли\n")])),
    Change("begin first in the block", |s| edit(&[(s.begin, ""), (s.first, "НачатьТранзакцию(); {}")])),
    Change("commit after the block", |s| edit(&[(s.commit, ""), (after(s.attempt), "; ЗафиксироватьТранзакцию()")]).filter(|_| s.reraises)),
    Change("commit after the block, by a flag", |s| edit(&[(s.begin, "Готово_ = Ложь; {}"), (s.commit, "Готово_ = Истина"), (after(s.attempt), "; Если Готово_ Тогда ЗафиксироватьТранзакцию(); КонецЕсли")])),
    Change("assignment before the block", |s| edit(&[(s.begin, "{}; Список_ = Новый Массив; Начало_ = ТекущаяДатаСеанса()")])),
    Change("assignment after the commit", |s| edit(&[(s.commit, "{}; Счетчик_ = Счетчик_ + 1")])),
    Change("log before the rollback", |s| edit(&[(s.rollback, &format!("Сведения_ = ИнформацияОбОшибке(); {LOG}; {{}}"))])),
    Change("logging helper", |s| edit(&[(before(s.method), &format!("Процедура Журнал_() {LOG}; КонецПроцедуры\n")), (s.rollback, "Журнал_(); {}")])),
    Change("rollback in a helper", |s| edit(&[(before(s.method), "Процедура Отмена_() ОтменитьТранзакцию(); КонецПроцедуры\n"), (s.rollback, "Отмена_()")])),
    Change("nested helper that raises again", |s| edit(&[(before(s.method), &NESTED.replace("{raise}", "ВызватьИсключение;")), (s.commit, "Вложенная_(); {}")])),
    Change("write error explained", |s| edit(&[(s.write?, r#"Попытка {}; Исключение ВызватьИсключение "Не записано: " + ОписаниеОшибки(); КонецПопытки"#)])),
    Change("conversion error swallowed", |s| edit(&[(s.middle, "Попытка Число_ = Число(Текст_); Исключение Число_ = 0; КонецПопытки; {}")])),
    Change("bounded retry", |s| straight(s, &[(s.begin, "Для Шаг_ = 1 По 3 Цикл {}"), (s.commit, "{}; Прервать"), (s.handler_end, "Если Шаг_ = 3 Тогда {}; КонецЕсли"), (after(s.attempt), "; КонецЦикла")]).filter(|_| s.reraises)),
];
