//! The miniature course in `tests/course`, and ways to spoil it.

use std::path::Path;
use txlab_catalogue::Lang;
use txlab_course::{Edition, Files, load, prove, read_folder};
use txlab_grader::{
    Engine,
    exercise::Answer,
    verdict::{Text, Verdict},
};

pub const LESSON: &str = "mini/01-mini-transfer";

pub fn files() -> Files {
    read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/course")).unwrap()
}

pub fn text(path: &str) -> String {
    String::from_utf8(files()[&format!("{LESSON}/{path}")].clone()).unwrap()
}

pub fn edition(id: &str, lang: Lang) -> Edition {
    load(&files()).unwrap().exercise(id).unwrap().1.editions.get(lang).clone()
}

pub fn grade(id: &str, answer: Answer) -> Verdict {
    Engine::FULL.grade(&edition(id, Lang::Ru).task, &answer)
}

/// The details of the first unmet condition, in English.
pub fn complaint(verdict: &Verdict) -> String {
    let unmet = verdict.conditions.iter().find(|condition| condition.met == Some(false)).unwrap();
    let say = |text: &Text| match text {
        Text::Authored(text) => text.clone(),
        Text::Message(message) => Lang::En.say(message),
    };
    unmet.details.iter().map(say).collect::<Vec<_>>().join("\n")
}

/// Makes replacements in the lesson's files, and returns what `course check` then says, as `path:line key`.
pub fn problems_after(edits: &[(&str, &str, &str)]) -> Vec<String> {
    let mut files = files();
    for (path, from, to) in edits {
        let bytes = files.entry(format!("{LESSON}/{path}")).or_default();
        let text = String::from_utf8(bytes.clone()).unwrap();
        assert!(text.contains(from), "{path} has no {from}");
        *bytes = text.replacen(from, to, 1).into_bytes();
    }
    let problems = load(&files).map_or_else(|problems| problems, |course| prove(&course, None));
    problems
        .iter()
        .map(|problem| {
            format!("{}:{} {}", problem.path.trim_start_matches(LESSON), problem.line, problem.message.key)
        })
        .collect()
}
