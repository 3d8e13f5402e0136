//! Stored work keeps its meaning through an edit of its exercise.

pub mod class;
mod final_tests;

use crate::folder::{Folder, QUIZ};
use class::{Class, file, toml};
use serde_json::{Value, json};

const ANY_EXCEPTION: &str = "<li>Any exception</li>";
const ROLLBACK: &str = "<li><code>RollbackTransaction</code></li>";

/// Answers rightly and wrongly, makes an edit that only moves things, and sends the same from the old page.
/// Returns the replies to those two.
async fn survives(
    folder: Folder,
    exercise: &str,
    wrong: Value,
    edit: impl Fn(&Class),
) -> (Class, [Value; 2]) {
    let class = Class::on(folder).await;
    let (old, right) = (class.version(exercise), class.solution(exercise));
    let answers = async |class: &Class| {
        [class.send(exercise, &old, &right).await, class.send(exercise, &old, &wrong).await]
    };
    let shown = async |class: &Class| class.attempts(exercise).await.between("</header>\n  <p>", "<details");
    let (first, before) = (answers(&class).await, shown(&class).await);
    class.save_draft(exercise, "", &right).await;

    edit(&class);
    let class = class.restart().await;
    assert_ne!(class.solution(exercise), right, "the edit moves nothing");
    assert_eq!(shown(&class).await, before);
    assert_eq!(class.draft(exercise).await, class.solution(exercise));
    assert_eq!(class.regrade(exercise).await, [2, 0, 0, 0]);
    assert_eq!(shown(&class).await, before);

    let late = answers(&class).await;
    assert_eq!(late.each_ref().map(|reply| reply["verdict"]["outcome"].clone()), ["passed", "failed"]);
    for (first, late) in first.iter().zip(&late) {
        assert_eq!(late["version"], class.version(exercise));
        assert_eq!(late["verdict"]["conditions"][0]["met"], first["verdict"]["conditions"][0]["met"]);
    }
    assert_eq!(shown(&class).await, before);
    class.save_draft(exercise, &old, &right).await;
    assert_eq!(class.draft(exercise).await, class.solution(exercise));
    (class, late)
}

#[tokio::test]
async fn a_quiz_survives_the_reordering_of_its_options() {
    let edit = |class: &Class| class.reorder("mini-quiz", "options");
    let (class, [_, wrong]) =
        survives(Folder::with_one_quiz(), "mini-quiz", json!({ "quiz": [0] }), edit).await;
    assert_eq!(wrong["verdict"]["feedback"][0]["about"], 0);
    assert_eq!(wrong["progress"]["last_reason"], "option:1");
    assert_eq!(class.student.progress("mini-quiz").await["last_reason"], "option:1");

    class.send("mini-quiz", "", &json!({ "quiz": [1] })).await;
    let mistakes =
        class.leader.get("/groups/1/mistakes").await.has("1 person, 3 times").lacks("Chose: <code>");
    assert_eq!(mistakes.text.matches("Chose: Any exception").count(), 1);
}

#[tokio::test]
async fn a_prediction_survives_the_reordering_of_its_questions() {
    let edit = |class: &Class| class.reorder("mini-predict", "questions");
    let (class, [_, wrong]) =
        survives(Folder::new(), "mini-predict", json!({ "predict": ["70", "false"] }), edit).await;
    assert_eq!(wrong["progress"]["last_reason"], "goal:question-2");
    class.leader.get("/groups/1/mistakes").await.has("How many points").lacks("Will there be");
}

#[tokio::test]
async fn a_review_survives_new_comments_and_blank_lines() {
    let edit = |class: &Class| {
        class.folder.edit(&file("mini-review", "program.bsl"), "\tПопытка", "\n\t// 1\n\tПопытка")
    };
    let (_, [right, _]) = survives(Folder::new(), "mini-review", json!({ "review": [4] }), edit).await;
    assert_eq!(right["verdict"]["feedback"][0]["about"], 5);
}

