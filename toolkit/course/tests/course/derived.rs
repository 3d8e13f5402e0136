//! Derived cases, on the miniature course's transfer.

use crate::mini::{LESSON, complaint, files, problems_after, text};
use txlab_catalogue::Lang;
use txlab_course::{Course, Proof, examine, load};
use txlab_grader::{
    Engine,
    exercise::{Answer, Task},
    verdict::Verdict,
};

const VARY: &str = r#"[vary]
calls = ['Перевести({{"001", "002" | "002", "001"}}, {{20|0.5|70}});']
"#;
const DEBIT: &str = "Изменить(Отправитель, -Сумма);";

fn course_with(vary: &str, extra: &[(&str, String)]) -> Course {
    let mut files = files();
    files.get_mut(&format!("{LESSON}/mini-code/exercise.toml")).unwrap().extend(format!("\n{vary}").bytes());
    for (name, text) in extra {
        files.insert(format!("{LESSON}/mini-code/{name}"), text.clone().into_bytes());
    }
    load(&files).unwrap()
}

fn task(course: &Course) -> &Task {
    &course.exercise("mini-code").unwrap().1.editions.get(Lang::Ru).task
}

fn solution_with(debit: &str) -> String {
    text("mini-code/solution.bsl").replace(DEBIT, debit)
}

fn grade(vary: &str, debit: &str) -> Verdict {
    Engine::FULL.grade(task(&course_with(vary, &[])), &Answer::Code(solution_with(debit)))
}

fn proof(course: &Course) -> Proof {
    examine(course, Some(&format!("{LESSON}/mini-code")))
}

#[test]
fn an_exercise_keeps_its_verdicts_until_it_opts_in() {
    let rounded = "Изменить(Отправитель, -Цел(Сумма));";
    assert!(grade("", rounded).passed);
    assert_eq!(grade(VARY, rounded).reasons(), ["any-data"]);
    assert!(grade(VARY, DEBIT).passed);
}

#[test]
fn the_counterexample_is_the_smallest_case_with_expected_beside_actual() {
    assert_eq!(
        complaint(&grade(VARY, "Изменить(Отправитель, -Цел(Сумма));")),
        "Scenario: один вызов, подобранный проверкой.\n\
         Client A runs `Перевести(\"001\", \"002\", 0.5);`\n\
         `Справочник.Клиенты`, row 001, `Бонусы`: 100, but expected 99.5. At the start: 100."
    );
}

#[test]
fn what_no_right_answer_changes_must_not_change() {
    let verdict = grade(VARY, &format!("{DEBIT} Константы.МаксимальнаяСкидка.Установить(11);"));
    assert_eq!(verdict.reasons(), ["nothing-else"]);
    assert!(complaint(&verdict).contains("11, but expected 10"));
}

#[test]
fn a_lost_update_fails_against_the_call_itself_and_against_another_session() {
    let stale = "Ссылка = Справочники.Клиенты.НайтиПоКоду(Отправитель); Было = Ссылка.Бонусы;
        Объект = Ссылка.ПолучитьОбъект(); Объект.Бонусы = Было - Сумма; Объект.Записать();"
        .replace("Ссылка.Бонусы", "ОбщегоНазначения.ЗначениеРеквизитаОбъекта(Ссылка, \"Бонусы\")");
    for (other, title) in [("writers", "два одновременных"), ("races", "другой сеанс")]
    {
        let verdict = grade(&format!("{VARY}{other} = \"none\""), &stale);
        assert_eq!(verdict.reasons(), ["in-turn"]);
        assert!(verdict.run.unwrap().title.contains(title));
    }
    assert!(grade(&format!("{VARY}races = \"none\"\nwriters = \"none\""), &stale).passed);
}

#[test]
fn refusing_to_overdraw_is_never_wrong() {
    let guard = format!(
        "Если Справочники.Клиенты.НайтиПоКоду(Отправитель).Бонусы < Сумма Тогда ВызватьИсключение \"\"; КонецЕсли; {DEBIT}"
    );
    assert!(grade(VARY, &guard).passed);
    assert!(!grade(VARY, &guard.replace("< Сумма", "< 2 * Сумма")).passed);
}

