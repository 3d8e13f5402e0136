//! Named blocks of code.

use crate::site::{highlight, html::escape};
use txlab_catalogue::Lang;
use txlab_grader::exercise::{ANSWER, Scenario, Stage};
use txlab_sim::setup::Setup;
use txlab_syntax::Message;

/// The sources and clients' code with these names, each under its name if there are several.
pub fn of_setup(setup: &Setup, names: &[String], lang: Lang) -> String {
    let named = |name: &String| {
        let (title, text) = match setup.sources.iter().find(|source| source.name == *name) {
            Some(source) if source.owner.is_none() && source.name.split('.').next() == Some(ANSWER) => {
                (lang.text("site-program"), &source.text)
            }
            Some(source) => (source.owner.clone().unwrap_or_else(|| source.name.clone()), &source.text),
            None => {
                let client = setup.clients.iter().find(|client| client.name == *name)?;
                (lang.say(&Message::new("site-client").with("name", name.as_str())), &client.code)
            }
        };
        let code = highlight::block(Some(setup.language), text);
        Some(if names.len() > 1 {
            format!("<p class=\"listing-name\">{}</p>{code}", escape(&title))
        } else {
            code
        })
    };
    format!("<div class=\"listings\">{}</div>", names.iter().filter_map(named).collect::<String>())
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
            format!("<details class=\"plain-source\"><summary>{name}</summary>{code}</details>")
        })
        .collect()
}
