use crate::lab::*;
use txlab_explore::play;
use txlab_onec as onec;

fn events(lab: &Lab) -> Vec<String> {
    let frames = play::trace(onec::start, &lab.0, &[], true).frames;
    let keys = |frame: txlab_explore::trace::Frame| {
        frame
            .events
            .iter()
            .map(|event| event.message.key.replace("onec-event-", ""))
            .filter(|key| !key.starts_with("vm-"))
            .collect::<Vec<_>>()
            .join(" ")
    };
    frames.into_iter().skip(1).map(keys).collect()
}

#[test]
fn a_lone_write_is_one_step_and_a_posting_ends_with_a_commit_of_its_own() {
    assert_eq!(
        events(&lab(&["НазначитьЦену(Стол(), 1);"])),
        ["read", "read-object", "begin-implicit write commit-implicit"]
    );
    let posting = events(&lab(&["Провести(\"Продажа\", Стол(), 1);"]));
    assert_eq!(posting[2..], ["begin-implicit write", "write-records", "query", "commit-implicit"]);
}

#[test]
fn a_client_paused_before_a_write_is_not_yet_inside_it() {
    let run = lab(&["НачатьТранзакцию(); НазначитьЦену(Стол(), 1);"]).start().until(A, "onec-step-write");
    assert_eq!(run.0.snapshot().clients[A].depth, 1);
}

#[test]
fn tables_show_who_sees_which_version() {
    let snapshot = rivals("Провести(\"Продажа\", Стол(), 10)", "")
        .base("shown_tables = ['РегистрНакопления.ОстаткиТоваров']")
        .to_pauses()
        .0
        .snapshot();
    let names: Vec<_> = snapshot.tables.iter().map(|table| &*table.name).collect();
    assert_eq!(names, ["РегистрНакопления.ОстаткиТоваров.Остатки", "РегистрНакопления.ОстаткиТоваров"]);
    let versions = snapshot.tables[0].rows[0].versions.iter();
    let versions: Vec<_> = versions
        .map(|version| {
            (version.values.clone().unwrap().join(" "), version.uncommitted_by, version.seen_by.clone())
        })
        .collect();
    assert_eq!(
        versions,
        [("Основной Стол 10".into(), None, vec![B]), ("Основной Стол 0".into(), Some(A), vec![A])]
    );
}

#[test]
fn by_default_the_tables_that_the_code_names_or_writes_are_shown() {
    let mut lab =
        lab(&["О = Справочники.Клиенты.СоздатьЭлемент(); Константы[\"МаксимальнаяСкидка\"].Установить(1);"]);
    lab.0.sources.remove(0);
    let names = |run: Run| run.0.snapshot().tables.into_iter().map(|table| table.name).collect::<Vec<_>>();
    assert_eq!(names(lab.start()), ["Справочник.Клиенты"]);
    assert_eq!(names(lab.finish()), ["Справочник.Клиенты", "Константа.МаксимальнаяСкидка"]);
}

#[test]
fn independent_steps_in_either_order_give_one_fingerprint() {
    let lab = rivals("НазначитьЦену(Стол(), 1)", "НазначитьЦену(Стул(), 2)");
    let pause = "onec-step-pause";
    let (one, other) =
        (lab.start().until(A, pause).until(B, pause), lab.start().until(B, pause).until(A, pause));
    assert_eq!(one.0.fingerprint(), other.0.fingerprint());
    assert_ne!(one.0.fingerprint(), other.complete(A).0.fingerprint());
}
