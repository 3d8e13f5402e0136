//! Comments that silence findings: our own, and those of АПК, 1C:EDT and BSL Language Server.

use crate::{ANALYSIS_LIMIT, Aliases, Finding, RULES, key::Key};
use txlab_base::LineIndex;
use txlab_syntax::tree::Module;

/// Copied out at compile time, so that suppression does not link the rest of the reference.
const ALIASES: [(&str, Aliases); RULES.len()] = {
    let mut table = [("", Aliases::NONE); RULES.len()];
    let mut index = 0;
    while index < RULES.len() {
        table[index] = (RULES[index].id, RULES[index].aliases);
        index += 1;
    }
    table
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Subject<'a> {
    Everything,
    Rule(&'a str),
    Apk(u32),
    Edt(&'a str),
    BslLs(&'a str),
    AllOfBslLs,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Switch {
    /// The comment's own line, or the next if it stands alone.
    Line,
    Off,
    On,
}

impl Subject<'_> {
    fn covers(self, rule: &str, aliases: &Aliases) -> bool {
        match self {
            Self::Everything => true,
            Self::Rule(id) => id.eq_ignore_ascii_case(rule),
            Self::Apk(code) => aliases.apk.contains(&code),
            Self::Edt(name) => aliases.edt.contains(&name),
            Self::BslLs(name) => aliases.bsl_ls.iter().any(|known| known.eq_ignore_ascii_case(name)),
            Self::AllOfBslLs => !aliases.bsl_ls.is_empty(),
        }
    }
}

/// The lines `first..=last` are silent about the subject.
struct Silence<'a> {
    subject: Subject<'a>,
    first: u32,
    last: u32,
}

pub fn apply(module: &Module, findings: &mut Vec<Finding>) {
    let mut lines = None;
    let mut silences: Vec<Silence> = Vec::new();
    for comment in &module.comments {
        let Some(text) = module.source.get(comment.range()) else { continue };
        directives(text, &mut |subject, switch| {
            let lines = lines.get_or_insert_with(|| LineIndex::new(module.source));
            let line = lines.line(comment.start);
            let before = module.source[..comment.start as usize].trim_end_matches([' ', '\t', '\u{a0}']);
            let is_alone = before.is_empty() || before.ends_with(['\n', '\r', '\u{feff}']);
            let is_bsl_ls = matches!(subject, Subject::BslLs(_) | Subject::AllOfBslLs);
            match switch {
                Switch::On => {
                    let is_ended =
                        |silence: &&mut Silence| subject == Subject::Everything || silence.subject == subject;
                    silences
                        .iter_mut()
                        .filter(is_ended)
                        .for_each(|silence| silence.last = silence.last.min(line));
                }
                Switch::Off if is_alone || !is_bsl_ls => {
                    silences.push(Silence { subject, first: line, last: u32::MAX })
                }
                _ => {
                    let first =
                        if is_alone { next_code_line(module.source, lines, comment.end) } else { line };
                    silences.push(Silence { subject, first, last: first });
                }
            }
        });
    }
    let Some(lines) = lines else { return };
    findings.retain(|finding| {
        let aliases =
            ALIASES.iter().find(|entry| entry.0 == finding.rule).map_or(&Aliases::NONE, |entry| &entry.1);
        // The other tools report at the begin or the commit, so that is where their comments stand.
        let anchors = finding
            .path
            .iter()
            .filter(|step| matches!(&*step.message.key, "finding-step-begin" | "finding-step-commit"));
        let places: Vec<u32> =
            anchors.map(|step| step.span).chain([finding.span]).map(|span| lines.line(span.start)).collect();
        finding.rule == ANALYSIS_LIMIT
            || !silences.iter().any(|silence| {
                let is_ours = matches!(silence.subject, Subject::Everything | Subject::Rule(_));
                let places = if is_ours { &places[places.len() - 1..] } else { &places[..] };
                places.iter().any(|line| (silence.first..=silence.last).contains(line))
                    && silence.subject.covers(finding.rule, aliases)
            })
    });
}

fn next_code_line(source: &str, lines: &LineIndex, from: u32) -> u32 {
    let mut rest = source[from as usize..].trim_start();
    // A suppression may have a few lines of reasons below it.
    for _ in 0..20 {
        if rest.starts_with("//") {
            rest = rest[rest.find(['\n', '\r']).unwrap_or(rest.len())..].trim_start();
        }
    }
    lines.line((source.len() - rest.len()) as u32)
}

fn directives<'a>(comment: &'a str, found: &mut dyn FnMut(Subject<'a>, Switch)) {
    if !comment.contains([':', '@', '-']) {
        return;
    }
    let is_separator =
        |letter: char| letter.is_whitespace() || matches!(letter, ',' | ';' | '.' | '/' | '*' | '#');
    let mut words = comment.split(is_separator).filter(|word| !word.is_empty()).peekable();
    while let Some(word) = words.next() {
        let (tool, rest) = word.split_once(':').unwrap_or((word, ""));
        let (name, switch) = split_switch(rest);
        if tool.eq_ignore_ascii_case("txlab") {
            let Some(switch) =
                switch_named(rest).or(rest.eq_ignore_ascii_case("ignore").then_some(Switch::Line))
            else {
                continue;
            };
            // What follows the ids is the reason. A mistyped id silences nothing, rather than everything.
            let is_id = |word: &&str| {
                word.contains('-') && word.starts_with(|letter: char| letter.is_ascii_alphabetic())
            };
            if !words.peek().is_some_and(is_id) {
                found(Subject::Everything, switch);
            }
            while let Some(id) = words.next_if(is_id) {
                found(Subject::Rule(id.trim_end_matches(':')), switch);
                if id.ends_with(':') {
                    break;
                }
            }
        } else if word == "@skip-check" {
            while let Some(name) =
                words.next_if(|word| word.starts_with(|letter: char| letter.is_ascii_lowercase()))
            {
                found(Subject::Edt(name), Switch::Line);
            }
        } else if tool == "BSLLS" && switch != Switch::Line {
            found(Subject::BslLs(name), switch);
        } else if let ("BSLLS", switch @ (Switch::Off | Switch::On)) = split_switch(word) {
            found(Subject::AllOfBslLs, switch);
        } else if let ("АПК" | "ACC", Ok(code)) = (tool, name.parse()) {
            found(Subject::Apk(code), switch);
        }
    }
}

fn split_switch(word: &str) -> (&str, Switch) {
    word.rsplit_once('-')
        .and_then(|(name, switch)| Some((name, switch_named(switch)?)))
        .unwrap_or((word, Switch::Line))
}

fn switch_named(word: &str) -> Option<Switch> {
    use crate::key::names;
    match Key::of(word) {
        key if key.is(names!("off выкл")) => Some(Switch::Off),
        key if key.is(names!("on вкл")) => Some(Switch::On),
        _ => None,
    }
}
