//! The kinds whose answer is a program: `code` and `order`.

use super::{
    exercise::Built,
    goals::goals,
    reader::{Loaded, parent},
    schema::{Blocks, ExerciseFile, ExerciseKind},
    scope::Scope,
    stage::Layers,
};
use crate::{Problem, Sample};
use sha2::{Digest, Sha256};
use txlab_base::Message;
use txlab_grader::exercise::{Answer, CodeTask, Mistake, ORDER_SLOT, OrderTask, Scenario, Task};
use txlab_rules::{Rule, Severity};

/// An answer file in the edition's language.
struct Program {
    path: String,
    text: String,
    fails: Option<String>,
}

pub(super) fn build(scope: Scope<'_>, file: &ExerciseFile, layers: &Layers) -> Loaded<Built> {
    let (folder, language) = (parent(scope.path), layers.language());
    let read = |name: &str, fails: Option<&String>| {
        let path = format!("{folder}/{name}");
        Ok::<_, Problem>(Program { text: scope.file(language, &path)?, path, fails: fails.cloned() })
    };
    let starter = read(&format!("starter.{}", language.extension()), None)?;
    let solution = read(&format!("solution.{}", language.extension()), None)?;
    let mut others = Vec::new();
    for name in scope.loader.reader.files_in(folder) {
        if name.starts_with("right") {
            others.push(read(name, None)?);
        } else if name.starts_with("wrong")
            && !file.wrong.iter().any(|wrong| wrong.file.eq_ignore_ascii_case(name))
        {
            return Err(Problem::new(format!("{folder}/{name}"), 1, Message::new("course-unlisted-wrong")));
        }
    }
    let mut mistakes = Vec::new();
    for wrong in &file.wrong {
        let program = read(&wrong.file, Some(&wrong.fails))?;
        mistakes.push(Mistake {
            program: program.text.clone(),
            feedback: scope.words(&wrong.feedback),
            symptoms: Default::default(),
        });
        others.push(program);
    }

    let task = code_task(scope, file, layers, &starter.text, mistakes)?;
    let sample = |program: &Program, answer| Sample {
        path: program.path.clone(),
        answer,
        fails: program.fails.clone(),
    };
    if file.kind == ExerciseKind::Code {
        let samples =
            others.iter().map(|program| sample(program, Answer::Code(program.text.clone()))).collect();
        return Ok((Task::Code(task), Some(Answer::Code(solution.text)), samples));
    }

    if starter.text.lines().filter(|line| line.trim() == ORDER_SLOT).count() != 1 {
        return Err(Problem::new(starter.path, 1, Message::new("course-order-slot")));
    }
    let mut order = OrderTask { code: task, lines: Vec::new() };
    let misfit = |program: &Program| Problem::new(&program.path, 1, Message::new("course-order-misfit"));
    let own_lines =
        order.slot_lines(&solution.text).ok_or_else(|| misfit(&solution))?.into_iter().map(str::to_owned);
    let distractors = file.distractors.iter().map(|line| scope.code(language, line.trim()));
    order.lines = shuffled(own_lines.chain(distractors).collect(), folder);
    let answer =
        |program: &Program| order.choose(&program.text).map(Answer::Order).ok_or_else(|| misfit(program));
    let samples =
        others.iter().map(|program| Ok(sample(program, answer(program)?))).collect::<Loaded<_>>()?;
    let solution = answer(&solution)?;
    Ok((Task::Order(order), Some(solution), samples))
}

fn code_task(
    scope: Scope<'_>,
    file: &ExerciseFile,
    layers: &Layers,
    starter: &str,
    mistakes: Vec<Mistake>,
) -> Loaded<CodeTask> {
    if let Some(unknown) = file.require.iter().chain(&file.allow).find(|id| Rule::find(id).is_none()) {
        return Err(scope.problem(unknown, Message::new("course-unknown-rule").with("id", unknown.as_str())));
    }
    if file.scenarios.is_empty() {
        return Err(scope.problem("kind", Message::new("course-needs").with("key", "[[scenarios]]")));
    }
    let staged = layers.build(scope, starter.to_owned())?;
    let mut scenarios: Vec<Scenario> = Vec::new();
    for (number, entry) in (1..).zip(&file.scenarios) {
        let scenario = staged.scenario(scope, entry, number, 1)?;
        if scenarios.iter().any(|other| other.id == scenario.id) {
            return Err(scope.problem(
                &scenario.id,
                Message::new("course-duplicate-id").with("id", scenario.id.as_str()),
            ));
        }
        scenarios.push(scenario);
    }
    Ok(CodeTask {
        blocks: match file.blocks {
            // SQL has no rules, so the verdict should not list them.
            _ if staged.stage.language == txlab_base::Language::Sql => None,
            Blocks::Style => Some(Severity::Style),
            Blocks::Warning => Some(Severity::Warning),
            Blocks::Error => Some(Severity::Error),
            Blocks::Nothing => None,
        },
        stage: staged.stage,
        require: file.require.clone(),
        allow: file.allow.clone(),
        in_transaction: file.in_transaction,
        goals: goals(scope, file, &scenarios)?,
        scenarios,
        mistakes,
        derived: None,
    })
}

/// The order depends only on the exercise's id, so it is the same in every language and on every server.
fn shuffled(lines: Vec<String>, folder: &str) -> Vec<String> {
    let id = super::reader::last_part(folder);
    let mut numbered: Vec<(usize, String)> = lines.into_iter().enumerate().collect();
    numbered.sort_by_cached_key(|(number, _)| Sha256::digest(format!("{id}/{number}")));
    if numbered.is_sorted_by_key(|(number, _)| *number) {
        numbered.reverse();
    }
    numbered.into_iter().map(|(_, line)| line).collect()
}