#[test]
fn a_case_on_which_right_answers_disagree_is_dropped_with_a_warning() {
    let rounded = solution_with("Изменить(Отправитель, -Цел(Сумма));");
    let course = course_with(VARY, &[("right-whole-points.bsl", rounded.clone())]);
    assert!(Engine::FULL.grade(task(&course), &Answer::Code(rounded)).passed);
    let warnings = proof(&course).warnings;
    assert!(
        warnings.iter().any(|each| each.say(Lang::En).contains("`right-whole-points.bsl` end differently"))
    );
}

#[test]
fn a_failure_that_rests_on_a_disputed_point_passes_with_a_note() {
    let logging = text("mini-code/solution.bsl")
        .replace("ОтменитьТранзакцию();", "ЗаписьЖурналаРегистрации(\"\", , , Заказ); ОтменитьТранзакцию();");
    let order = "Заказ = Документы.Заказ.ПолучитьСсылку(Новый УникальныйИдентификатор(\"00000000-0000-0000-0000-000000000001\"));";
    let answer =
        Answer::Code(logging.replace("НачатьТранзакцию();", &format!("{order} НачатьТранзакцию();")));
    let verdict = |vary| {
        let mut task = task(&course_with(vary, &[])).clone();
        task.code_mut().unwrap().blocks = None;
        Engine::FULL.grade(&task, &answer)
    };
    assert!(!verdict("").passed);
    let verdict = verdict(VARY);
    assert!(verdict.passed);
    assert_eq!(verdict.conditions.last().unwrap().id, "disputed");
}

#[test]
fn a_task_carries_its_cases_but_not_the_solution() {
    let course = course_with(VARY, &[]);
    let json = serde_json::to_string(task(&course)).unwrap();
    let mut read: Task = serde_json::from_str(&json).unwrap();
    let answer = Answer::Code(solution_with("Изменить(Отправитель, -Цел(Сумма));"));
    assert_eq!(Engine::FULL.grade(&read, &answer), Engine::FULL.grade(task(&course), &answer));
    assert_eq!(json, serde_json::to_string(task(&course_with(VARY, &[]))).unwrap());
    read.code_mut().unwrap().mistakes.clear();
    assert!(
        !serde_json::to_string(&read)
            .unwrap()
            .contains("ЗафиксироватьТранзакцию();\\n\\tИсключение\\n\\t\\tОтменить")
    );
}

#[test]
fn the_version_follows_what_may_vary() {
    let version = |vary: &str| course_with(vary, &[]).exercise("mini-code").unwrap().1.version.clone();
    assert_eq!(version(VARY), version(VARY));
    assert_ne!(version(VARY), version(&VARY.replace("0.5", "0.6")));
    assert_ne!(version(VARY), version(""));
}

#[test]
fn a_mutant_that_passes_is_a_warning_until_the_exercise_opts_in() {
    let plain = proof(&course_with("", &[]));
    assert_eq!((plain.problems.len(), plain.warnings.len()), (0, 3));
    assert_eq!(proof(&course_with("[vary]", &[])).problems.len(), 3);
    let varied = proof(&course_with(VARY, &[]));
    assert_eq!((varied.problems, varied.mutants.rejected), (Vec::new(), varied.mutants.made));
}

#[test]
fn mistakes_in_vary_are_named() {
    let cases = [
        ("calls = ['Перевести({{who}});']", "course-bad-place"),
        ("watch = ['nobody']", "goal-unknown-probe"),
        ("posting = { fields = [], headers = [], section = '', rows = [] }", "course-bad-posting"),
        ("ignore = ['Nothing.Here']", "derived-unknown-field"),
    ];
    for (line, key) in cases {
        let problems = problems_after(&[(
            "mini-code/exercise.toml",
            "[[wrong]]",
            &format!("[vary]\n{line}\n[[wrong]]"),
        )]);
        assert!(problems.iter().any(|problem| problem.ends_with(key)), "{line}: {problems:?}");
    }
}
