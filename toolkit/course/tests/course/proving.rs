use crate::mini::{problems_after, text};

#[test]
fn the_miniature_course_is_sound() {
    assert_eq!(problems_after(&[]), [""; 0]);
}

#[test]
fn a_starter_that_passes_is_reported() {
    let (starter, solution) = (text("mini-code/starter.bsl"), text("mini-code/solution.bsl"));
    let problems = problems_after(&[("mini-code/starter.bsl", &starter, &solution)]);
    assert_eq!(
        problems,
        ["/mini-break/exercise.toml:1 course-break-unwinnable", "/mini-code/starter.bsl:1 course-must-fail"]
    );
}

#[test]
fn each_false_claim_is_reported() {
    let cases = [
        (
            ("mini-code/right-recipient-first.bsl", "-Сумма", "Сумма"),
            "/mini-code/right-recipient-first.bsl:1 course-must-pass",
        ),
        (
            ("mini-code/exercise.toml", "fails = \"closed\"", "fails = \"succeeds\""),
            "/mini-code/wrong-no-rollback.bsl:4 course-other-reason",
        ),
        (
            ("mini-break/exercise.toml", "total < 150", "total = 150"),
            "/mini-break/exercise.toml:1 course-break-trivial",
        ),
        (
            ("mini-predict/exercise.toml", "\"95\"", "\"65\""),
            "/mini-predict/exercise.toml:1 course-must-pass",
        ),
        (("ru.md", "Сообщить(", "Сообщить(1 / 0 + "), "/ru.md:5 course-example-differs"),
        (("ru.md", "/rules/unclosed-transaction", "/rules/none"), "/ru.md:25 course-unknown-rule"),
        (
            ("mini-review/program.bsl", "\tПопытка", "\tПопытка // своё слово"),
            "/mini-review/program.bsl:3 course-untranslated-name",
        ),
        (
            ("mini-quiz/exercise.toml", ", en = \"Who rolls back\"", ""),
            "/mini-quiz/exercise.toml:2 course-untranslated-text",
        ),
    ];
    for (edit, expected) in cases {
        assert_eq!(problems_after(&[edit]), [expected]);
    }
}

#[test]
fn goals_that_miss_the_business_result_lose_to_an_attack() {
    let weak = ("mini-code/exercise.toml", "anna = 100 - 30 * A.ok And total = 150", "total = 150");
    assert_eq!(problems_after(&[weak]), ["/mini-code/solution.bsl:2 course-attack-passes"]);
    let excused = ("mini-code/exercise.toml", "kind = \"code\"", "kind = \"code\"\nharmless = [\"empty\"]");
    assert_eq!(problems_after(&[weak, excused]), [""; 0]);
}

#[test]
fn a_lock_that_no_scenario_needs_loses_to_an_attack() {
    let lock =
        "Попытка\nL = Новый БлокировкаДанных; L.Добавить(\"Справочник.Клиенты\"); L.Заблокировать();\n";
    let problems = problems_after(&[("mini-code/solution.bsl", "Попытка\n", lock)]);
    assert_eq!(problems, ["/mini-code/solution.bsl:4 course-attack-passes"]);
}

#[test]
fn a_verdict_that_rests_on_disputed_behaviour_is_reported() {
    let silent_commit = "НачатьТранзакцию(); Изменить(\"001\", -30); НачатьТранзакцию(); ОтменитьТранзакцию(); ЗафиксироватьТранзакцию();";
    let edit = (
        "mini-predict/exercise.toml",
        "НачатьТранзакцию();\nИзменить(\"001\", -30);\nОтменитьТранзакцию();",
        silent_commit,
    );
    assert_eq!(problems_after(&[edit]), ["/mini-predict/exercise.toml:1 course-disputed"]);
}
