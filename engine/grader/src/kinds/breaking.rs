//! `break`: the student's schedule reaches the stated bad outcome.

use crate::{
    CachedEngine,
    condition::State,
    exercise::BreakTask,
    judge::{Compiled, compile},
    verdict::{Condition, Run, Text, Verdict},
};
use txlab_base::Message;
use txlab_explore::{
    explore::{self, Budget, Options, complexity, failures_in},
    play,
    world::{Halt, Move},
};
use txlab_syntax::Arena;

pub(crate) fn grade(engine: &CachedEngine, task: &BreakTask, moves: &[Move]) -> Verdict {
    if moves.len() > play::MAX_STEPS {
        return Verdict::refusal(Message::new("run-too-many-steps").with("limit", play::MAX_STEPS));
    }
    let setup = task.stage.setup(&task.scenario, &task.stage.program.text);
    let mut run = Run { title: task.scenario.title.clone(), setup, moves: moves.to_vec() };
    let verdict = judge(engine, task, &mut run).map_or_else(Verdict::halted, Verdict::of);
    Verdict { run: Some(run), ..verdict }
}

fn must_finish(task: &BreakTask) -> bool {
    task.goals.iter().any(|goal| !goal.always)
}

fn judge(engine: &CachedEngine, task: &BreakTask, run: &mut Run) -> Result<Vec<Condition>, Halt> {
    let mut world = engine.start(&run.setup)?;
    run.moves = play::advance(world.as_mut(), &run.moves, false)?;
    let over = play::is_over(world.as_ref());
    let state = State::new(world.as_ref(), &run.setup.clients, &task.stage.probes);
    let mut conditions = Vec::new();

    let allowed = usize::from(task.scenario.failures);
    if failures_in(&run.moves) > allowed {
        let complaint = Message::new("grader-break-too-many-failures").with("count", failures_in(&run.moves));
        let text = Message::new("grader-condition-failures").with("limit", allowed);
        conditions.push(Condition::built_in("failures", text, vec![complaint]));
    }
    if must_finish(task) {
        let complaint = (!over).then(|| Message::new("grader-break-unfinished"));
        let text = Message::new("grader-condition-played-out");
        conditions.push(Condition::built_in("played-out", text, complaint.into_iter().collect()));
    }
    let arena = Arena::new();
    for Compiled { goal, expect, .. } in compile(&arena, &task.goals)? {
        let met = if over || goal.always { Some(state.holds(expect)?) } else { None };
        let mut details = Vec::new();
        if met == Some(false) {
            details.extend(state.explain(expect)?.into_iter().map(Text::Message));
            details.extend(goal.advice.clone().map(Text::Authored));
        }
        conditions.push(Condition {
            id: goal.id.clone(),
            text: Text::Authored(goal.text.clone()),
            met,
            details,
            place: None,
        });
    }
    Ok(conditions)
}

pub(crate) fn solve(engine: &CachedEngine, task: &BreakTask) -> Result<Option<Vec<Move>>, Halt> {
    let setup = task.stage.setup(&task.scenario, &task.stage.program.text);
    let arena = Arena::new();
    let goals = compile(&arena, &task.goals)?;
    let mut best: Option<Vec<Move>> = None;
    let options = Options { failures: task.scenario.failures, prune: true };
    explore::explore(engine.start(&setup)?, options, &mut Budget::default(), &mut |world, moves, over| {
        if (!over && must_finish(task))
            || best.as_ref().is_some_and(|best| complexity(best) <= complexity(moves))
        {
            return Ok(());
        }
        let state = State::new(world, &setup.clients, &task.stage.probes);
        for goal in &goals {
            if !state.holds(goal.expect)? {
                return Ok(());
            }
        }
        best = Some(moves.to_vec());
        Ok(())
    })
    .map_err(|stopped| stopped.halt)?;
    Ok(best)
}
