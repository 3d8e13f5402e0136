//! Named blocks of code.

use crate::site::{highlight, html::escape};
use txlab_catalogue::Lang;
use txlab_grader::exercise::{ANSWER, Scenario, Stage};
use txlab_sim::setup::Setup;
use txlab_syntax::Message;

/// The sources and clients' code with these names, each under its name if there are several.
/// The markup is the widget's own, so that nothing moves when that takes its place.
pub fn of_setup(setup: &Setup, names: &[String], lang: Lang) -> String {
    let is_titled = names.len() > 1 || setup.clients.len() > 1;
    let pane = |title: String, text: &str| {
        let title = if is_titled {
            format!("<div class=\"pane-title\">{}</div>", escape(&title))
        } else {
            String::new()
        };
        format!("<div class=\"pane\">{title}{}</div>", highlight::block(Some(setup.language), text))
    };
    let (mut sources, mut scripts) = (String::new(), String::new());
    for name in names {
        if let Some(source) = setup.sources.iter().find(|source| source.name == *name) {
            let title = match &source.owner {
                Some(owner) => owner.clone(),
                None if name.split('.').next() == Some(ANSWER) => lang.text("site-program"),
                None => name.clone(),
            };
            sources += &pane(title, &source.text);
        } else if let Some(client) = setup.clients.iter().find(|client| client.name == *name) {
            scripts +=
                &pane(lang.say(&Message::new("site-client").with("name", name.as_str())), &client.code);
        }
    }
    format!("<div class=\"listings\">{sources}<div class=\"scripts\">{scripts}</div></div>")
}

/// All that the student sees of a `break` or a `predict`.
pub fn of_scenario(stage: &Stage, scenario: &Scenario, lang: Lang) -> String {
    let program = Some(&stage.program).filter(|program| !program.text.trim().is_empty());
    let mut names: Vec<_> = program.map(|program| program.name.clone()).into_iter().collect();
    for name in stage.shown.iter().chain(scenario.clients.iter().map(|client| &client.name)) {
        if !names.contains(name) {
            names.push(name.clone());
        }
    }
    of_setup(&stage.setup(scenario, &stage.program.text), &names, lang)
}

/// The code that an answer may call but cannot change, folded.
pub fn of_shown_sources(stage: &Stage) -> String {
    let shown = stage.sources.iter().filter(|source| stage.shown.contains(&source.name));
    shown
        .map(|source| {
            let name = escape(source.owner.as_ref().unwrap_or(&source.name));
            let code = highlight::block(Some(stage.language), &source.text);
            format!("<details class=\"pane\"><summary class=\"pane-title\">{name}</summary>{code}</details>")
        })
        .collect()
}
