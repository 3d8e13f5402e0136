//! Every kind of exercise, solved with no script.

use crate::support::TestApp;
use txlab_catalogue::Lang;
use txlab_grader::exercise::{Answer, Task};

/// The fields that a browser sends for this answer.
pub fn fields(task: &Task, answer: &Answer) -> Vec<(String, String)> {
    let named =
        |name: &str, values: Vec<String>| values.into_iter().map(|value| (name.to_owned(), value)).collect();
    match (task, answer) {
        (_, Answer::Code(code)) => named("code", vec![code.replace('\n', "\r\n")]),
        (_, Answer::Quiz(options)) => named("option", options.iter().map(usize::to_string).collect()),
        (_, Answer::Review(lines)) => named("line", lines.iter().map(u32::to_string).collect()),
        (_, Answer::Predict(values)) => (0..).map(|at| format!("value-{at}")).zip(values.clone()).collect(),
        (_, Answer::Break(moves)) => {
            let steps =
                moves.iter().map(|step| format!("{}{} ", step.client, if step.fail { "!" } else { "" }));
            named("moves", vec![steps.collect()])
        }
        (Task::Order(task), Answer::Order(chosen)) => {
            let place = |line| {
                chosen.iter().position(|each| *each == line).map_or(String::new(), |at| (at + 1).to_string())
            };
            named("place", (0..task.lines.len()).map(place).collect())
        }
        _ => unreachable!("an answer of another kind"),
    }
}

pub fn borrowed(fields: &[(String, String)]) -> Vec<(&str, &str)> {
    fields.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect()
}

#[tokio::test]
async fn each_kind_fails_when_blank_and_passes_with_its_solution() {
    let site = TestApp::new().await;
    let (guest, course) = (site.guest(), site.app.course());
    for exercise in &course.lesson("mini-transfer").unwrap().exercises {
        let (edition, path) = (exercise.editions.get(Lang::En), format!("/exercises/{}", exercise.id));
        guest.post(&path, &[("code", "")]).await.has("Not there yet");
        let solution = fields(&edition.task, &edition.solution().unwrap());
        guest.post(&path, &borrowed(&solution)).await.has(">Passed</h2>").has("data-status=\"solved\"");
        guest.post(&path, &[("code", ""), ("action", "solution")]).await.has("id=\"solution\"");
    }
    assert_eq!(site.count("SELECT count(*) FROM progress WHERE passed AND attempts = 2").await, 6);
}

#[tokio::test]
async fn stepping_a_break_records_no_attempt() {
    let site = TestApp::new().await;
    let step = async |moves, step| {
        site.guest().post("/exercises/mini-break", &[("moves", moves), ("step", step)]).await
    };
    step("", "0").await.has("name=\"moves\" value=\"0 \"").has("Next step");
    step("0 0", "back").await.has("name=\"moves\" value=\"0 \"");
    step("0 0", "reset").await.has("name=\"moves\" value=\"\"");
    step("7", "9!").await.expect(200);
    step("0", "x").await.expect(422);
    assert_eq!(site.count("SELECT count(*) FROM attempts").await, 0);
}

#[tokio::test]
async fn the_solution_stands_beside_the_students_code() {
    let site = TestApp::new().await;
    let guest = site.guest();
    let page = guest.post("/exercises/mini-code", &[("code", "// my try"), ("action", "solution")]).await;
    page.has("// my try</textarea>").has("RollbackTransaction");
    guest.get("/exercises/mini-code").await.has("// my try</textarea>");
    assert_eq!(site.count("SELECT count(*) FROM progress WHERE solution_seen").await, 1);
}

#[tokio::test]
async fn a_refused_answer_comes_back_in_its_form() {
    let site = TestApp::new().await;
    let code = format!("{}// the end", "// a line\n".repeat(7_000));
    site.guest()
        .post("/exercises/mini-code", &[("code", &code)])
        .await
        .expect(413)
        .has("64 KB")
        .has("// the end</textarea>");
}
