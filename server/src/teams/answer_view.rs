//! A stored answer as an instructor reads it.

use crate::{
    site::{
        highlight,
        html::{escape, with_code},
    },
    versions::Wording,
};
use txlab_catalogue::Lang;
use txlab_grader::exercise::Answer;
use txlab_sim::world::Move;
use txlab_syntax::{Language, Message};

/// `answered` is the exercise as the student saw it. Where that is lost, options and lines are given by
/// number, since the texts at those numbers may have changed.
pub fn html(answer: &Answer, answered: Option<&Wording>, language: Option<Language>, lang: Lang) -> String {
    let say = |message: Message| escape(&lang.say(&message));
    let part = |index: usize| answered?.parts.get(index).map(String::as_str);
    let numbered =
        |index: usize| say(Message::new("teams-answer-number").with("number", index.saturating_add(1)));
    let listing = |code: &str| match language {
        Some(language) => highlight::numbered_block(language, code, &[]),
        None => highlight::block(None, code),
    };
    let items: Vec<String> = match answer {
        Answer::Code(code) => return listing(code),
        Answer::Order(chosen) if answered.is_some() => {
            return listing(&chosen.iter().filter_map(|&index| part(index)).collect::<Vec<_>>().join("\n"));
        }
        Answer::Order(chosen) | Answer::Quiz(chosen) => {
            chosen.iter().map(|&index| part(index).map_or_else(|| numbered(index), with_code)).collect()
        }
        Answer::Review(marks) => {
            let mark = |&line: &u32| {
                let label = say(Message::new("teams-answer-line").with("line", line));
                let text = line.checked_sub(1).and_then(|index| part(index as usize));
                text.map_or(label.clone(), |text| format!("{label}: <code>{}</code>", escape(text)))
            };
            marks.iter().map(mark).collect()
        }
        Answer::Predict(values) => {
            let prediction = |(index, value): (usize, &String)| {
                let choice = answered.and_then(|wording| wording.choices.get(index)?.get(value));
                let given = choice.map_or_else(|| escape(value), |text| with_code(text));
                format!("{} <strong>{given}</strong>", part(index).map_or_else(|| numbered(index), with_code))
            };
            values.iter().enumerate().map(prediction).collect()
        }
        Answer::Break(moves) => {
            let run = |steps: &[Move]| {
                let client = part(steps[0].client).map_or_else(|| numbered(steps[0].client), escape);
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
    let list = format!("<ul><li>{}</li></ul>", items.join("</li><li>"));
    match answered {
        Some(_) => list,
        None => {
            format!("<p class=\"notice warn\">{}</p>{list}", say(Message::new("teams-answer-version-lost")))
        }
    }
}
