use crate::mini::{self, complaint, grade, text};
use txlab_catalogue::Lang;
use txlab_explore::world::Move;
use txlab_grader::{
    Engine,
    condition::FACTS,
    exercise::{Answer, MAX_ANSWER_BYTES, Task},
    verdict::{Outcome, Verdict},
};

fn code(program: &str) -> Verdict {
    grade("mini-code", Answer::Code(program.to_owned()))
}

/// The solution with a statement added before its first write.
fn solution_with(statement: &str) -> Verdict {
    code(&text("mini-code/solution.bsl").replacen("Попытка\n", &format!("Попытка\n{statement}\n"), 1))
}

#[test]
fn a_pass_says_what_it_survived() {
    let survived = code(&text("mini-code/solution.bsl")).survived.unwrap();
    assert_eq!((survived.scenarios, survived.failures, survived.interleavings), (1, 6, 1));
}

#[test]
fn other_names_keywords_and_layout_pass() {
    let answer = "procedure перевести(X, Y, N) export BeginTransaction(); try Изменить(X, -N); Изменить(Y, N); \
                  CommitTransaction() except RollbackTransaction(); raise endtry endprocedure";
    assert!(code(answer).passed);
}

#[test]
fn deleting_or_faking_the_work_fails() {
    for body in ["", "ВызватьИсключение \"нет\";", "Изменить(Отправитель, -Сумма);"]
    {
        let verdict = code(&format!(
            "Процедура Перевести(Отправитель, Получатель, Сумма) Экспорт {body} КонецПроцедуры"
        ));
        assert_eq!(verdict.outcome, Outcome::Failed, "{body}");
    }
    assert_eq!(code("").outcome, Outcome::Failed);
}

#[test]
fn a_counterexample_has_one_failure_and_says_what_was_expected() {
    let verdict = code(&text("mini-code/starter.bsl"));
    assert!(complaint(&verdict).contains("Бонусы Анны: 70, but expected 100."), "{}", complaint(&verdict));
    assert_eq!(verdict.conditions[0].place.as_ref().unwrap().line, 3);
    assert_eq!(verdict.run.unwrap().moves.iter().filter(|each| each.fail).count(), 1);
    assert_eq!(verdict.feedback, []);
}

#[test]
fn a_count_and_a_boolean_result_are_worded_as_values() {
    let complaint_on = |expect: &str| {
        let Task::Code(mut task) = mini::edition("mini-code", Lang::Ru).task else { panic!() };
        task.scenarios[0].clients[0].code += " Результат = Истина;";
        task.scenarios[0].failures = 0;
        task.goals.truncate(1);
        task.goals[0].expect = expect.into();
        complaint(&Engine::FULL.grade(&Task::Code(task), &Answer::Code(text("mini-code/solution.bsl"))))
    };
    assert!(complaint_on("A.commits = A.failed").contains("client A: 1, but expected 0."));
    assert!(complaint_on("Not A.result").contains("The result of client A: yes, but expected no."));
}

#[test]
fn a_story_explains_a_hidden_error_and_an_unwanted_text() {
    let swallowed = code(&text("mini-code/wrong-swallowed.bsl"));
    assert!(
        complaint(&swallowed).contains("caught an error and ended as usual"),
        "{}",
        complaint(&swallowed)
    );
    assert!(!complaint(&code(&text("mini-code/starter.bsl"))).contains("ended as usual"));

    let Task::Code(mut task) = mini::edition("mini-code", Lang::Ru).task else { panic!() };
    task.scenarios[0].clients[0].code += " Сообщить(\"Стол\");";
    task.goals[0].expect = "Not Contains(A.output, \"стол\")".into();
    let verdict = Engine::FULL.grade(&Task::Code(task), &Answer::Code(text("mini-code/solution.bsl")));
    assert!(complaint(&verdict).contains("but expected no mention of"), "{}", complaint(&verdict));
}

#[test]
fn a_known_mistake_is_recognised_through_small_changes_only() {
    let swallowed = text("mini-code/wrong-swallowed.bsl").replace("\tПопытка", "\t// пробуем\n\tПопытка");
    assert_eq!(code(&swallowed).feedback[0].text, "Вызывающий код решит, что перевод прошёл.");
    assert_eq!(code(&text("mini-code/solution.bsl").replace("-Сумма", "-1")).feedback, []);
    assert_eq!(code(&swallowed.replace("-Сумма", "-1")).feedback, []);
}

#[test]
fn a_suppression_comment_does_not_fool_the_grader() {
    let verdict = code(&format!("// txlab:off\n{}", text("mini-code/wrong-no-rollback.bsl")));
    assert!(verdict.reasons().contains(&"unclosed-transaction"), "{:?}", verdict.reasons());
}

#[test]
fn a_syntax_error_is_placed_and_leaves_the_goals_unjudged() {
    let verdict = solution_with("Если Тогда");
    assert_eq!(verdict.reasons(), ["syntax"]);
    assert_eq!(verdict.conditions[0].place.as_ref().unwrap().line, 4);
    assert!(verdict.conditions[1..].iter().all(|condition| condition.met.is_none()));
}

