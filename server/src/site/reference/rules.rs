//! The checker's rules: an index, and a page for each.

use super::tabs;
use crate::{
    App, Error, Result, Visitor, page,
    site::{
        exercise::outcome::severity_names,
        highlight,
        html::{with_code, without_code},
        markdown,
        navigation::{Link, clause_name},
    },
};
use askama::Template;
use axum::{
    extract::{Path, State},
    response::Html,
};
use txlab_catalogue::Lang;
use txlab_course::{Exercise, Lesson};
use txlab_rules::{RULES, Rule, Severity};
use txlab_syntax::Language;

#[derive(Template)]
#[template(path = "site/rules.html")]
struct Index<'a> {
    v: &'a Visitor,
    tabs: Vec<Link>,
    groups: Vec<Group>,
}

struct Group {
    title: String,
    meaning: String,
    rules: Vec<Summary>,
}

struct Summary {
    id: &'static str,
    title: String,
    platforms: Vec<String>,
}

#[derive(Template)]
#[template(path = "site/rule.html")]
struct RulePage<'a> {
    v: &'a Visitor,
    tabs: Vec<Link>,
    rule: &'a Rule,
    title: String,
    summary: Summary,
    severity: &'static str,
    severity_name: String,
    why: String,
    examples: Vec<Example>,
    clause: String,
    lessons: Vec<Link>,
    /// Other tools, and their names for this check.
    aliases: Vec<(String, String)>,
}

struct Example {
    platform: String,
    bad: String,
    good: String,
}

pub fn title(rule: &Rule, lang: Lang) -> String {
    lang.text(&format!("rule-{}-title", rule.id))
}

pub fn link(rule: &Rule, lang: Lang) -> Link {
    Link::new(format!("/rules/{}", rule.id), &title(rule, lang))
}

pub fn why(rule: &Rule, lang: Lang) -> String {
    lang.text(&format!("rule-{}-why", rule.id))
}

/// The source and number of the rule's clause, as a topic's id has them.
pub fn numbered_clause(rule: &Rule) -> Option<(String, &'static str)> {
    let mut words = rule.clause.rsplit(' ');
    let number = words.next().filter(|word| word.starts_with(|first: char| first.is_ascii_digit()))?;
    Some((words.next()?.to_lowercase(), number))
}

/// Whether one of the exercise's known wrong answers breaks the rule.
pub fn is_practised_in(rule: &Rule, exercise: &Exercise) -> bool {
    exercise
        .editions
        .get(Lang::default())
        .samples
        .iter()
        .any(|sample| sample.fails.as_deref() == Some(rule.id))
}

fn platform(language: Language, lang: Lang) -> String {
    lang.text(if language == Language::Php { "site-platform-bitrix" } else { "site-platform-1c" })
}

fn summary(rule: &Rule, lang: Lang) -> Summary {
    let platforms = rule.languages.iter().map(|language| platform(*language, lang)).collect();
    Summary { id: rule.id, title: with_code(&title(rule, lang)), platforms }
}

/// The numbers of the lines that a fix removes, and of those that it adds. Indentation does not count.
fn changed_lines(bad: &str, good: &str) -> (Vec<usize>, Vec<usize>) {
    let [bad, good] =
        [bad, good].map(|code| code.lines().flat_map(|line| [line.trim(), "\n"]).collect::<String>());
    let patch = diffy::DiffOptions::new().set_context_len(0).create_patch(&bad, &good);
    let hunks = || patch.hunks().iter();
    (
        hunks().flat_map(|hunk| hunk.old_range().range()).collect(),
        hunks().flat_map(|hunk| hunk.new_range().range()).collect(),
    )
}

pub async fn index(State(app): State<App>, v: Visitor) -> Result<Html<String>> {
    let groups = [
        (Severity::Error, "site-rules-errors", "site-rules-errors-meaning"),
        (Severity::Warning, "site-rules-warnings", "site-rules-warnings-meaning"),
        (Severity::Style, "site-rules-style", "site-rules-style-meaning"),
    ];
    let groups = groups.map(|(severity, title, meaning)| Group {
        title: v.t(title),
        meaning: v.t(meaning),
        rules: RULES
            .iter()
            .filter(|rule| rule.severity == severity)
            .map(|rule| summary(rule, v.lang))
            .collect(),
    });
    page(&Index { v: &v, tabs: tabs(&app.course(), v.lang), groups: groups.into() })
}

pub async fn show(State(app): State<App>, v: Visitor, Path(id): Path<String>) -> Result<Html<String>> {
    let (course, lang) = (app.course(), v.lang);
    let rule = Rule::find(&id).ok_or_else(Error::not_found)?;
    let clause = numbered_clause(rule);
    let topic = clause.as_ref().map(|(source, number)| format!("{source}.{number}"));
    let teaches = |lesson: &&Lesson| {
        topic.as_ref().is_some_and(|topic| lesson.covers.contains(topic))
            || lesson.exercises.iter().any(|exercise| is_practised_in(rule, exercise))
    };
    let examples = rule.examples_for(lang.code()).map(|example| {
        let (removed, added) = changed_lines(example.bad, example.good);
        Example {
            platform: platform(example.language, lang),
            bad: highlight::numbered_block(example.language, example.bad, &removed),
            good: highlight::numbered_block(example.language, example.good, &added),
        }
    });
    let codes: Vec<_> = rule.aliases.apk.iter().map(u32::to_string).collect();
    let aliases = [
        (v.t("site-tool-apk"), codes.join(", ")),
        ("1C:EDT".to_owned(), rule.aliases.edt.join(", ")),
        ("BSL Language Server".to_owned(), rule.aliases.bsl_ls.join(", ")),
    ];
    let (severity, severity_name) = severity_names(rule.severity);
    page(&RulePage {
        v: &v,
        tabs: tabs(&course, lang),
        rule,
        title: without_code(&title(rule, lang)),
        summary: summary(rule, lang),
        severity,
        severity_name: v.t(severity_name),
        why: markdown::render(&why(rule, lang)),
        examples: examples.collect(),
        clause: clause
            .map_or_else(|| rule.clause.to_owned(), |(source, number)| clause_name(&source, number, lang)),
        lessons: course.lessons().filter(teaches).map(|lesson| Link::lesson(lesson, lang)).collect(),
        aliases: aliases.into_iter().filter(|(_, names)| !names.is_empty()).collect(),
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_fix_marks_only_the_lines_that_it_changes() {
        assert_eq!(super::changed_lines("a\nb\nc\nd", "new\n\ta\nb\nd\n"), (vec![3], vec![1]));
    }
}
