//! A stored answer as an instructor reads it.

use crate::site::{
    highlight,
    html::{escape, with_code},
};
use txlab_catalogue::Lang;
use txlab_grader::exercise::{Answer, Task};
use txlab_syntax::Message;

/// `task` is the version that was answered, if that is still the current one. Without it, options and lines
/// are given by number, since the texts at those numbers may have changed.
pub fn html(answer: &Answer, task: Option<&Task>, current: &Task, lang: Lang) -> String {
    let say = |message: Message| escape(&lang.say(&message));
    let numbered =
        |index: usize| say(Message::new("teams-answer-number").with("number", index.saturating_add(1)));
    let listing = |code: &str| match current.language() {
        Some(language) => highlight::numbered_block(language, code, &[]),
        None => highlight::block(None, code),
    };
    let items: Vec<String> = match (answer, task) {
        (Answer::Code(code), _) => return listing(code),
        (Answer::Order(chosen), Some(Task::Order(order))) => {
            let lines: Vec<_> =
                chosen.iter().filter_map(|index| order.lines.get(*index)).map(String::as_str).collect();
            return listing(&lines.join("\n"));
        }
        (Answer::Quiz(chosen), Some(Task::Quiz(quiz))) => {
            let option = |&index: &usize| {
                quiz.options.get(index).map_or_else(|| numbered(index), |option| with_code(&option.text))
            };
            chosen.iter().map(option).collect()
        }
        (Answer::Order(chosen) | Answer::Quiz(chosen), _) => chosen.iter().copied().map(numbered).collect(),
        (Answer::Review(marks), _) => {
            let mark = |&line: &u32| {
                let label = say(Message::new("teams-answer-line").with("line", line));
                reviewed_line(task, line)
                    .map_or(label.clone(), |text| format!("{label}: <code>{}</code>", escape(text.trim())))
            };
            marks.iter().map(mark).collect()
        }
        (Answer::Predict(values), _) => {
            values.iter().enumerate().map(|(index, value)| prediction(task, index, value)).collect()
        }
        (Answer::Break(moves), _) => {
            let run = |steps: &[txlab_sim::world::Move]| {
                let client =
                    client_name(task, steps[0].client).map_or_else(|| numbered(steps[0].client), escape);
                let action = match steps[0].fail {
                    true => Message::new("teams-answer-failure"),
                    false => Message::new("teams-answer-steps").with("count", steps.len()),
                };
                format!("{client}: {}", say(action))
            };
            moves.chunk_by(|one, next| one == next && !one.fail).map(run).collect()
        }
    };
    if items.is_empty() {
        return format!("<p class=\"muted\">{}</p>", say(Message::new("teams-answer-empty")));
    }
    format!("<ul><li>{}</li></ul>", items.join("</li><li>"))
}

fn reviewed_line(task: Option<&Task>, line: u32) -> Option<&str> {
    let Task::Review(review) = task? else { return None };
    review.text.lines().nth(line.checked_sub(1)? as usize)
}

fn client_name(task: Option<&Task>, client: usize) -> Option<&str> {
    let Task::Break(breaking) = task? else { return None };
    Some(&breaking.scenario.clients.get(client)?.name)
}

fn prediction(task: Option<&Task>, index: usize, value: &str) -> String {
    let question = match task {
        Some(Task::Predict(predict)) => predict.questions.get(index),
        _ => None,
    };
    let choice = question.and_then(|question| question.choices.iter().find(|choice| choice.value == value));
    let given = choice.map_or_else(|| escape(value), |choice| with_code(&choice.text));
    format!(
        "{} <strong>{given}</strong>",
        question.map(|question| with_code(&question.text)).unwrap_or_default()
    )
}