#[test]
fn runaway_code_runs_out_of_budget_and_never_passes() {
    for statement in [
        "Пока Истина Цикл КонецЦикла;",
        "С = \"x\"; Пока Истина Цикл С = С + С; КонецЦикла;",
        "М = Новый Массив; Пока Истина Цикл М.Добавить(Новый Массив(1000)); КонецЦикла;",
        "Перевести(Отправитель, Получатель, Сумма);",
        "Пока Истина Цикл Изменить(Отправитель, 0); КонецЦикла;",
    ] {
        let verdict = solution_with(statement);
        assert_eq!((verdict.passed, verdict.outcome), (false, Outcome::OutOfBudget), "{statement}");
    }
}

#[test]
fn what_the_simulator_lacks_is_not_the_students_mistake() {
    let verdict = solution_with("Архив = Новый ЗаписьZipФайла;");
    assert_eq!(verdict.outcome, Outcome::Unsupported);
    assert_eq!(verdict.conditions[0].place.as_ref().unwrap().line, 4);
}

#[test]
fn an_answer_past_a_limit_or_of_another_kind_is_refused() {
    assert_eq!(code(&" ".repeat(MAX_ANSWER_BYTES + 1)).outcome, Outcome::Refused);
    assert_eq!(grade("mini-code", Answer::Quiz(vec![0])).outcome, Outcome::Refused);
    assert_eq!(grade("mini-quiz", Answer::Quiz(vec![7])).outcome, Outcome::Refused);
    assert_eq!(grade("mini-review", Answer::Review(vec![0])).outcome, Outcome::Refused);
    assert_eq!(grade("mini-order", Answer::Order(vec![1, 1])).outcome, Outcome::Refused);
}

#[test]
fn a_break_needs_the_failure_in_the_right_place() {
    let failing_at = |step| {
        grade(
            "mini-break",
            Answer::Break((0..6).map(|each| Move { client: 0, fail: each == step }).collect()),
        )
    };
    assert_eq!(
        (0..7).map(|step| failing_at(step).passed).collect::<Vec<_>>(),
        [false, false, false, true, true, true, false]
    );
    // Halfway through, the points are missing too, but nothing has gone wrong yet.
    assert_eq!(
        grade("mini-break", Answer::Break(vec![Move { client: 0, fail: false }; 3])).reasons(),
        ["played-out"]
    );
}

#[test]
fn a_prediction_is_told_the_truth_only_once_it_is_made() {
    let predict = |value: &str| grade("mini-predict", Answer::Predict(vec![value.into(), "false".into()]));
    assert!(predict(" 95,0 ").passed);
    assert_eq!(complaint(&predict("65")), "You predicted: 65. What happened: 95.");
    assert_eq!(complaint(&predict("")), "No answer yet.");
}

#[test]
fn a_review_needs_every_fault_and_no_false_mark() {
    assert!(grade("mini-review", Answer::Review(vec![5])).passed);
    assert_eq!(grade("mini-review", Answer::Review(vec![])).reasons(), ["found"]);
    assert_eq!(grade("mini-review", Answer::Review((1..=11).collect())).reasons(), ["no-false-marks"]);
}

#[test]
fn a_quiz_explains_only_what_was_chosen_until_it_is_passed() {
    let explained = |chosen: &[usize]| {
        let verdict = grade("mini-quiz", Answer::Quiz(chosen.to_vec()));
        (verdict.passed, verdict.feedback.len())
    };
    assert_eq!(
        [explained(&[]), explained(&[0]), explained(&[0, 1]), explained(&[1])],
        [(false, 0), (false, 1), (false, 2), (true, 2)]
    );
}

#[test]
fn ordered_lines_are_indented_and_graded_as_code() {
    let edition = mini::edition("mini-order", Lang::Ru);
    let (Task::Order(task), Some(Answer::Order(mut lines))) = (&edition.task, edition.solution()) else {
        panic!()
    };
    assert_eq!(task.assemble(&lines).unwrap(), text("mini-order/solution.bsl"));
    lines.swap(2, 3);
    assert!(grade("mini-order", Answer::Order(lines.clone())).passed);
    lines.swap(3, 4);
    assert!(!grade("mini-order", Answer::Order(lines)).passed);
}

#[test]
fn the_protocol_gives_the_same_verdict_and_refuses_nonsense() {
    let (task, answer) =
        (mini::edition("mini-code", Lang::Ru).task, Answer::Code(text("mini-code/starter.bsl")));
    let reply =
        Engine::FULL.handle(&serde_json::json!({"grade": {"task": task, "answer": answer}}).to_string());
    assert_eq!(reply, serde_json::json!({"ok": Engine::FULL.grade(&task, &answer)}).to_string());
    assert!(Engine::FULL.handle("{").starts_with(r#"{"error":"#));
}

#[test]
fn every_fact_has_its_wording() {
    assert!(FACTS.iter().all(|fact| Lang::En.has(&format!("fact-{}", fact.replace('_', "-")))));
}
