//! Holds a program's goals against every run of every scenario, and then of every derived case.

mod doubt;
mod narrate;
mod round;

use crate::{
    CachedEngine, condition,
    derived::{self, Observer, Suite},
    exercise::{CodeTask, Goal},
    verdict::{Condition, Run, Survived, Text},
};
use round::{Breach, Round};
use txlab_explore::{
    explore::{self, Budget, Options, Stopped, complexity},
    limits,
    setup::Setup,
    world::{Halt, Move, World},
};
use txlab_syntax::{Arena, tree::Expr};

/// No further counterexample is told once this much has been spent on telling.
const TELLING_WORK: u64 = 5_000_000;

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
    /// One per goal, and then a note if the pass rests on a disputed point.
    pub conditions: Vec<Condition>,
    /// Why exploration stopped early.
    pub halt: Option<Halt>,
    pub run: Option<Run>,
    pub survived: Survived,
}

impl Behaviour {
    pub fn is_sound(&self) -> bool {
        self.halt.is_none() && self.conditions.iter().all(|condition| condition.met == Some(true))
    }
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

/// How far the judging of a program goes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Depth {
    /// Every written scenario, and the derived cases up to the first that fails.
    Full,
    /// The answer has already failed, so the written scenarios are enough.
    Written,
    /// Up to the first run that fails, which is not told.
    FirstFailure,
}

pub(crate) fn behaviour(engine: &CachedEngine, task: &CodeTask, program: &str, depth: Depth) -> Behaviour {
    let (switches, budget) = (Vec::new(), Budget::default());
    let mut trial = Trial { engine, task, program, depth, switches, budget, telling_work: TELLING_WORK };
    let behaviour = trial.run();
    if task.derived.is_some() && depth != Depth::Written {
        doubt::benefit(trial, behaviour)
    } else {
        behaviour
    }
}

struct Trial<'a> {
    engine: &'a CachedEngine,
    task: &'a CodeTask,
    program: &'a str,
    depth: Depth,
    /// The disputed points that are taken the other way.
    switches: Vec<&'static str>,
    /// Of the whole answer, however often it is run.
    budget: Budget,
    /// The work kept back for telling counterexamples, which are still owed when the budget is spent.
    telling_work: u64,
}

/// A run, by the position of its round.
#[derive(Clone)]
struct Witness {
    round: usize,
    moves: Vec<Move>,
}

/// What the rounds have shown so far.
struct Evidence {
    /// For each goal, the simplest run that breaks it in the first round that has one.
    breaches: Vec<Option<(Witness, Breach)>>,
    showpiece: Option<Witness>,
    halt: Option<Halt>,
    survived: Survived,
}

impl Evidence {
    fn has_breach(&self) -> bool {
        self.breaches.iter().any(Option::is_some)
    }
}

