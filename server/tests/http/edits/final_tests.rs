//! A question that is edited during a sitting.

use super::class::{Class, toml};
use crate::{folder::Folder, support::Reply};

const QUIZ: &str = "mini-exam-quiz";
const QUESTION: &str = "/tests/mini/questions/1";

/// An open sitting whose first question is the quiz.
async fn sitting() -> Class {
    let class = Class::on(Folder::new()).await;
    class.student.post("/tests/mini/start", &[]).await.expect(303);
    class.site.execute("UPDATE sitting_answers SET exercise = 'mini-exam-quiz' WHERE position = 1").await;
    class
}

async fn choose(class: &Class, version: &str, options: &[&str]) -> Reply {
    let options = options.iter().map(|option| ("option", *option));
    let form: Vec<_> = [("sitting", "1"), ("version", version)].into_iter().chain(options).collect();
    class.student.post(QUESTION, &form).await
}

async fn score(class: &Class) -> i64 {
    class.site.count("SELECT sum(passed) FROM sitting_answers").await
}

#[tokio::test]
async fn a_saved_answer_and_an_open_form_follow_their_options() {
    let class = sitting().await;
    let old = class.student.get(QUESTION).await.between("name=\"version\" value=\"", "\"");
    choose(&class, &old, &["1"]).await.expect(303);
    class.reorder(QUIZ, "options");
    let class = class.restart().await;

    class.student.get(QUESTION).await.has("value=\"0\" checked").lacks("has changed");
    choose(&class, &old, &["0"]).await.expect(303);
    assert_eq!(score(&class).await, 0);
    choose(&class, &old, &["1"]).await.expect(303);
    assert_eq!(score(&class).await, 1);
}

#[tokio::test]
async fn an_answer_that_can_no_longer_be_shown_counts_until_another_is_given() {
    let class = sitting().await;
    let old = class.version(QUIZ);
    choose(&class, &old, &["1"]).await.expect(303);
    class.folder.edit(
        &toml(QUIZ),
        "\"`ОтменитьТранзакцию`\", en = \"`RollbackTransaction`\"",
        "\"Отмена\", en = \"Undo\"",
    );
    let class = class.restart().await;
    let new = class.version(QUIZ);

    class.student.get(QUESTION).await.has("Your earlier answer counts").lacks(" checked");
    choose(&class, &new, &[]).await.expect(303);
    choose(&class, &old, &["0"]).await.expect(409).has("was not saved");
    assert_eq!(score(&class).await, 1);
    choose(&class, &new, &["0"]).await.expect(303);
    assert_eq!(score(&class).await, 0);
}
