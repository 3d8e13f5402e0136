//! An exercise's `[vary]` table, which opts in to derived cases.

use super::{
    reader::{Loaded, last_part},
    schema::{PostingEntry, VaryEntry},
    scope::Scope,
    stage::{Layers, join_code},
};
use crate::{
    Sample,
    derive::{self, Promise, Recipe, Template},
};
use serde_json::Value;
use txlab_base::{Language, Message};
use txlab_explore::setup::Source;
use txlab_grader::{
    condition::FACTS,
    derived::{self, Derived, Sight},
    exercise::{Answer, CodeTask, Goal, Task},
};

const WRITER: &str = include_str!("writer.bsl");
const POSTING: &str = include_str!("posting.bsl");

/// The most calls, and the most values of all that varies. The cases are then few enough to derive at once.
const MAX_CALLS: usize = 12;
const MAX_VALUES: usize = 80;

/// Reads the recipe of a `code` or `order` task, and gives the task the code that its calls need.
pub(super) fn recipe(
    scope: Scope<'_>,
    entry: &VaryEntry,
    layers: &Layers,
    (task, solution, samples): (&mut Task, Option<&Answer>, &[Sample]),
) -> Loaded<Recipe> {
    let rights = samples.iter().filter(|sample| sample.fails.is_none());
    let named = solution.map(|answer| ("solution", answer)).into_iter();
    let answers = named.chain(rights.map(|sample| (last_part(&sample.path), &sample.answer)));
    let answers =
        answers.filter_map(|(name, answer)| Some((name.to_owned(), task.program(answer)?))).collect();
    let task = task.code_mut().ok_or_else(|| scope.problem("vary", Message::new("course-vary-kind")))?;
    if let Some(goal) = task.goals.iter().find(|goal| derived::GOALS.contains(&goal.id.as_str())) {
        return Err(scope.problem(&goal.id, Message::new("course-duplicate-id").with("id", goal.id.as_str())));
    }

    let language = task.stage.language;
    let shared = layers.for_derived(scope);
    let template = |code: &String| {
        Template::parse(&scope.code(language, code), &|name| shared.values(scope, name)).map_err(|place| {
            scope.problem(&place, Message::new("course-bad-place").with("place", place.as_str()))
        })
    };
    let (mut calls, mut prepare) = (entry.calls.clone(), entry.prepare.clone());
    if let Some(posting) = &entry.posting {
        let (family, posted) = add_posting(scope, posting, task)?;
        calls.extend(family);
        prepare = join_code(&prepare, &posted);
    }
    let mut calls: Vec<Template> = calls.iter().map(template).collect::<Loaded<_>>()?;
    if calls.is_empty() {
        calls = written_calls(task, &shared.prepare);
    }
    let values = |(path, values): &(String, Vec<Value>)| {
        (scope.value(path), values.iter().map(|value| scope.base(Language::Bsl, value)).collect())
    };
    let paths = |paths: &Vec<String>| paths.iter().map(|path| scope.value(path)).collect();
    let (facts, probes): (Vec<_>, Vec<_>) =
        entry.watch.iter().cloned().partition(|name| FACTS.contains(&name.as_str()));
    if let Some(unknown) =
        probes.iter().find(|name| task.stage.probes.iter().all(|probe| probe.name != **name))
    {
        return Err(scope.problem("watch", Message::new("goal-unknown-probe").with("name", unknown.as_str())));
    }
    let recipe = Recipe {
        answers,
        calls,
        edges: entry.edges.iter().map(template).collect::<Loaded<_>>()?,
        prepare: join_code(&shared.prepare, &scope.code(language, &prepare)),
        rows: entry.rows.0.iter().map(values).collect(),
        states: entry.states.iter().map(|code| scope.code(language, code)).collect(),
        settings: entry.settings.0.iter().map(values).collect(),
        repeat: entry.repeat.unwrap_or(true),
        races: entry.races,
        writers: entry.writers,
        others: entry.others.as_ref().map(paths),
        rivals: entry.rivals.iter().map(template).collect::<Loaded<_>>()?,
        sight: Sight {
            ignored: paths(&entry.ignore),
            facts,
            probes,
            after_failures: entry.failures.unwrap_or(true),
        },
        object_writers: object_writers(scope, task),
        base: shared.base,
    };
    if recipe.calls.len() + recipe.edges.len() + recipe.rivals.len() > MAX_CALLS
        || recipe.value_count() > MAX_VALUES
    {
        let message =
            Message::new("course-vary-too-much").with("calls", MAX_CALLS).with("values", MAX_VALUES);
        return Err(scope.problem("[vary", message));
    }
    Ok(recipe)
}

