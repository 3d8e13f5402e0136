//! Holds a program's goals against every run of every scenario.

use crate::{
    CachedEngine,
    condition::{self, State},
    exercise::{CodeTask, Goal, Scenario},
    verdict::{Condition, Run, Survived, Text},
};
use txlab_base::Message;
use txlab_explore::{
    explore::{self, Budget, Options, Stopped, complexity},
    setup::Setup,
    world::{Halt, Move, Place, World},
};
use txlab_syntax::{Arena, tree::Expr};

pub(crate) struct Compiled<'a> {
    pub goal: &'a Goal,
    pub when: Option<&'a Expr<'a>>,
    pub expect: &'a Expr<'a>,
}

pub(crate) fn compile<'a>(arena: &'a Arena, goals: &'a [Goal]) -> Result<Vec<Compiled<'a>>, Halt> {
    let one = |goal: &'a Goal| {
        let when = goal.when.as_deref().map(|text| condition::parse(arena, text)).transpose()?;
        Ok(Compiled { goal, when, expect: condition::parse(arena, &goal.expect)? })
    };
    goals.iter().map(one).collect()
}

pub(crate) struct Behaviour {
    /// One per goal.
    pub conditions: Vec<Condition>,
    /// Why exploration stopped early.
    pub halt: Option<Halt>,
    pub run: Option<Run>,
    pub survived: Survived,
}

struct Counterexample<'t> {
    scenario: &'t Scenario,
    moves: Vec<Move>,
}

pub(crate) fn unjudged(goal: &Goal) -> Condition {
    Condition {
        id: goal.id.clone(),
        text: Text::Authored(goal.text.clone()),
        met: None,
        details: Vec::new(),
        place: None,
    }
}

pub(crate) fn run_scenarios(engine: &CachedEngine, task: &CodeTask, program: &str) -> Behaviour {
    let mut behaviour = Behaviour {
        conditions: task.goals.iter().map(unjudged).collect(),
        halt: None,
        run: None,
        survived: Survived::default(),
    };
    let arena = Arena::new();
    let goals = match compile(&arena, &task.goals) {
        Ok(goals) => goals,
        Err(halt) => return Behaviour { halt: Some(halt), ..behaviour },
    };
    let run_of = |scenario: &Scenario, moves| Run {
        title: scenario.title.clone(),
        setup: task.stage.setup(scenario, program),
        moves,
    };

    let mut found: Vec<Option<Counterexample<'_>>> = goals.iter().map(|_| None).collect();
    let mut showpiece: Option<Counterexample<'_>> = None;
    let mut budget = Budget::default();
    for scenario in &task.scenarios {
        let setup = task.stage.setup(scenario, program);
        let mut visit = |world: &dyn World, moves: &[Move], over: bool| {
            if over && showpiece.as_ref().is_none_or(|shown| interest(moves) > interest(&shown.moves)) {
                showpiece = Some(Counterexample { scenario, moves: moves.to_vec() });
            }
            let state = State::new(world, &setup.clients, &task.stage.probes);
            for (goal, found) in goals.iter().zip(&mut found) {
                let simpler = |known: &Counterexample<'_>| {
                    known.scenario.id == scenario.id && complexity(moves) < complexity(&known.moves)
                };
                if goal.applies(scenario, over)
                    && found.as_ref().is_none_or(simpler)
                    && goal.is_broken(&state)?
                {
                    *found = Some(Counterexample { scenario, moves: moves.to_vec() });
                }
            }
            Ok(())
        };
        let options = Options { failures: scenario.failures, prune: true };
        let explored = engine
            .start(&setup)
            .map_err(|halt| Stopped { halt, moves: Vec::new() })
            .and_then(|world| explore::explore(world, options, &mut budget, &mut visit));
        match explored {
            Ok(coverage) => {
                behaviour.survived.scenarios += 1;
                behaviour.survived.failures += coverage.failures;
                behaviour.survived.interleavings =
                    (behaviour.survived.interleavings + coverage.interleavings).min(1 << 53);
            }
            Err(Stopped { halt, moves }) => {
                behaviour.halt = Some(halt);
                showpiece = (!moves.is_empty()).then_some(Counterexample { scenario, moves });
                break;
            }
        }
    }

    for ((goal, found), condition) in goals.iter().zip(found).zip(&mut behaviour.conditions) {
        let Some(Counterexample { scenario, moves }) = found else {
            condition.met = behaviour.halt.is_none().then_some(true);
            continue;
        };
        let run = run_of(scenario, moves);
        condition.met = Some(false);
        // This run has been made once already, so it cannot halt now.
        (condition.details, condition.place) = narrate(engine, task, goal, &run).unwrap_or_default();
        behaviour.run.get_or_insert(run);
    }
    behaviour.run = behaviour.run.or_else(|| showpiece.map(|shown| run_of(shown.scenario, shown.moves)));
    behaviour
}

/// A passing program is best watched where its clients overlap, or else where it fails late.
fn interest(moves: &[Move]) -> (bool, bool, usize) {
    let (failures, switches, _) = complexity(moves);
    let clients = moves.iter().map(|each| each.client).max().unwrap_or(0);
    let overlaps = switches > clients;
    let first_change =
        moves.windows(2).position(|pair| pair[0].client != pair[1].client || pair[1].fail).unwrap_or(0);
    (
        overlaps,
        overlaps != (failures > 0),
        if overlaps { first_change.min(2) * 8 / switches } else { first_change },
    )
}

impl Compiled<'_> {
    fn applies(&self, scenario: &Scenario, over: bool) -> bool {
        (over || self.goal.always)
            && (self.goal.scenarios.is_empty() || self.goal.scenarios.contains(&scenario.id))
    }

    fn is_broken(&self, state: &State<'_>) -> Result<bool, Halt> {
        Ok(self.when.map_or(Ok(true), |when| state.holds(when))? && !state.holds(self.expect)?)
    }
}

/// Tells a counterexample: where it happened, what was made to fail, and what came out wrong.
fn narrate(
    engine: &CachedEngine,
    task: &CodeTask,
    goal: &Compiled<'_>,
    run: &Run,
) -> Result<(Vec<Text>, Option<Place>), Halt> {
    let Setup { clients, .. } = &run.setup;
    let in_answer = |place: &&Place| place.source == task.stage.program.name;
    let mut story = vec![Message::new("grader-story-scenario").with("title", run.title.as_str())];
    let mut place = None;
    let mut world = engine.start(&run.setup)?;
    for next in &run.moves {
        if next.fail
            && let Some(step) = world.snapshot().clients.swap_remove(next.client).next
        {
            let here = step.stack.iter().find(in_answer).cloned();
            story.push(
                Message::new("grader-story-injected")
                    .with("client", clients[next.client].name.as_str())
                    .with("step", step.message)
                    .with("line", here.as_ref().map_or(0, |here| here.line)),
            );
            place = place.or(here);
        }
        world.step(next.client, next.fail, None)?;
    }
    let state = State::new(world.as_ref(), clients, &task.stage.probes);
    story.extend(state.explain(goal.expect)?);
    for (index, client) in clients.iter().enumerate() {
        if let Some(error) = world.facts(index).error {
            let here = error.place.as_ref().filter(in_answer).cloned();
            story.push(
                Message::new("grader-story-error")
                    .with("client", client.name.as_str())
                    .with("error", error.text)
                    .with("line", here.as_ref().map_or(0, |here| here.line)),
            );
            place = here.or(place);
        }
    }
    let advice = goal.goal.advice.clone().map(Text::Authored);
    Ok((story.into_iter().map(Text::Message).chain(advice).collect(), place))
}
