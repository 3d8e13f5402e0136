use crate::lab::*;
use txlab_explore::world::FailureKind::*;

const ON: &str = "УстановитьМонопольныйРежим(Истина);";
const OFF: &str = "УстановитьМонопольныйРежим(Ложь);";

#[test]
fn guide_9_4_the_mode_is_set_checked_and_removed() {
    let show = "Сообщить(МонопольныйРежим());";
    assert_eq!(run(&[show, ON, show, OFF, show].concat()).output(A), "Нет|Да|Нет");
}

#[test]
fn guide_9_4_it_cannot_change_inside_a_transaction_explicit_or_implicit() {
    assert_eq!(run(&format!("НачатьТранзакцию(); {ON}")).error(A), Some(Database));
    assert_eq!(run(&format!("{ON} НачатьТранзакцию(); {OFF}")).error(A), Some(Database));
    let module = format!("Процедура ПриЗаписи(Отказ) {ON} КонецПроцедуры");
    assert_eq!(
        lab(&["НазначитьЦену(Стол(), 1);"]).module("Справочник.Товары", &module).finish().error(A),
        Some(Database)
    );
}

#[test]
fn guide_9_4_it_needs_all_other_sessions_to_be_gone() {
    assert!(lab(&["Цены(); Пауза(0);", ON]).to_pauses().error_text(B).ends_with("Активны сеансы: A"));
    assert_eq!(lab(&["Цены();", ON]).finish().error(B), None);
}

#[test]
fn guide_9_4_no_session_can_start_while_it_is_on() {
    let late = "НазначитьЦену(Стол(), 1);";
    let run = lab(&[&format!("{ON} Пауза(0);"), late]).to_pauses();
    assert_eq!((run.error(B), &*run.prices()), (Some(Database), "100; 50"));
    assert_eq!(lab(&[&format!("{ON} {OFF} Пауза(0);"), late]).to_pauses().prices(), "1; 50");
}

#[test]
fn guide_9_4_managed_locks_are_ignored_in_it() {
    let run =
        lab(&[&format!("{ON} НачатьТранзакцию(); ЗанятьТовар(Стул()); НазначитьЦену(Стол(), 1); Пауза(0);")])
            .to_pauses();
    let locks: Vec<_> = run.0.snapshot().locks.into_iter().map(|lock| lock.target.key).collect();
    assert_eq!(locks, ["onec-lock-infobase"]);
}