/// Gives a task its derived goals now, and its cases when they are first needed.
pub(super) fn attach(scope: Scope<'_>, entry: &VaryEntry, recipe: Recipe, task: &mut CodeTask) {
    let in_turn = match (recipe.races, recipe.writers) {
        (Promise::None, Promise::None) => None,
        (Promise::Serial, _) => Some("derived-goal-serial"),
        (_, Promise::Serial) => Some("derived-goal-undisturbed"),
        _ => Some("derived-goal-safe"),
    };
    let mut any_data = scope.lang.text("derived-goal-any-data");
    if let Some(assumes) = &entry.assumes {
        any_data = format!("{any_data}. {}", scope.words(assumes));
    }
    let texts = [
        Some(any_data),
        Some(scope.lang.text("derived-goal-nothing-else")),
        in_turn.map(|key| scope.lang.text(key)),
    ];
    let goals = derived::GOALS.iter().zip(texts).filter_map(|(id, text)| {
        Some(Goal {
            id: (*id).to_owned(),
            text: text?,
            scenarios: Vec::new(),
            when: None,
            expect: "True".to_owned(),
            always: false,
            advice: None,
        })
    });
    let (written, lang) = (CodeTask { mistakes: Vec::new(), ..task.clone() }, scope.lang);
    task.goals.extend(goals);
    task.derived = Some(Derived::new(move || derive::suite(&recipe, &written, lang)));
}

/// What client A does in the scenarios that need no data of their own.
fn written_calls(task: &CodeTask, prepare: &str) -> Vec<Template> {
    let mut calls = Vec::new();
    for scenario in
        task.scenarios.iter().filter(|scenario| scenario.base.is_empty() && scenario.prepare == prepare)
    {
        let call = Template::fixed(&scenario.clients[0].code);
        if !calls.contains(&call) && calls.len() < MAX_CALLS {
            calls.push(call);
        }
    }
    calls
}

/// Adds the module that posts the exercise's document. Returns its calls, and the code that posts one for each client.
fn add_posting(
    scope: Scope<'_>,
    posting: &PostingEntry,
    task: &mut CodeTask,
) -> Loaded<([String; 3], String)> {
    let document = task.stage.program.owner.as_ref().and_then(|owner| owner.split_once('.'));
    let (Some((_, document)), [header, ..], [rows, ..]) = (document, &posting.headers[..], &posting.rows[..])
    else {
        return Err(scope.problem("posting", Message::new("course-bad-posting")));
    };
    let assignments: Vec<_> =
        posting.fields.iter().map(|field| format!("Объект.{field} = {field};")).collect();
    let module = POSTING
        .replace("{{fields}}", &posting.fields.join(", "))
        .replace("{{assignments}}", &assignments.join("\n\t"))
        .replace("{{section}}", &posting.section);
    let text = scope.code(Language::Bsl, &module).replace("{{document}}", document);
    task.stage.sources.push(Source { name: "posting.bsl".to_owned(), text, owner: None });

    let place = |values: &[String]| {
        if let [only] = values { only.clone() } else { format!("{{{{{}}}}}", values.join("|")) }
    };
    let (content, own) =
        (format!("{}, {}", place(&posting.headers), place(&posting.rows)), r#"{{"801" ~ "802"}}"#);
    let calls = [
        format!("ПровестиНовый({content}, {{{{0|3|-1}}}});"),
        format!("Перепровести({own}, {content});"),
        format!("СнятьСПроведения({own});"),
    ];
    let posted = ["801", "802"].map(|number| format!("ПровестиНовый({header}, {rows}, 1, \"{number}\");"));
    Ok((calls, posted.join("\n")))
}

/// A well-behaved session locks an object before it reads it, in the modes that have managed locks.
fn object_writers(scope: Scope<'_>, task: &CodeTask) -> [String; 2] {
    const LOCK: &str = "Блокировка = Новый БлокировкаДанных;
\tБлокировка.Добавить(\"{{table}}\").УстановитьЗначение(\"Ссылка\", Ссылка);
\tБлокировка.Заблокировать();";
    let (mode, lock) = match task.stage.base["lock_mode"].as_str() {
        _ if task.stage.language != Language::Bsl => return Default::default(),
        Some("automatic") => ("", ""),
        Some("mixed") => ("РежимУправленияБлокировкойДанных.Управляемый", LOCK),
        _ => ("", LOCK),
    };
    let writer = scope.code(Language::Bsl, &WRITER.replace("{{mode}}", mode).replace("{{lock}}", lock));
    ["Справочники.{{name}}.НайтиПоКоду", "Документы.{{name}}.НайтиПоНомеру"]
        .map(|find| writer.replace("{{find}}", &scope.code(Language::Bsl, find)))
}
