//! Decides what a case requires: no more than every right answer does, and no more than was promised.

use super::{
    Deriver, Promise,
    oracle::{Explored, keep},
};
use txlab_base::Message;
use txlab_explore::{
    explore::Budget,
    setup::Setup,
    world::{Halt, HaltKind, Table},
};
use txlab_grader::{
    derived::{self, Case, Ending, Expected},
    exercise::{Goal, Scenario},
};

/// The most conflicts in one run that may end as failures: one for each of two clients.
const MOST_CONFLICTS: u8 = 2;

/// Why a case is not used.
enum Unfit {
    /// The right answer with this number ends differently from the solution, or from every order of the clients.
    Disagrees(usize),
    Halts(Halt),
    TooCostly,
}

impl From<Halt> for Unfit {
    fn from(halt: Halt) -> Self {
        if halt.kind == HaltKind::Budget { Self::TooCostly } else { Self::Halts(halt) }
    }
}

/// Whether the solution takes a number below zero. Nobody is failed for refusing to.
pub(super) fn overdraws(start: &[Table], endings: &[Ending]) -> bool {
    // In these registers an expense is a negative record.
    let is_movement = |table: &str| {
        ["РегистрНакопления.", "AccumulationRegister."].iter().any(|kind| table.starts_with(kind))
    };
    let number = |text: &str| text.parse::<f64>().ok();
    let mut changes =
        endings.iter().flat_map(|ending| &ending.changes).filter(|change| !is_movement(&change.table));
    changes.any(|change| {
        let old = change.cell_in(start).and_then(|old| number(&old));
        old.zip(change.value.as_deref().and_then(number)).is_some_and(|(old, new)| new < old.min(0.0))
    })
}

/// Whether a goal asks only for tidiness after an error, which is owed whatever the error is.
fn is_about_cleaning_up(goal: &Goal) -> bool {
    ["left_open", "used_failed_transaction"]
        .iter()
        .any(|fact| goal.expect.starts_with("Not ") && goal.expect.ends_with(fact))
}

