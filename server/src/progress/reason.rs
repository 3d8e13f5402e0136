//! Why an answer failed, as a short id that reports can count: `rule:ID`, `goal:ID` or `option:INDEX`.

use crate::{Visitor, site::html::with_code};
use txlab_catalogue::Lang;
use txlab_course::Exercise;
use txlab_grader::{exercise::Task, verdict::Verdict};
use txlab_syntax::Message;

pub fn of(verdict: &Verdict) -> Option<String> {
    if let Some(finding) = verdict.findings.iter().find(|finding| finding.blocks) {
        return Some(format!("rule:{}", finding.rule));
    }
    let unmet = verdict.conditions.iter().find(|condition| condition.met == Some(false))?;
    let wrong_option = verdict.feedback.iter().find(|feedback| unmet.id == "choice" && !feedback.right);
    Some(match wrong_option.and_then(|feedback| feedback.about) {
        Some(index) => format!("option:{index}"),
        None => format!("goal:{}", unmet.id),
    })
}

pub fn html(reason: &str, exercise: &Exercise, v: &Visitor) -> String {
    with_code(&describe(reason, exercise, v.lang))
}

/// In words, where backticks mark code. What the exercise no longer has is named by its id.
pub fn describe(reason: &str, exercise: &Exercise, lang: Lang) -> String {
    let task = &exercise.editions.get(lang).task;
    let message = match reason.split_once(':') {
        Some(("rule", txlab_rules::SYNTAX)) => Some(Message::new("teams-reason-syntax")),
        Some(("rule", rule)) => Some(Message::new(format!("rule-{rule}-title"))),
        Some(("option", index)) => option(task, index),
        Some(("goal", id)) => goal(task, id),
        _ => None,
    };
    message
        .filter(|message| lang.has(&message.key))
        .map_or_else(|| format!("`{reason}`"), |message| lang.say(&message))
}

fn option(task: &Task, index: &str) -> Option<Message> {
    let Task::Quiz(quiz) = task else { return None };
    let option = quiz.options.get(index.parse::<usize>().ok()?)?;
    Some(Message::new("teams-reason-option").with("text", option.text.as_str()))
}

fn goal(task: &Task, id: &str) -> Option<Message> {
    let goals = match task {
        Task::Code(code) => &code.goals,
        Task::Order(order) => &order.code.goals,
        Task::Break(breaking) => &breaking.goals,
        Task::Predict(predict) => {
            let number: usize = id.strip_prefix("question-")?.parse().ok()?;
            let question = predict.questions.get(number.checked_sub(1)?)?;
            return Some(Message::new("teams-reason-question").with("text", question.text.as_str()));
        }
        Task::Review(_) if id == "found" => return Some(Message::new("teams-reason-missed-line")),
        Task::Review(_) => return Some(Message::new("teams-reason-false-mark")),
        Task::Quiz(_) => return Some(Message::new("teams-reason-incomplete-choice")),
    };
    match goals.iter().find(|goal| goal.id == id) {
        Some(goal) => Some(Message::new("teams-reason-goal").with("text", goal.text.as_str())),
        None if matches!(id, "failures" | "played-out") => Some(Message::new("teams-reason-schedule")),
        None => None,
    }
}
