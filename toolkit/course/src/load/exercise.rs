//! An exercise folder.

use super::{
    goals::{expression, goals},
    programs,
    reader::{Loaded, last_part, parent},
    schema::{ExerciseFile, ExerciseKind, Harmless},
    scope::{Loader, Scope},
    stage::{self, Layers, Staged},
    vary,
};
use crate::{Edition, Exercise, Localized, Sample, derive::Recipe};
use sha2::{Digest, Sha256};
use txlab_base::Message;
use txlab_catalogue::Lang;
use txlab_grader::exercise::{
    Answer, BreakTask, Choice, Fault, PredictTask, Question, QuizOption, QuizTask, ReviewTask, Scenario, Task,
};

/// What an exercise takes from the lesson or the exam around it.
pub(crate) struct Around<'a> {
    pub layers: &'a Layers,
    pub langs: &'a [Lang],
    pub covers: &'a [String],
}

/// A task, its written solution, and its other known answers.
pub(super) type Built = (Task, Option<Answer>, Vec<Sample>);

pub(crate) fn load(loader: &Loader, folder: &str, around: &Around<'_>) -> Loaded<Exercise> {
    let path = format!("{folder}/exercise.toml");
    let id = super::checked_id(last_part(folder), &path)?;
    let file: ExerciseFile = loader.reader.toml(&path)?;

    // The code that is fixed next lends its stage, its starter and its names.
    let fixed = file.leads_to.as_ref().map(|id| format!("{}/{id}", parent(folder)));
    let mut layers = around.layers.clone();
    if let Some(fixed) = &fixed {
        let fixed_path = format!("{fixed}/exercise.toml");
        if loader.reader.get(&fixed_path).is_none() {
            let message = Message::new("course-unknown-exercise").with("id", last_part(fixed));
            return Err(loader.reader.problem(&path, "leads_to", message));
        }
        layers = layers.with(&fixed_path, &loader.reader.toml::<ExerciseFile>(&fixed_path)?.stage);
    }
    let layers = layers.with(&path, &file.stage);
    let names_folder = fixed
        .as_deref()
        .filter(|_| loader.reader.get(&format!("{folder}/names.toml")).is_none())
        .unwrap_or(folder);

    let (mut editions, mut version) = (Vec::new(), String::new());
    for &lang in around.langs {
        let scope =
            Scope { loader, folder: names_folder, path: &path, lang, bilingual: around.langs.len() > 1 };
        let (mut task, written_solution, samples) = match file.kind {
            ExerciseKind::Code | ExerciseKind::Order => programs::build(scope, &file, &layers)?,
            ExerciseKind::Break => breaking(scope, &file, &watched_stage(scope, &layers, fixed.as_deref())?)?,
            ExerciseKind::Predict => {
                predict(scope, &file, &watched_stage(scope, &layers, fixed.as_deref())?)?
            }
            ExerciseKind::Review => review(scope, &file, &layers)?,
            ExerciseKind::Quiz => quiz(scope, &file)?,
        };
        let built = (&mut task, written_solution.as_ref(), &samples[..]);
        let recipe =
            file.vary.as_ref().map(|entry| vary::recipe(scope, entry, &layers, built)).transpose()?;
        if lang == Lang::default() || version.is_empty() {
            version = version_of(&task, recipe.as_ref());
        }
        if let (Some(entry), Some(recipe), Some(task)) = (&file.vary, recipe, task.code_mut()) {
            vary::attach(scope, entry, recipe, task);
        }
        let edition = Edition {
            title: scope.words(&file.title),
            statement: scope.words(&file.statement),
            hints: file.hints.iter().map(|hint| scope.words(hint)).collect(),
            explanation: file.explanation.as_ref().map(|text| scope.words(text)).unwrap_or_default(),
            task,
            written_solution,
            samples,
        };
        editions.push((lang, edition));
    }
    let editions = Localized::new(editions)
        .ok_or_else(|| loader.reader.problem(&path, "", Message::new("course-no-text")))?;
    Ok(Exercise {
        id,
        path: folder.to_owned(),
        version,
        covers: file.covers.unwrap_or_else(|| around.covers.to_vec()),
        leads_to: file.leads_to,
        editions,
        harmless: file.harmless.map(Harmless::into_names).unwrap_or_default(),
    })
}

/// The recipe stands for the derived cases, which take far longer to work out.
fn version_of(task: &Task, recipe: Option<&Recipe>) -> String {
    let mut text = serde_json::to_vec(task).unwrap_or_default();
    text.extend(recipe.and_then(|recipe| serde_json::to_vec(recipe).ok()).unwrap_or_default());
    let digest = Sha256::digest(text);
    digest.iter().take(8).map(|byte| format!("{byte:02x}")).collect()
}

/// The stage of an exercise whose program the student runs but does not change.
fn watched_stage(scope: Scope<'_>, layers: &Layers, fixed: Option<&str>) -> Loaded<Staged> {
    let language = layers.language();
    let own = format!("{}/program.{}", parent(scope.path), language.extension());
    let program = match fixed {
        _ if scope.loader.reader.get(&own).is_some() => scope.file(language, &own)?,
        Some(fixed) => scope.file(language, &format!("{fixed}/starter.{}", language.extension()))?,
        None => String::new(),
    };
    layers.build(scope, program)
}