impl<'a> Trial<'a> {
    fn suite(&self) -> Option<&'a Suite> {
        self.task.derived.as_deref().filter(|_| self.depth != Depth::Written)
    }

    fn run(&mut self) -> Behaviour {
        let mut conditions: Vec<Condition> = self.task.goals.iter().map(unjudged).collect();
        let arena = Arena::new();
        let goals = match compile(&arena, &self.task.goals) {
            Ok(goals) => goals,
            Err(halt) => {
                return Behaviour { conditions, halt: Some(halt), run: None, survived: Survived::default() };
            }
        };
        let Evidence { mut breaches, showpiece, halt, survived } = self.gather(&goals);

        // The author's own words say it better, so a derived goal speaks only when theirs are met.
        let is_derived =
            |goal: &Goal| self.task.derived.is_some() && derived::GOALS.contains(&goal.id.as_str());
        if breaches.iter().flatten().any(|(_, breach)| *breach == Breach::Condition) {
            breaches
                .iter_mut()
                .for_each(|each| drop(each.take_if(|(_, breach)| *breach != Breach::Condition)));
        }
        let is_complete = self.suite().is_some() && breaches.iter().all(Option::is_none);
        let mut run = None;
        for ((goal, breach), condition) in goals.iter().zip(breaches).zip(&mut conditions) {
            let Some((Witness { round, moves }, breach)) = breach else {
                condition.met = (halt.is_none() && (is_complete || !is_derived(goal.goal))).then_some(true);
                continue;
            };
            let round = Round::of(self, round);
            condition.met = Some(false);
            if self.depth != Depth::FirstFailure && self.telling_work > 0 {
                // This run has been made once already, so it cannot halt now.
                (condition.details, condition.place) =
                    narrate::counterexample(self, &round, goal, breach, &moves).unwrap_or_default();
            }
            run.get_or_insert_with(|| round.into_run(moves));
        }
        let run = run.or_else(|| showpiece.map(|shown| Round::of(self, shown.round).into_run(shown.moves)));
        Behaviour { conditions, halt, run, survived }
    }

    fn gather(&mut self, goals: &[Compiled<'_>]) -> Evidence {
        let mut evidence = Evidence {
            breaches: vec![None; goals.len()],
            showpiece: None,
            halt: None,
            survived: Survived::default(),
        };
        let written = self.task.scenarios.len();
        for number in 0..written + self.suite().map_or(0, |suite| suite.cases.len()) {
            if evidence.has_breach() && (number >= written || self.depth == Depth::FirstFailure) {
                break;
            }
            if let Err(Stopped { halt, moves }) = self.explore(number, goals, &mut evidence) {
                evidence.halt =
                    Some(halt).filter(|_| self.depth != Depth::FirstFailure || !evidence.has_breach());
                evidence.showpiece = (!moves.is_empty()).then_some(Witness { round: number, moves });
                break;
            }
        }
        evidence
    }

    fn explore(
        &mut self,
        number: usize,
        goals: &[Compiled<'_>],
        evidence: &mut Evidence,
    ) -> Result<(), Stopped> {
        let round = Round::of(self, number);
        let world = self.start(&round.setup).map_err(|halt| Stopped { halt, moves: Vec::new() })?;
        let (probes, depth) = (&self.task.stage.probes, self.depth);
        let suite = self.suite().filter(|_| !evidence.has_breach());
        let observer = suite.map(|suite| Observer::new(world.as_ref(), &suite.sight, probes));
        let work_left = self.budget.work;
        let Evidence { breaches, showpiece, .. } = evidence;
        let mut visit = |world: &dyn World, moves: &[Move], over: bool| {
            if over
                && round.case.is_none()
                && showpiece.as_ref().is_none_or(|shown| interest(moves) > interest(&shown.moves))
            {
                *showpiece = Some(Witness { round: number, moves: moves.to_vec() });
            }
            let is_news = |known: &Option<(Witness, Breach)>| {
                known.as_ref().is_none_or(|(known, _)| {
                    known.round == number && complexity(moves) < complexity(&known.moves)
                })
            };
            let mut found = Vec::new();
            let state = condition::State::new(world, &round.setup.clients, probes);
            for (at, goal) in goals.iter().enumerate() {
                if round.applies(at, goal.goal, over) && is_news(&breaches[at]) && goal.is_broken(&state)? {
                    found.push((at, Breach::Condition));
                }
            }
            if over && let Some((suite, observer)) = suite.zip(observer.as_ref()) {
                if observer.work() > work_left {
                    return Err(limits::too_much_work());
                }
                let breach = round.compare(suite, &round::ending(suite, observer, world, moves)?);
                let at = |id| goals.iter().position(|goal| goal.goal.id == id);
                found.extend(breach.and_then(|breach| Some((at(round.goal_of(breach))?, breach))));
            }
            for &(at, breach) in &found {
                if is_news(&breaches[at]) {
                    breaches[at] = Some((Witness { round: number, moves: moves.to_vec() }, breach));
                }
            }
            // The explorer stops only for a halt. `gather` knows this one for what it is.
            if depth == Depth::FirstFailure && !found.is_empty() {
                Err(limits::too_much_work())
            } else {
                Ok(())
            }
        };
        let options = Options { failures: round.failures, prune: true };
        let coverage = explore::explore(world, options, &mut self.budget, &mut visit)?;
        let observed = self.budget.spend(0, observer.map_or(0, |observer| observer.work()));
        observed.map_err(|halt| Stopped { halt, moves: Vec::new() })?;
        let survived = &mut evidence.survived;
        survived.scenarios += 1;
        survived.failures += coverage.failures;
        survived.interleavings = (survived.interleavings + coverage.interleavings).min(1 << 53);
        Ok(())
    }

    /// The preparation may run the answer, so it is paid for too.
    fn start(&mut self, setup: &Setup) -> Result<Box<dyn World>, Halt> {
        self.budget.spend(0, 1)?;
        let world = self.engine.start(setup)?;
        self.budget.spend(0, world.viewing_work())?;
        Ok(world)
    }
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
    fn is_broken(&self, state: &condition::State<'_>) -> Result<bool, Halt> {
        Ok(self.when.map_or(Ok(true), |when| state.holds(when))? && !state.holds(self.expect)?)
    }
}
