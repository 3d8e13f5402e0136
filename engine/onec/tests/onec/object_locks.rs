use crate::lab::*;
use txlab_explore::world::FailureKind::*;

const LOCK: &str = "ЗаблокироватьДанныеДляРедактирования(Стол());";
const FORM_LOCK: &str =
    "Форма = Новый УникальныйИдентификатор; ЗаблокироватьДанныеДляРедактирования(Стол(), , Форма);";

fn rival_gets_lock(first: &str) -> bool {
    let run = lab(&[first, LOCK]).to_pauses();
    assert_eq!(run.error(A), None);
    assert!(matches!(run.error(B), None | Some(ObjectLocked)));
    run.error(B).is_none()
}

#[test]
fn guide_9_1_1_objects_have_a_pessimistic_and_an_optimistic_lock() {
    let edit = "Объект = Стол().ПолучитьОбъект(); Объект.Заблокировать(); Объект.Цена = Объект.Цена + 1; Объект.Записать();";
    let outcomes =
        lab(&[edit, edit]).outcomes(0, |run| format!("{} {:?}", run.prices(), run.error(A).or(run.error(B))));
    assert_eq!(outcomes, ["101; 50 Some(ObjectLocked)", "101; 50 Some(StaleVersion)", "102; 50 None"]);
}

#[test]
fn guide_9_1_2_locking_a_locked_object_raises_at_once_and_names_the_holder() {
    let run = lab(&[&format!("{LOCK} Пауза(0);"), LOCK]).to_pauses();
    assert!(run.error_text(B).ends_with("Объект уже заблокирован: сеанс A"));
    assert!(!run.facts(B).waited);
    assert!(rival_gets_lock("ЗаблокироватьДанныеДляРедактирования(Стул()); Пауза(0);"));
}

#[test]
fn guide_9_1_2_an_objects_own_lock_is_the_same_lock() {
    assert!(!rival_gets_lock("Объект = Стол().ПолучитьОбъект(); Объект.Заблокировать(); Пауза(0);"));
    assert!(rival_gets_lock(
        "Объект = Стол().ПолучитьОбъект(); Объект.Заблокировать(); Объект.Разблокировать(); Пауза(0);"
    ));
}

#[test]
fn guide_9_1_2_a_lock_without_a_form_ends_with_the_call_or_on_request() {
    assert!(rival_gets_lock(LOCK));
    assert!(rival_gets_lock(&format!("{LOCK} РазблокироватьДанныеДляРедактирования(Стол()); Пауза(0);")));
}

#[test]
fn guide_9_1_2_a_forms_lock_outlives_the_call_and_only_that_form_removes_it() {
    assert!(!rival_gets_lock(FORM_LOCK));
    assert!(!rival_gets_lock(&format!("{FORM_LOCK} РазблокироватьДанныеДляРедактирования(Стол());")));
    assert!(rival_gets_lock(&format!("{FORM_LOCK} РазблокироватьДанныеДляРедактирования(Стол(), Форма);")));
}

#[test]
fn guide_9_1_2_locks_with_and_without_a_form_are_incompatible_in_one_session() {
    assert_eq!(run(&format!("{LOCK} {FORM_LOCK}")).error(A), Some(ObjectLocked));
    assert_eq!(run(&format!("{FORM_LOCK} {LOCK}")).error(A), Some(ObjectLocked));
    assert_eq!(run(&format!("{LOCK} {LOCK}")).error(A), None);
}

#[test]
fn guide_9_1_2_a_lock_does_not_stop_a_write_or_a_deletion() {
    let run = lab(&["НазначитьЦену(Стол(), 1); Стул().ПолучитьОбъект().Удалить();"])
        .prepare(&format!("{FORM_LOCK} ЗаблокироватьДанныеДляРедактирования(Стул(), , Форма);"))
        .finish();
    assert_eq!((run.error(A), &*run.prices()), (None, "1"));
}

#[test]
fn guide_9_1_3_object_locks_and_managed_locks_ignore_each_other() {
    assert!(!rivals(LOCK, "ЗанятьТовар(Стол())").blocks());
    assert!(!rivals("ЗанятьТовар(Стол())", LOCK).blocks());
}

#[test]
fn guide_9_1_3_a_conflict_does_not_doom_the_transaction() {
    let code = format!(
        "НачатьТранзакцию(); Попытка {LOCK} Исключение НазначитьЦену(Стул(), 1); КонецПопытки; ЗафиксироватьТранзакцию();"
    );
    assert_eq!(lab(&[&code]).prepare(FORM_LOCK).finish().prices(), "100; 1");
}

#[test]
fn guide_9_1_3_the_end_of_a_transaction_removes_its_locks_but_not_a_forms_or_earlier_ones() {
    for end in ["ЗафиксироватьТранзакцию();", "ОтменитьТранзакцию();"]
    {
        assert!(rival_gets_lock(&format!("НачатьТранзакцию(); {LOCK} {end} Пауза(0);")));
        assert!(!rival_gets_lock(&format!("НачатьТранзакцию(); {FORM_LOCK} {end} Пауза(0);")));
        assert!(!rival_gets_lock(&format!("{LOCK} НачатьТранзакцию(); {end} Пауза(0);")));
    }
}

#[test]
fn guide_9_1_4_a_write_fails_if_another_session_changed_or_deleted_the_object() {
    let slow = "Объект = Стол().ПолучитьОбъект(); Пауза(0); Объект.Цена = 1; Объект.Записать();";
    for (other, prices) in
        [("НазначитьЦену(Стол(), 2);", "2; 50"), ("Стол().ПолучитьОбъект().Удалить();", "50")]
    {
        let run = lab(&[slow, other]).to_pauses().finish();
        assert_eq!((run.error(A), &*run.prices()), (Some(StaleVersion), prices));
    }
}

#[test]
fn guide_9_1_4_so_does_one_after_another_object_of_the_same_session() {
    let run = run("Объект = Стол().ПолучитьОбъект(); НазначитьЦену(Стол(), 2); Объект.Записать();");
    assert_eq!(run.error(A), Some(StaleVersion));
}

#[test]
fn guide_9_1_4_the_version_is_read_with_the_object_and_changes_with_each_write() {
    let run = run("Объект = Стол().ПолучитьОбъект(); Версия = Объект.ВерсияДанных; Сообщить(Версия = Стол().ВерсияДанных);
        Объект.Записать(); Сообщить(Версия = Объект.ВерсияДанных); Объект.Записать();
        НазначитьЦену(Стол(), 2); Объект.Прочитать(); Объект.Записать(); Сообщить(Объект.Цена);");
    assert_eq!(run.output(A), "Да|Нет|2");
}

#[test]
fn guide_9_1_4_a_lock_given_a_version_checks_it() {
    let code = "Версия = Стол().ВерсияДанных; НазначитьЦену(Стол(), 2); ЗаблокироватьДанныеДляРедактирования(Стол(), Версия);";
    assert_eq!(run(code).error(A), Some(StaleVersion));
}