#[tokio::test]
async fn an_order_survives_new_distractors() {
    let edit = |class: &Class| {
        class.folder.edit(&toml("mini-order"), "[\"Возврат;\"", "[\"Прервать;\", \"Возврат;\", \"Иначе\"")
    };
    survives(Folder::new(), "mini-order", json!({ "order": [0, 1, 2] }), edit).await;
}

#[tokio::test]
async fn a_schedule_survives_a_comment_but_not_an_exchange_of_its_clients() {
    let (folder, path) = (Folder::new(), toml("mini-break"));
    folder.edit(&path, "failures = 1", "clients.B = 'Сообщить(1);'\nfailures = 1");
    let class = Class::on(folder).await;
    let (old, right) = (class.version("mini-break"), class.solution("mini-break"));
    class.send("mini-break", &old, &right).await;
    class.save_draft("mini-break", &old, &right).await;

    class.folder.edit(&file("mini-code", "starter.bsl"), "КонецПроцедуры", "\t// 1\nКонецПроцедуры");
    let class = class.restart().await;
    assert_ne!(class.version("mini-break"), old);
    assert_eq!(class.regrade("mini-break").await, [1, 0, 0, 0]);
    assert_eq!(class.draft("mini-break").await, right);

    class.folder.swap(&path, "'Сообщить(1);'", "'Перевести(\"001\", \"002\", 30);'");
    let class = class.restart().await;
    assert_eq!(class.regrade("mini-break").await, [0, 0, 0, 1]);
    assert_eq!(class.draft("mini-break").await, Value::Null);
    let step = [("version", old.as_str()), ("moves", "0"), ("step", "0")];
    class
        .student
        .post("/exercises/mini-break", &step)
        .await
        .has("begin anew")
        .has("name=\"moves\" value=\"\"");
}

#[tokio::test]
async fn an_answer_that_an_edit_leaves_no_room_for_keeps_its_outcome() {
    let class = Class::on(Folder::new()).await;
    let exercises = ["mini-quiz", "mini-predict", "mini-review", "mini-order", "mini-break"];
    let sent = exercises.map(|exercise| (exercise, class.version(exercise), class.solution(exercise)));
    for (exercise, version, right) in &sent {
        class.send(exercise, version, right).await;
    }
    class.folder.edit(
        QUIZ,
        "\"`ОтменитьТранзакцию`\", en = \"`RollbackTransaction`\"",
        "\"Отмена\", en = \"A rollback\"",
    );
    class.folder.edit(&toml("mini-predict"), "-5)", "-6)");
    class.folder.edit(&toml("mini-predict"), "95", "94");
    class.folder.edit(&file("mini-review", "program.bsl"), "\tПопытка", "\tПопытка\n\t\tСумма = Сумма + 1;");
    class.folder.edit(
        &file("mini-order", "solution.bsl"),
        "\tНачатьТранзакцию();",
        "\tСообщить(1);\n\tНачатьТранзакцию();",
    );
    class.folder.edit(&toml("mini-break"), "clients.A = '", "clients.A = 'Изменить(\"001\", 0); ");
    let class = class.restart().await;

    for (exercise, version, right) in &sent {
        assert_eq!(class.regrade(exercise).await, [0, 0, 0, 1], "{exercise}");
        let late = class.send(exercise, version, right).await;
        assert_eq!(late["verdict"]["outcome"], "refused", "{exercise}");
        let progress = ["attempts", "failures", "passed"].map(|key| late["progress"][key].clone());
        assert_eq!(progress, [json!(2), json!(0), json!(true)], "{exercise}");
    }
    class.attempts("mini-quiz").await.has(ROLLBACK).lacks("A rollback");
    class.attempts("mini-review").await.has("Line 5: <code>CommitTransaction();");
}

