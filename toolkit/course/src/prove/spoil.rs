//! Measures an exercise's grader by the spoiled solutions that it lets through.

use super::{Attack, Proof, attacks, mutants};
use crate::{Edition, Exercise, Problem};
use txlab_base::Message;
use txlab_grader::{CachedEngine, exercise::Task};

/// A mutant that passes is a mistake where the exercise has derived cases, and elsewhere a warning.
pub(super) fn attack(
    engine: &CachedEngine,
    exercise: &Exercise,
    edition: &Edition,
    solution_path: &str,
    warns: bool,
) -> Proof {
    let (mut proof, task) = (Proof::default(), &edition.task);
    let solution = edition.written_solution.as_ref().and_then(|answer| task.program(answer));
    let Some((mut code, solution)) = task.code().cloned().zip(solution) else { return proof };
    // Dropping `Заблокировать` leaves a lock that is never applied, which a student would have deleted too.
    code.allow.push("lock-not-applied".to_owned());
    let is_strict = code.derived.is_some();

    let deletions = attacks(code.stage.language, &solution).into_iter().map(|attack| (attack, true));
    let is_wanted = |attack: &Attack| is_strict || warns || exercise.harmless.contains(&attack.name);
    let mutants = mutants(&code, &solution).into_iter().filter(is_wanted).map(|attack| (attack, is_strict));
    let mut unproved: Vec<&String> = exercise.harmless.iter().collect();
    for (attack, must_fail) in deletions.chain(mutants) {
        if matches!(task, Task::Order(order) if order.choose(&attack.program).is_none()) {
            continue;
        }
        proof.mutants.made += 1;
        if !engine.passes(&code, &attack.program) {
            proof.mutants.rejected += 1;
        } else if exercise.harmless.contains(&attack.name) {
            proof.mutants.harmless += 1;
            unproved.retain(|name| **name != attack.name);
        } else {
            let message = Message::new("course-attack-passes").with("attack", attack.name.as_str());
            let list = if must_fail { &mut proof.problems } else { &mut proof.warnings };
            list.push(Problem::new(solution_path, attack.line, message));
        }
    }
    proof.problems.extend(unproved.into_iter().map(|name| {
        let message = Message::new("course-stale-harmless").with("attack", name.as_str());
        Problem::new(format!("{}/exercise.toml", exercise.path), 1, message)
    }));
    proof
}