impl Deriver<'_> {
    /// Adds a case to the suite with what it requires, unless it is unfit or costs more than `most`.
    /// Returns what it costs.
    pub(super) fn add(&mut self, case: Case, promise: Promise, most: u64) -> Option<u64> {
        self.add_with(case, promise, most, false)
    }

    /// With `may_refuse`, a single call may also fail and change nothing.
    pub(super) fn add_with(
        &mut self,
        mut case: Case,
        promise: Promise,
        most: u64,
        may_refuse: bool,
    ) -> Option<u64> {
        let setups: Vec<Setup> =
            (0..self.recipe.answers.len()).map(|answer| self.setup(&case, answer)).collect();
        let least = u8::from(promise != Promise::Serial);
        let judged =
            self.explore_all(&setups, case.failures, &self.general_goals(), most).and_then(|mut runs| {
                if case.calls.len() == 1 && (may_refuse || overdraws(&runs[0].start, &runs[0].endings)) {
                    keep(&mut runs[0].endings, self.refusal(&setups[0], 0)?);
                    // The goals may not hold for an answer that refuses.
                    runs[0].goals.retain(|&at| is_about_cleaning_up(&self.task.goals[at]));
                }
                Ok((self.expected(&setups[0], &runs, case.failures, least)?, runs))
            });
        let (expected, runs) = judged.map_err(|unfit| self.remark(&case, unfit)).ok()?;
        if case.calls.len() > 1 && expected.conflicts > least && promise == Promise::Serial {
            self.suite.remarks.push(Message::new("derived-loosened").with("case", describe(&case)));
        }
        // Where a conflict may end in an error, goals about errors are not promised.
        let is_promised = |at: &usize| expected.conflicts == 0 || is_about_cleaning_up(&self.task.goals[*at]);
        let held = |at: &usize| runs.iter().all(|run| run.goals.contains(at));
        case.goals = runs[0].goals.iter().copied().filter(held).filter(is_promised).collect();
        case.expected = expected;
        self.note_changes(&runs);
        self.suite.cases.push(case);
        Some(runs[0].cost)
    }

    /// A written scenario has its own goals to say who must succeed, so here every conflict is forgiven.
    pub(super) fn written(&mut self, scenario: &Scenario) -> Option<Expected> {
        let setup = |(_, program): &(String, String)| self.task.stage.setup(scenario, program);
        let setups: Vec<Setup> = self.recipe.answers.iter().map(setup).collect();
        let runs = self.explore_all(&setups, scenario.failures, &[], Budget::default().steps).ok()?;
        self.note_changes(&runs);
        let is_comparable =
            !derived::is_race(&scenario.clients) || (scenario.clients.len() == 2 && self.recipe.has_races());
        is_comparable.then(|| self.expected(&setups[0], &runs, scenario.failures, MOST_CONFLICTS).ok())?
    }

    fn explore_all(
        &self,
        setups: &[Setup],
        failures: u8,
        goals: &[usize],
        most: u64,
    ) -> Result<Vec<Explored>, Unfit> {
        let solution = self.explore(&setups[0], failures, goals, most)?;
        if solution.cost > most {
            return Err(Unfit::TooCostly);
        }
        let mut runs = vec![solution];
        for setup in &setups[1..] {
            runs.push(self.explore(setup, failures, goals, Budget::default().steps)?);
        }
        Ok(runs)
    }

    /// `least` conflicts are forgiven in a race, and more only if a right answer needs that.
    fn expected(&self, setup: &Setup, runs: &[Explored], failures: u8, least: u8) -> Result<Expected, Unfit> {
        let sight = &self.recipe.sight;
        let objector = |expected: &Expected, most_failures: u8| {
            let differs =
                |ending: &Ending| ending.failures <= most_failures && !expected.admits(ending, sight);
            runs.iter().position(|run| run.endings.iter().any(differs))
        };
        let comparable = if sight.after_failures { failures } else { 0 };
        if !derived::is_race(&setup.clients) {
            let mut expected = Expected { conflicts: 0, outcomes: runs[0].endings.clone() };
            objector(&expected, 0).map_or(Ok(()), |answer| Err(Unfit::Disagrees(answer)))?;
            // How far the work has got when it fails is each answer's own affair.
            for ending in runs[1..].iter().flat_map(|run| &run.endings).filter(|ending| ending.failures > 0) {
                keep(&mut expected.outcomes, ending.clone());
            }
            if failures > 0 && setup.clients.len() == 1 {
                // Work that is saved in parts may also fail after its last part.
                let earlier = self.suite.cases.iter().filter(|case| case.calls.len() == 1);
                let mut known = earlier.flat_map(|case| &case.expected.outcomes).chain(&runs[0].endings);
                let in_parts = known.any(|ending| {
                    ending.failures > 0 && ending.clients[0].failed && !ending.changes.is_empty()
                });
                for done in runs[0].endings.iter().filter(|ending| in_parts && ending.failures == 0) {
                    let clients = self.refusal(setup, 1)?.clients;
                    keep(&mut expected.outcomes, Ending { failures: 1, clients, ..done.clone() });
                }
                keep(&mut expected.outcomes, self.refusal(setup, 1)?);
            }
            expected.outcomes.retain(|outcome| outcome.failures <= comparable);
            return Ok(expected);
        }
        let outcomes = self.in_turn(self.start(setup)?.as_ref(), failures.max(1))?;
        let mut expected = Expected { conflicts: least, outcomes };
        while let Some(answer) = objector(&expected, comparable) {
            if expected.conflicts == MOST_CONFLICTS {
                return Err(Unfit::Disagrees(answer));
            }
            expected.conflicts += 1;
        }
        let most_failures = comparable + expected.conflicts;
        expected.outcomes.retain(|outcome| outcome.failures <= most_failures);
        Ok(expected)
    }

    /// The goals of every scenario that ask only about the clients, and so make sense with any data.
    fn general_goals(&self) -> Vec<usize> {
        let is_probe = |word: &str| self.task.stage.probes.iter().any(|probe| probe.name == word);
        let reads_data =
            |text: &String| text.split(|c: char| !c.is_alphanumeric() && !"_.".contains(c)).any(is_probe);
        let goals = self.task.goals.iter().enumerate().filter(|(_, goal)| {
            goal.scenarios.is_empty()
                && !goal.always
                && !goal.when.iter().chain([&goal.expect]).any(reads_data)
        });
        goals.map(|(at, _)| at).collect()
    }

    fn note_changes(&mut self, runs: &[Explored]) {
        for change in runs.iter().flat_map(|run| &run.endings).flat_map(|ending| &ending.changes) {
            if self.suite.forbids(change) {
                self.suite.changeable.push((change.table.clone(), change.column.clone()));
            }
        }
    }

    fn remark(&mut self, case: &Case, unfit: Unfit) {
        let message = match unfit {
            Unfit::TooCostly => return,
            Unfit::Disagrees(0) => Message::new("derived-not-serial"),
            Unfit::Disagrees(answer) => {
                Message::new("derived-disagrees").with("file", self.recipe.answers[answer].0.as_str())
            }
            Unfit::Halts(halt) => Message::new("derived-halts").with("reason", halt.message),
        };
        self.suite.remarks.push(message.with("case", describe(case)));
    }
}

/// A case on one line, for its author.
fn describe(case: &Case) -> String {
    let calls = case.quoted_calls().map(|code| format!("`{code}`"));
    [calls.collect::<Vec<_>>().join(" ∥ ")].iter().chain(&case.given).cloned().collect::<Vec<_>>().join(" ")
}
