//! Builds a stage from the `[stage]` tables of a track, a lesson and an exercise.

use super::{
    reader::{Loaded, parent},
    schema::{ClientEntry, Ordered, ScenarioEntry, StageEntry, Table},
    scope::Scope,
};
use std::sync::LazyLock;
use txlab_base::{Language, Message};
use txlab_explore::{
    setup::{Client, Source},
    world::Move,
};
use txlab_grader::{
    derived::merge,
    exercise::{ANSWER, Probe, Scenario, Stage},
};
use txlab_onec as onec;

const MAX_CLIENTS: usize = 3;
const MAX_FAILURES: u8 = 3;

const PROBES_MODULE: &str = include_str!("probes.bsl");

static TRAINING_METADATA: LazyLock<Table> = LazyLock::new(|| {
    let text =
        onec::TRAINING_BASE.iter().find(|(name, _)| name.ends_with(".toml")).map_or("", |(_, text)| text);
    toml::from_str(text).unwrap_or_default()
});

/// The `[stage]` tables that apply, outermost first, each with the path of its file.
#[derive(Clone, Default)]
pub(crate) struct Layers(Vec<(String, StageEntry)>);

/// A stage, and what its scenarios add to.
pub(crate) struct Staged {
    pub stage: Stage,
    prepare: String,
}

/// What a stage gives to every derived case.
pub(super) struct Shared<'a> {
    layers: &'a Layers,
    pub base: Table,
    pub prepare: String,
}

impl Shared<'_> {
    /// The nearest list of values with this name.
    pub fn values(&self, scope: Scope<'_>, name: &str) -> Option<Vec<String>> {
        let lists = self
            .layers
            .relevant()
            .flat_map(|(path, entry)| entry.derived.values.0.iter().map(move |list| (path, list)));
        let (path, (_, values)) = lists.filter(|(_, (each, _))| each == name).last()?;
        Some(values.iter().map(|value| Scope { path, ..scope }.code(self.layers.language(), value)).collect())
    }
}

impl Layers {
    pub fn with(&self, path: &str, entry: &StageEntry) -> Self {
        let mut layers = self.clone();
        layers.0.push((path.to_owned(), entry.clone()));
        layers
    }

    pub fn in_language(&self, path: &str, language: Language) -> Self {
        self.with(path, &StageEntry { language: Some(language), ..StageEntry::default() })
    }

    fn nearest<T>(&self, key: impl Fn(&StageEntry) -> Option<T>) -> Option<T> {
        self.0.iter().rev().find_map(|(_, entry)| key(entry))
    }

    pub fn language(&self) -> Language {
        self.nearest(|entry| entry.language).unwrap_or(Language::Bsl)
    }

    /// Layers written for another language have nothing to give.
    fn relevant(&self) -> impl Iterator<Item = &(String, StageEntry)> {
        let language = self.language();
        let mut current = None;
        self.0.iter().filter(move |(_, entry)| {
            current = entry.language.or(current);
            current.is_none_or(|current| current == language)
        })
    }

