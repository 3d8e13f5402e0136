//! A Markdown text, split at the exercises and examples that it places.

use super::{
    goals::expression,
    reader::{Loaded, parent},
    schema::{ExampleEntry, Ordered},
    scope::Scope,
    stage::{self, Layers},
};
use crate::{Article, Claim, Example, Part, Problem};
use txlab_base::{Language, Message};
use txlab_explore::setup::Client;

const NO_ERROR: &str = "Not Any.failed";

/// What a text can place.
pub(crate) struct Props<'a> {
    pub layers: &'a Layers,
    pub examples: &'a Ordered<ExampleEntry>,
    /// The file that declares `examples`.
    pub declared_in: &'a str,
}

/// Reads the text at the scope's path.
pub(crate) fn load(scope: Scope<'_>, props: &Props<'_>) -> Loaded<Article> {
    let mut lines = (1..)
        .zip(scope.loader.reader.text(scope.path)?.lines())
        .skip_while(|(_, line)| line.trim().is_empty());
    let title = lines.next().and_then(|(_, line)| line.strip_prefix("# "));
    let title = title.ok_or_else(|| scope.problem("", Message::new("course-no-title")))?.trim().to_owned();

    let mut parts = Vec::new();
    let mut prose = String::new();
    while let Some((number, line)) = lines.next() {
        let here = |message| Problem::new(scope.path, number, message);
        let placed = if let Some(info) = line.strip_prefix("```") {
            let fence = &line[..line.len() - line.trim_start_matches('`').len()];
            let code: String = lines
                .by_ref()
                .map(|(_, line)| line)
                .take_while(|line| !line.starts_with(fence))
                .flat_map(|line| [line, "\n"])
                .collect();
            match info.split_whitespace().collect::<Vec<_>>().as_slice() {
                [language, "run", rest @ ..] => {
                    let language =
                        Language::from_extension(language).filter(|_| matches!(rest, [] | ["fails"]));
                    let language = language.ok_or_else(|| here(Message::new("course-bad-directive")))?;
                    Part::Example(Box::new(inline_example(
                        scope,
                        props,
                        language,
                        code,
                        number,
                        !rest.is_empty(),
                    )?))
                }
                _ => {
                    prose.extend([line, "\n", &code, fence, "\n"]);
                    continue;
                }
            }
        } else if let Some(directive) =
            line.trim().strip_prefix("{{").and_then(|rest| rest.strip_suffix("}}"))
        {
            let example = |name: &&str| named_example(scope, props, name, number);
            match directive.split_whitespace().collect::<Vec<_>>().as_slice() {
                ["exercise", id] => Part::Exercise(id.to_lowercase()),
                ["example", name] => Part::Example(Box::new(example(name)?)),
                ["compare", names @ ..] if (2..=3).contains(&names.len()) => {
                    Part::Comparison(names.iter().map(example).collect::<Loaded<_>>()?)
                }
                _ => return Err(here(Message::new("course-bad-directive"))),
            }
        } else {
            prose.extend([line, "\n"]);
            continue;
        };
        flush(&mut prose, &mut parts);
        parts.push(placed);
    }
    flush(&mut prose, &mut parts);

    let lead = match parts.first() {
        Some(Part::Markdown(text)) => {
            text.trim_start().split("\n\n").next().unwrap_or_default().trim().replace('\n', " ")
        }
        _ => String::new(),
    };
    Ok(Article { title, lead, parts })
}

fn flush(prose: &mut String, parts: &mut Vec<Part>) {
    let text = std::mem::take(prose);
    if !text.trim().is_empty() {
        parts.push(Part::Markdown(text));
    }
}

fn sole_client(code: String) -> Vec<Client> {
    vec![Client { name: "A".to_owned(), code, ..Client::default() }]
}

fn inline_example(
    scope: Scope<'_>,
    props: &Props<'_>,
    language: Language,
    code: String,
    line: u32,
    fails: bool,
) -> Loaded<Example> {
    let layers = props.layers.in_language(scope.path, language);
    let claim = (scope.path, line, if fails { "A.failed" } else { NO_ERROR }.to_owned());
    assemble(scope, &layers, None, sole_client(code), claim)
}

fn named_example(scope: Scope<'_>, props: &Props<'_>, name: &str, line: u32) -> Loaded<Example> {
    let reader = &scope.loader.reader;
    let declared = props.examples.0.iter().find(|(each, _)| each == name).map(|(_, entry)| entry);
    let file = Language::ALL
        .into_iter()
        .map(|language| (language, format!("{}/{name}.{}", parent(scope.path), language.extension())))
        .find(|(_, path)| reader.get(path).is_some());
    if declared.is_none() && file.is_none() {
        return Err(Problem::new(
            scope.path,
            line,
            Message::new("course-unknown-example").with("name", name),
        ));
    }
    let bare = ExampleEntry::default();
    let entry = declared.unwrap_or(&bare);
    let declaration = Scope { path: props.declared_in, ..scope };
    let layers = file
        .as_ref()
        .map_or(props.layers.clone(), |(language, _)| props.layers.in_language(scope.path, *language));
    let layers = layers.with(props.declared_in, &entry.stage);
    let code = file.as_ref().map(|(language, path)| scope.file(*language, path)).transpose()?;
    let (program, clients) = match code {
        Some(code) if entry.clients.0.is_empty() => (None, sole_client(code)),
        code => (code, stage::clients(declaration, layers.language(), &entry.clients)?),
    };
    let moves = stage::moves(declaration, &entry.moves, &clients)?;
    let claim = (scope.path, line, expression(declaration, entry.expect.as_deref().unwrap_or(NO_ERROR))?);
    let title = entry.title.as_ref().map(|title| declaration.words(title)).unwrap_or_default();
    Ok(Example { title, moves, ..assemble(declaration, &layers, program, clients, claim)? })
}

fn assemble(
    scope: Scope<'_>,
    layers: &Layers,
    program: Option<String>,
    clients: Vec<Client>,
    (path, line, expect): (&str, u32, String),
) -> Loaded<Example> {
    let has_program = program.is_some();
    let staged = layers.build(scope, program.unwrap_or_default())?;
    let scenario = staged.plain_scenario(clients);
    let stage = staged.stage;
    let mut setup = stage.setup(&scenario, &stage.program.text);
    let mut shown = Vec::new();
    if has_program {
        shown.push(stage.program.name);
    } else {
        setup.sources.remove(0);
    }
    shown.extend(scenario.clients.into_iter().map(|client| client.name).chain(stage.shown));
    let claim = Claim { path: path.to_owned(), line, expect, probes: stage.probes };
    Ok(Example { title: String::new(), setup, shown, moves: Vec::new(), claim })
}
