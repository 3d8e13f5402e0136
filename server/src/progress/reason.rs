//! Why an answer failed, as a short id that reports can count: `rule:ID`, `goal:ID` or `option:INDEX`.
//!
//! An option or a question is counted as in the version that was answered, so such a reason is kept with it.

use crate::{
    Visitor,
    site::html::with_code,
    versions::{Outline, Positions, Versions, question_id, question_index},
};
use txlab_catalogue::Lang;
use txlab_course::Exercise;
use txlab_grader::verdict::Verdict;
use txlab_syntax::Message;

enum Reason<'a> {
    Rule(&'a str),
    Goal(&'a str),
    Option(usize),
    Question(usize),
}

impl<'a> Reason<'a> {
    fn parse(reason: &'a str) -> Option<Self> {
        match reason.split_once(':')? {
            ("rule", id) => Some(Self::Rule(id)),
            ("goal", id) => Some(question_index(id).map_or(Self::Goal(id), Self::Question)),
            ("option", index) => index.parse().ok().map(Self::Option),
            _ => None,
        }
    }
}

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

/// The version to keep with a reason: none unless the reason depends on it, so that the rest add up.
pub(super) fn version_to_keep<'a>(reason: &str, answered: &'a str) -> &'a str {
    if matches!(Reason::parse(reason), Some(Reason::Option(_) | Reason::Question(_))) { answered } else { "" }
}

/// The same reason as the current version counts it. `None` if that no longer has the option or question.
pub(crate) fn carry(reason: &str, version: &str, exercise: &Exercise, versions: &Versions) -> Option<String> {
    let place = |index| {
        let (then, now) =
            (versions.get(&exercise.id, version)?, versions.get(&exercise.id, &exercise.version)?);
        Positions::between(&then, &now, Lang::default()).forward(index).filter(|_| then.kind == now.kind)
    };
    match Reason::parse(reason).filter(|_| !version.is_empty() && version != exercise.version) {
        Some(Reason::Option(index)) => Some(format!("option:{}", place(index)?)),
        Some(Reason::Question(index)) => Some(format!("goal:{}", question_id(place(index)?))),
        _ => Some(reason.to_owned()),
    }
}

/// Of a reason that the current version gave.
pub fn html(reason: &str, exercise: &Exercise, v: &Visitor) -> String {
    with_code(&describe(reason, exercise, v.lang))
}

/// In words, where backticks mark code. What the exercise no longer has is named by its id.
pub fn describe(reason: &str, exercise: &Exercise, lang: Lang) -> String {
    say(reason, message(reason, &Outline::of(exercise), lang), lang)
}

/// Of a stored reason, in the words of the version that it was kept with, or with none of the current one.
pub(crate) fn stored_html(reason: &str, version: &str, exercise: &Exercise, v: &Visitor) -> String {
    let versions = &v.app.db.versions;
    let in_version = |version: &str| message(reason, &*versions.get(&exercise.id, version)?, v.lang);
    let own = in_version(if version.is_empty() { &exercise.version } else { version });
    let message = own.or_else(|| match Reason::parse(reason)? {
        Reason::Option(index) => Some(Message::new("teams-reason-lost-option").with("number", index + 1)),
        Reason::Question(index) => Some(Message::new("teams-reason-lost-question").with("number", index + 1)),
        // A goal keeps its id, so any version that has it will do.
        Reason::Goal(_) | Reason::Rule(_) => in_version(&exercise.version)
            .or_else(|| versions.all_of(&exercise.id).keys().find_map(|version| in_version(version))),
    });
    with_code(&say(reason, message, v.lang))
}

fn say(reason: &str, message: Option<Message>, lang: Lang) -> String {
    let known = message.filter(|message| lang.has(&message.key));
    known.map_or_else(|| format!("`{reason}`"), |message| lang.say(&message))
}

fn message(reason: &str, outline: &Outline, lang: Lang) -> Option<Message> {
    let wording = outline.wording(lang)?;
    let about = |message: Message, text: &String| message.with("text", text.as_str());
    Some(match (Reason::parse(reason)?, outline.kind.as_str()) {
        (Reason::Rule(txlab_rules::SYNTAX) | Reason::Goal("syntax"), _) => {
            Message::new("teams-reason-syntax")
        }
        (Reason::Rule(rule), _) => Message::new(format!("rule-{rule}-title")),
        (Reason::Option(index), "quiz") => {
            about(Message::new("teams-reason-option"), wording.parts.get(index)?)
        }
        (Reason::Question(index), "predict") => {
            about(Message::new("teams-reason-question"), wording.parts.get(index)?)
        }
        (Reason::Question(index), _) => {
            about(Message::new("teams-reason-goal"), wording.goals.get(&question_id(index))?)
        }
        (Reason::Goal("found"), "review") => Message::new("teams-reason-missed-line"),
        (Reason::Goal("no-false-marks"), "review") => Message::new("teams-reason-false-mark"),
        (Reason::Goal("choice"), "quiz") => Message::new("teams-reason-incomplete-choice"),
        (Reason::Goal("failures" | "played-out"), "break") => Message::new("teams-reason-schedule"),
        (Reason::Goal(id), _) => about(Message::new("teams-reason-goal"), wording.goals.get(id)?),
        (Reason::Option(_), _) => return None,
    })
}