    pub(super) fn for_derived(&self, scope: Scope<'_>) -> Shared<'_> {
        let mut shared = Shared { layers: self, base: Table::new(), prepare: String::new() };
        for (path, entry) in self.relevant() {
            let scope = Scope { path, ..scope };
            for (key, value) in &entry.derived.base {
                merge(shared.base.entry(key).or_insert(().into()), scope.base(self.language(), value));
            }
            shared.prepare = join_code(&shared.prepare, &scope.code(self.language(), &entry.prepare));
        }
        shared
    }

    pub fn build(&self, scope: Scope<'_>, program: String) -> Loaded<Staged> {
        let language = self.language();
        let owner = self.nearest(|entry| entry.owner.clone()).map(|owner| scope.value(&owner));
        let program = Source { name: format!("{ANSWER}.{}", language.extension()), text: program, owner };
        let mut stage = Stage {
            language,
            base: Table::new().into(),
            program,
            sources: Vec::new(),
            shown: Vec::new(),
            probes: Vec::new(),
        };
        if language == Language::Bsl {
            if self.nearest(|entry| entry.training_base).unwrap_or(true) {
                add_training_base(scope, &mut stage);
            }
            stage.base["locale"] = scope.lang.code().into();
        }
        let mut prepare = String::new();
        for (path, entry) in self.relevant() {
            let scope = Scope { path, ..scope };
            merge(&mut stage.base, scope.base(language, &entry.base.clone().into()));
            prepare = join_code(&prepare, &scope.code(language, &entry.prepare));
            for (name, source) in &entry.sources.0 {
                let text = scope.file(language, &format!("{}/{name}", parent(path)))?;
                let owner = source.owner.as_ref().map(|owner| scope.value(owner));
                stage
                    .sources
                    .retain(|other| other.name != *name && (owner.is_none() || other.owner != owner));
                stage.sources.push(Source { name: name.clone(), text, owner });
                stage.shown.retain(|shown| shown != name);
                stage.shown.extend(source.shown.then(|| name.clone()));
            }
            for (name, probe) in &entry.probes.0 {
                stage.probes.retain(|other| other.name != *name);
                let code = probe_code(scope, language, &probe.code);
                stage.probes.push(Probe { name: name.clone(), label: scope.words(&probe.label), code });
            }
        }
        let Stage { program, sources, shown, .. } = &mut stage;
        sources.retain(|source| source.owner.is_none() || source.owner != program.owner);
        shown.retain(|name| sources.iter().any(|source| source.name == *name));
        if stage.probes.iter().any(|probe| probe.code.starts_with("TxlabProbes.")) {
            let owner = Some("CommonModule.TxlabProbes".to_owned());
            stage.sources.push(Source {
                name: "probes.bsl".to_owned(),
                text: PROBES_MODULE.to_owned(),
                owner,
            });
        }
        Ok(Staged { stage, prepare })
    }
}

fn add_training_base(scope: Scope<'_>, stage: &mut Stage) {
    stage.base = scope.base(Language::Bsl, &TRAINING_METADATA.clone().into());
    for (name, text) in onec::TRAINING_BASE {
        if let Some(owner) = name.strip_suffix(".bsl").map(|owner| scope.value(owner)) {
            stage.sources.push(Source {
                name: format!("{owner}.bsl"),
                text: scope.code(Language::Bsl, text),
                owner: Some(owner),
            });
        }
    }
}

/// 1C probes are expressions, so a query is handed to a helper that runs it.
fn probe_code(scope: Scope<'_>, language: Language, code: &str) -> String {
    let first_word = code.split_whitespace().next().unwrap_or_default().to_uppercase();
    match language {
        Language::Bsl if matches!(first_word.as_str(), "ВЫБРАТЬ" | "SELECT") => {
            let quoted = code.trim().replace('"', "\"\"").replace('\n', " ");
            scope.code(language, &format!("TxlabProbes.QueryValue(\"{quoted}\")"))
        }
        Language::Bsl => scope.code(language, code),
        Language::Php | Language::Sql => scope.code(Language::Sql, code),
    }
}

pub(super) fn join_code(first: &str, second: &str) -> String {
    format!("{first}\n{second}").trim().to_owned()
}

impl Staged {
    pub fn scenario(
        &self,
        scope: Scope<'_>,
        entry: &ScenarioEntry,
        number: usize,
        failures: u8,
    ) -> Loaded<Scenario> {
        let language = self.stage.language;
        let mut base = Table::new();
        for (key, value) in &entry.base {
            let merged = base.entry(key).or_insert(self.stage.base[key].clone());
            merge(merged, scope.base(language, value));
        }
        let failures = entry.failures.unwrap_or(failures);
        if failures > MAX_FAILURES {
            return Err(scope.problem(
                "failures",
                Message::new("course-too-many-failures").with("limit", u32::from(MAX_FAILURES)),
            ));
        }
        let untitled = || scope.lang.say(&Message::new("course-scenario-title").with("number", number));
        Ok(Scenario {
            id: entry.id.clone().unwrap_or_else(|| number.to_string()),
            title: entry.title.as_ref().map_or_else(untitled, |title| scope.words(title)),
            base,
            prepare: join_code(&self.prepare, &scope.code(language, &entry.prepare)),
            clients: clients(scope, language, &entry.clients)?,
            failures,
        })
    }

    /// A scenario that adds nothing to the stage.
    pub fn plain_scenario(&self, clients: Vec<Client>) -> Scenario {
        Scenario {
            id: String::new(),
            title: String::new(),
            base: Table::new(),
            prepare: self.prepare.clone(),
            clients,
            failures: 0,
        }
    }
}

pub(crate) fn clients(
    scope: Scope<'_>,
    language: Language,
    entries: &Ordered<ClientEntry>,
) -> Loaded<Vec<Client>> {
    let mut clients: Vec<Client> = Vec::new();
    for (name, entry) in &entries.0 {
        let (code, after) = match entry {
            ClientEntry::Code(code) => (code, None),
            ClientEntry::Full { code, after } => (code, after.clone()),
        };
        if after.as_ref().is_some_and(|after| !clients.iter().any(|client| client.name == *after)) {
            return Err(scope.problem("after", Message::new("course-bad-after").with("name", name.as_str())));
        }
        clients.push(Client {
            name: name.clone(),
            code: scope.code(language, code.trim()),
            after,
            stays_open: false,
        });
    }
    let named_in_order = clients.iter().zip(["A", "B", "C"]).all(|(client, name)| client.name == name);
    if clients.is_empty() || clients.len() > MAX_CLIENTS || !named_in_order {
        return Err(scope.problem("clients", Message::new("course-bad-clients")));
    }
    Ok(clients)
}

/// Reads `A A*3 B!`.
pub(crate) fn moves(scope: Scope<'_>, text: &str, clients: &[Client]) -> Loaded<Vec<Move>> {
    let read = |word: &str| {
        let (step, count) = word
            .split_once('*')
            .map_or(Some((word, 1)), |(step, count)| Some((step, count.parse::<u8>().ok()?)))?;
        let client = clients.iter().position(|client| client.name == step.trim_end_matches('!'))?;
        Some(std::iter::repeat_n(Move { client, fail: step.ends_with('!') }, count.into()))
    };
    let mut moves = Vec::new();
    for word in text.split_whitespace() {
        moves.extend(
            read(word)
                .ok_or_else(|| scope.problem(text, Message::new("course-bad-move").with("move", word)))?,
        );
    }
    Ok(moves)
}