fn only_scenario(scope: Scope<'_>, file: &ExerciseFile, staged: &Staged) -> Loaded<Scenario> {
    let [entry] = file.scenarios.as_slice() else {
        return Err(scope.problem("scenarios", Message::new("course-one-scenario")));
    };
    let scenario = staged.scenario(scope, entry, 1, 0)?;
    Ok(Scenario { title: scope.words(entry.title.as_ref().unwrap_or(&file.title)), ..scenario })
}

fn breaking(scope: Scope<'_>, file: &ExerciseFile, staged: &Staged) -> Loaded<Built> {
    let scenario = only_scenario(scope, file, staged)?;
    let goals = goals(scope, file, std::slice::from_ref(&scenario))?;
    if goals.iter().any(|goal| goal.when.is_some()) {
        return Err(scope.problem("when", Message::new("course-when-in-break")));
    }
    Ok((Task::Break(BreakTask { stage: staged.stage.clone(), scenario, goals }), None, Vec::new()))
}

fn predict(scope: Scope<'_>, file: &ExerciseFile, staged: &Staged) -> Loaded<Built> {
    let scenario = only_scenario(scope, file, staged)?;
    if file.questions.is_empty() {
        return Err(scope.problem("kind", Message::new("course-needs").with("key", "[[questions]]")));
    }
    let mut questions = Vec::new();
    for entry in &file.questions {
        if !entry.choices.is_empty()
            && entry.choices.iter().filter(|choice| choice.value == entry.answer).count() != 1
        {
            return Err(scope.problem(
                &entry.value,
                Message::new("course-answer-not-a-choice").with("answer", entry.answer.as_str()),
            ));
        }
        let choices = entry
            .choices
            .iter()
            .map(|choice| Choice { value: scope.value(&choice.value), text: scope.words(&choice.text) });
        questions.push(Question {
            text: scope.words(&entry.text),
            value: expression(scope, &entry.value)?,
            choices: choices.collect(),
        });
    }
    let answer = Answer::Predict(file.questions.iter().map(|entry| scope.value(&entry.answer)).collect());
    let moves = stage::moves(scope, &file.moves, &scenario.clients)?;
    Ok((
        Task::Predict(PredictTask { stage: staged.stage.clone(), scenario, moves, questions }),
        Some(answer),
        Vec::new(),
    ))
}

fn review(scope: Scope<'_>, file: &ExerciseFile, layers: &Layers) -> Loaded<Built> {
    let language = layers.language();
    let path = format!("{}/program.{}", parent(scope.path), language.extension());
    let in_program = Scope { path: &path, ..scope };
    let mut faults: Vec<Fault> = file
        .faults
        .0
        .iter()
        .map(|(_, words)| Fault { lines: Vec::new(), explanation: scope.words(words) })
        .collect();
    let mut text = String::new();
    for (number, line) in (1..).zip(scope.loader.reader.text(&path)?.lines()) {
        let marked = ["// fault:", "-- fault:"].iter().find_map(|marker| line.rsplit_once(marker));
        if let Some((_, name)) = marked {
            let index = file.faults.0.iter().position(|(known, _)| known == name.trim());
            let unknown =
                || in_program.problem(line, Message::new("course-unknown-fault").with("name", name.trim()));
            faults[index.ok_or_else(unknown)?].lines.push(number);
        }
        text.extend([marked.map_or(line, |(code, _)| code.trim_end()), "\n"]);
    }
    if let Some(((name, _), _)) = file.faults.0.iter().zip(&faults).find(|(_, fault)| fault.lines.is_empty())
    {
        return Err(scope.problem(name, Message::new("course-unmarked-fault").with("name", name.as_str())));
    }
    if faults.is_empty() {
        return Err(scope.problem("kind", Message::new("course-needs").with("key", "[faults]")));
    }
    let mut marks: Vec<u32> = faults.iter().map(|fault| fault.lines[0]).collect();
    marks.sort_unstable();
    let task = ReviewTask { language, text: in_program.code(language, &text), faults };
    Ok((Task::Review(task), Some(Answer::Review(marks)), Vec::new()))
}

fn quiz(scope: Scope<'_>, file: &ExerciseFile) -> Loaded<Built> {
    let right: Vec<usize> = (0..file.options.len()).filter(|&index| file.options[index].right).collect();
    if right.is_empty() || right.len() == file.options.len() {
        return Err(scope.problem("options", Message::new("course-bad-options")));
    }
    let options = file.options.iter().map(|option| QuizOption {
        text: scope.words(&option.text),
        right: option.right,
        explanation: scope.words(&option.explanation),
    });
    Ok((
        Task::Quiz(QuizTask { multiple: right.len() > 1, options: options.collect() }),
        Some(Answer::Quiz(right)),
        Vec::new(),
    ))
}
