//! A written scenario or a derived case, with the program in it.

use super::Trial;
use crate::{
    derived::{self, Case, Ending, Expected, Observer, Suite},
    exercise::Goal,
    verdict::Run,
};
use txlab_explore::{
    explore::failures_in,
    setup::Setup,
    world::{Halt, Move, World},
};

pub(super) struct Round<'a> {
    /// Empty for a derived case.
    id: &'a str,
    pub title: &'a str,
    pub case: Option<&'a Case>,
    pub setup: Setup,
    pub failures: u8,
    pub expected: Option<&'a Expected>,
}

/// How a run breaks a goal.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Breach {
    /// The goal's own condition does not hold.
    Condition,
    /// It changes what no right answer changes.
    Collateral,
    /// It ends as no right answer could.
    Ending,
}

impl<'a> Round<'a> {
    /// The written scenarios are numbered first.
    pub fn of(trial: &Trial<'a>, number: usize) -> Self {
        let (task, suite) = (trial.task, trial.suite());
        let mut round = match (number.checked_sub(task.scenarios.len()), suite) {
            (Some(at), Some(suite)) => {
                let case = &suite.cases[at];
                Self {
                    id: "",
                    title: &case.title,
                    case: Some(case),
                    setup: suite.setup(&task.stage, case, trial.program),
                    failures: case.failures,
                    expected: Some(&case.expected),
                }
            }
            _ => {
                let scenario = &task.scenarios[number];
                Self {
                    id: &scenario.id,
                    title: &scenario.title,
                    case: None,
                    setup: task.stage.setup(scenario, trial.program),
                    failures: scenario.failures,
                    expected: suite.and_then(|suite| suite.written.get(number)?.as_ref()),
                }
            }
        };
        for switch in &trial.switches {
            round.setup.base[switch] = true.into();
        }
        round
    }

    pub fn into_run(self, moves: Vec<Move>) -> Run {
        Run { title: self.title.to_owned(), setup: self.setup, moves }
    }

    pub fn applies(&self, position: usize, goal: &Goal, over: bool) -> bool {
        (over || goal.always)
            && match self.case {
                Some(case) => case.goals.contains(&position),
                None => goal.scenarios.is_empty() || goal.scenarios.iter().any(|id| id == self.id),
            }
    }

    pub fn compare(&self, suite: &Suite, ending: &Ending) -> Option<Breach> {
        if ending.changes.iter().any(|change| suite.forbids(change)) {
            return Some(Breach::Collateral);
        }
        let expected = self.expected.filter(|_| ending.failures == 0 || suite.sight.after_failures)?;
        (!expected.admits(ending, &suite.sight)).then_some(Breach::Ending)
    }

    /// The derived goal that stands for a breach found by [`Self::compare`].
    pub fn goal_of(&self, breach: Breach) -> &'static str {
        match breach {
            Breach::Collateral => derived::NOTHING_ELSE,
            _ if derived::is_race(&self.setup.clients) => derived::IN_TURN,
            _ => derived::ANY_DATA,
        }
    }
}

pub(super) fn ending(
    suite: &Suite,
    observer: &Observer<'_>,
    world: &dyn World,
    moves: &[Move],
) -> Result<Ending, Halt> {
    let cares_for = |name: &str| suite.changeable.iter().any(|(table, _)| table == name);
    observer.ending(world, failures_in(moves) as u8, &cares_for)
}