#[tokio::test]
async fn an_option_reworded_in_one_language_is_still_that_option() {
    let class = Class::on(Folder::new()).await;
    class.student.answer_quiz(false).await;
    class.folder.edit(QUIZ, "Any exception", "Any error");
    class.reorder("mini-quiz", "options");
    let class = class.restart().await;
    assert_eq!(class.regrade("mini-quiz").await, [1, 0, 0, 0]);
    class.attempts("mini-quiz").await.has(ANY_EXCEPTION);
    class.leader.get("/groups/1/mistakes").await.has("Chose: Any error");
}

#[tokio::test]
async fn an_edit_of_the_english_edition_alone_is_a_new_version() {
    let class = Class::on(Folder::new()).await;
    let old = class.version("mini-quiz");
    class.student.answer_quiz(false).await;
    class.folder.swap(QUIZ, "\"Any exception\"", "\"`RollbackTransaction`\"");
    assert_eq!(txlab::courses::reload(&class.site.app).await.unwrap(), []);
    let new = class.version("mini-quiz");
    assert_ne!(new, old);
    class.attempts("mini-quiz").await.has(ANY_EXCEPTION).lacks(ROLLBACK);
    assert_eq!(class.restart().await.version("mini-quiz"), new);
}

#[tokio::test]
async fn code_keeps_its_pass_and_the_words_of_a_goal_that_is_gone() {
    let class = Class::on(Folder::new()).await;
    let (old, right) = (class.version("mini-code"), class.solution("mini-code"));
    let wrong = json!({ "code": right["code"].as_str().unwrap().replace("-Amount", "-2 * Amount") });
    class.send("mini-code", &old, &right).await;
    assert_eq!(class.send("mini-code", &old, &wrong).await["progress"]["last_reason"], "goal:whole");
    class.save_draft("mini-code", &old, &wrong).await;
    class.folder.edit(&toml("mini-code"), "id = \"whole\"", "id = \"atomic\"");
    class.folder.edit(&toml("mini-code"), "is made whole or not at all", "is atomic");
    let class = class.restart().await;

    assert_eq!(class.student.progress("mini-code").await["passed"], true);
    assert_eq!(class.draft("mini-code").await, wrong);
    class.attempts("mini-code").await.has("is made whole");
    class.leader.get("/groups/1/mistakes").await.has("is made whole");
    assert_eq!(class.send("mini-code", &old, &right).await["verdict"]["passed"], true);
}

#[tokio::test]
async fn a_change_of_kind_hides_the_draft_and_keeps_the_attempt() {
    let class = Class::on(Folder::new()).await;
    class.student.answer_quiz(false).await;
    class.save_draft("mini-quiz", "", &json!({ "quiz": [0] })).await;
    std::fs::copy(class.folder.path(&toml("mini-predict")), class.folder.path(QUIZ)).unwrap();
    let class = class.restart().await;
    assert_eq!(class.draft("mini-quiz").await, Value::Null);
    assert_eq!(class.regrade("mini-quiz").await, [0, 0, 0, 1]);
    class.attempts("mini-quiz").await.has(ANY_EXCEPTION);
    class.leader.get(&format!("/people/{}", class.student.id)).await.has("Chose: Any exception");
}

#[tokio::test]
async fn a_plain_form_drawn_before_the_edit_means_what_it_showed() {
    let class = Class::on(Folder::with_one_quiz()).await;
    let old = class.student.get("/exercises/mini-quiz").await.between("name=\"version\" value=\"", "\"");
    let send = async |class: &Class| {
        class.student.post("/exercises/mini-quiz", &[("version", &old), ("option", "1")]).await
    };
    class.reorder("mini-quiz", "options");
    let class = class.restart().await;
    send(&class).await.has(">Passed</h2>").has("value=\"0\" checked");

    class.folder.edit(QUIZ, "`RollbackTransaction`", "A rollback");
    send(&class.restart().await).await.has("has changed since you opened").lacks(" checked");
}
