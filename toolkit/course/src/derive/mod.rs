//! Derives an exercise's cases from its right answers and from what its author says may vary.
//!
//! The same recipe always gives the same cases. They are limited by what the solution spends on them.

mod cover;
mod data;
mod expect;
mod oracle;
mod races;
mod recipe;
mod writers;

pub(crate) use recipe::{Promise, Recipe, Template};

use data::{Field, Variation};
use serde_json::Value;
use std::collections::VecDeque;
use txlab_base::{Language, Message};
use txlab_catalogue::Lang;
use txlab_explore::{
    setup::Setup,
    world::{Halt, Table, World},
};
use txlab_grader::{
    CachedEngine, Engine,
    derived::{self, Case, Ending, Suite},
    exercise::CodeTask,
};

/// Combinations of several unusual values, over all of an exercise's calls.
const MOST_MIXED: usize = 10;
/// Cases with a single call into which failures are injected.
const MOST_FAILING: usize = 5;
/// The most steps of one such case.
const MOST_STEPS: u64 = 2_000;

/// One call on some data.
#[derive(Clone, PartialEq)]
struct Situation {
    /// Which of the recipe's calls.
    call: usize,
    arguments: Vec<usize>,
    /// One pick per variation, where 0 leaves the data as it is.
    data: Vec<usize>,
}

/// A situation, and how the solution ends in it.
struct Tried {
    situation: Situation,
    ending: Ending,
    steps: u64,
}

struct Deriver<'a> {
    /// A cache holds one program, so in 1C, where that is costly to compile, each answer has its own.
    engines: Vec<CachedEngine>,
    recipe: &'a Recipe,
    task: &'a CodeTask,
    lang: Lang,
    /// The usual data.
    tables: Vec<Table>,
    variations: Vec<Vec<Variation>>,
    suite: Suite,
}

/// Runs on a thread of its own, since whoever first needs the cases may have too small a stack for the engine.
pub(crate) fn suite(recipe: &Recipe, task: &CodeTask, lang: Lang) -> Suite {
    let engines = if task.stage.language == Language::Bsl { recipe.answers.len() } else { 1 };
    let derive = || {
        let suite = Suite { sight: recipe.sight.clone(), base: recipe.base.clone(), ..Suite::default() };
        Deriver {
            engines: (0..engines).map(|_| Engine::FULL.cached()).collect(),
            recipe,
            task,
            lang,
            tables: Vec::new(),
            variations: Vec::new(),
            suite,
        }
        .derive()
    };
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(crate::STACK_BYTES).spawn_scoped(scope, derive) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => derive(),
        }
    })
}

impl Situation {
    fn size(&self) -> usize {
        cover::size(&self.arguments) + cover::size(&self.data)
    }
}

impl Tried {
    /// The same call on the same data, with other arguments.
    fn follows(&self, lead: &Self) -> bool {
        let (own, lead) = (&self.situation, &lead.situation);
        own.call == lead.call && own.data == lead.data && own != lead
    }

    fn does_work(&self) -> bool {
        !self.ending.clients[0].failed && !self.ending.changes.is_empty()
    }
}

impl Deriver<'_> {
    fn derive(mut self) -> Suite {
        self.suite.written = self.task.scenarios.iter().map(|scenario| self.written(scenario)).collect();
        match self.start(&self.setup(&self.blank_case(), 0)) {
            Ok(world) => self.tables = world.committed(),
            Err(halt) => self
                .suite
                .remarks
                .push(Message::new("derived-halts").with("case", "").with("reason", halt.message)),
        }
        self.check_names();
        let usual = (0..self.recipe.calls.len()).filter_map(|call| {
            let case = self.case("derived-alone", &[&self.usual(call)]);
            self.explore(&self.setup(&case, 0), 0, &[], MOST_STEPS).ok()?.endings.pop()
        });
        self.variations = self.variations(&usual.collect::<Vec<_>>());

        let mut tried = self.alone();
        tried.retain(|each| !self.recipe.is_special(each.situation.call));
        self.edges();
        let leads = self.leads(&tried);
        if self.recipe.repeat {
            self.repeats(&leads, &tried);
        }
        if self.recipe.races != Promise::None {
            self.races(&leads, &tried);
        }
        if self.recipe.writers != Promise::None {
            // Other arguments may take another branch.
            let others = leads
                .iter()
                .filter_map(|lead| tried.iter().find(|each| each.follows(lead) && each.does_work()));
            self.writers(&leads.iter().copied().chain(others).collect::<Vec<_>>(), leads.len());
        }
        self.suite
    }

    fn check_names(&mut self) {
        let rows = self.recipe.rows.iter().map(|(path, _)| path);
        for path in rows.chain(self.recipe.others.iter().flatten()).chain(&self.recipe.sight.ignored) {
            if Field::find(&self.tables, path).is_none() {
                self.suite.mistakes.push(Message::new("derived-unknown-field").with("name", path.as_str()));
            }
        }
    }

    /// Tries each call with its other arguments and data. A failure is injected once for each path of the solution.
    fn alone(&mut self) -> Vec<Tried> {
        let (mut tried, mut paths) = (Vec::new(), Vec::new());
        let (mut pending, mut refused) = (VecDeque::from(self.situations()), Vec::new());
        while let Some(situation) = pending.pop_front() {
            let mut case = self.case("derived-alone", &[&situation]);
            let run = self.explore(&self.setup(&case, 0), 0, &[], MOST_STEPS).ok();
            let ending = run.and_then(|mut run| Some((run.steps, run.endings.pop()?)));
            if let Some((steps, ending)) = &ending {
                let path = (situation.call, *steps, ending.clients[0].failed);
                if self.recipe.sight.after_failures
                    && !paths.contains(&path)
                    && (paths.len() < MOST_FAILING || situation.size() == 0)
                {
                    paths.push(path);
                    case.failures = 1;
                }
            }
            let is_refused = ending.as_ref().is_some_and(|(_, ending)| ending.changes.is_empty());
            let place = (situation.call, situation.arguments.iter().position(|pick| *pick > 0));
            if is_refused
                && situation.size() == 1
                && cover::size(&situation.data) == 0
                && !refused.contains(&place)
            {
                refused.push(place);
                let mut others = self.neighbours(&situation);
                others.retain(|other| !pending.contains(other));
                for other in others {
                    pending.insert(pending.partition_point(|each| each.size() <= other.size()), other);
                }
            }
            let plain = (case.failures > 0).then(|| Case { failures: 0, ..case.clone() });
            let added = self
                .add(case, Promise::Serial, MOST_STEPS)
                .or_else(|| self.add(plain?, Promise::Serial, MOST_STEPS));
            tried.extend(added.and(ending).map(|(steps, ending)| Tried { situation, ending, steps }));
        }
        tried
    }

    /// The statement leaves these calls open, so an answer may do as the solution does, or fail and change nothing.
    fn edges(&mut self) {
        let recipe = self.recipe;
        for code in recipe.edges.iter().flat_map(|edge| edge.singles(0)) {
            let case = Case { calls: vec![code], ..self.case("derived-alone", &[]) };
            self.add_with(case, Promise::Serial, MOST_STEPS, true);
        }
    }

    /// The same call with each listed variation and each other argument. Where the solution only just refuses,
    /// any other reading of the data shows.
    fn neighbours(&self, situation: &Situation) -> Vec<Situation> {
        let mut found = Vec::new();
        for (place, values) in self.variations.iter().enumerate() {
            for (pick, _) in (1..).zip(values).filter(|(_, value)| value.is_listed) {
                let mut other = situation.clone();
                other.data[place] = pick;
                found.push(other);
            }
        }
        let sizes = self.recipe.calls[situation.call].sizes().into_iter().enumerate();
        for (place, size) in sizes.filter(|(place, _)| situation.arguments[*place] == 0) {
            for pick in 1..size {
                let mut other = situation.clone();
                other.arguments[place] = pick;
                found.push(other);
            }
        }
        found
    }

    /// The smallest first.
    fn situations(&self) -> Vec<Situation> {
        let mut situations = Vec::new();
        let most_mixed = (MOST_MIXED * self.allowance() as usize)
            .div_ceil(self.recipe.calls.iter().filter(|call| !call.sizes().is_empty()).count().max(1));
        for (call, template) in self.recipe.calls.iter().enumerate() {
            let mut sizes = template.sizes();
            let places = sizes.len();
            if !self.recipe.is_special(call) {
                sizes.extend(self.variations.iter().map(|values| values.len() + 1));
            }
            let (single, mixed): (Vec<_>, Vec<_>) =
                cover::combinations(&sizes).into_iter().partition(|picks| cover::size(picks) <= 1);
            for mut arguments in single.into_iter().chain(mixed.into_iter().take(most_mixed)) {
                let mut data = arguments.split_off(places);
                data.resize(self.variations.len(), 0);
                situations.push(Situation { call, arguments, data });
            }
        }
        situations.sort_by_key(Situation::size);
        situations
    }

    /// For each call, the smallest situation in which it changes something, or else the smallest.
    fn leads<'t>(&self, tried: &'t [Tried]) -> Vec<&'t Tried> {
        let lead = |call| {
            let mut own = tried.iter().filter(|each| each.situation.call == call);
            own.clone().find(|each| each.does_work()).or_else(|| own.next())
        };
        (0..self.recipe.calls.len()).filter_map(lead).collect()
    }

    /// Makes a call twice in one session, and then follows it with a different one.
    fn repeats(&mut self, leads: &[&Tried], tried: &[Tried]) {
        for lead in leads {
            for second in std::iter::once(*lead).chain(tried.iter().find(|each| each.follows(lead))) {
                let mut case = self.case("derived-repeated", &[&lead.situation, &second.situation]);
                case.calls = vec![case.calls.join("\n")];
                let run = self.explore(&self.setup(&case, 0), 0, &[], races::MOST_CALL_STEPS * 2);
                if run.is_ok_and(|run| !expect::overdraws(&run.start, &run.endings)) {
                    self.add(case, Promise::Serial, MOST_STEPS);
                }
            }
        }
    }

    fn usual(&self, call: usize) -> Situation {
        let arguments = vec![0; self.recipe.calls[call].sizes().len()];
        Situation { call, arguments, data: vec![0; self.variations.len()] }
    }

    fn blank_case(&self) -> Case {
        Case { prepare: self.recipe.prepare.clone(), calls: vec![String::new()], ..Case::default() }
    }

    /// One client for each situation, on the data of the last.
    fn case(&self, title: &str, situations: &[&Situation]) -> Case {
        let (mut case, mut base) = (self.blank_case(), Value::Null);
        let picks = situations.last().into_iter().flat_map(|last| self.variations.iter().zip(&last.data));
        for variation in picks.filter_map(|(values, pick)| values.get(pick.checked_sub(1)?)) {
            case.given.push(variation.words.clone());
            case.prepare = format!("{}\n{}", case.prepare, variation.prepare).trim().to_owned();
            derived::merge(&mut base, variation.base.clone().into());
        }
        let code =
            |(turn, each): (usize, &&Situation)| self.recipe.calls[each.call].fill(&each.arguments, turn);
        Case {
            title: self.lang.text(title),
            base: if let Value::Object(base) = base { base } else { case.base },
            calls: situations.iter().enumerate().map(code).collect(),
            ..case
        }
    }

    /// `answer` 0 is the solution.
    fn setup(&self, case: &Case, answer: usize) -> Setup {
        self.suite.setup(&self.task.stage, case, &self.recipe.answers[answer].1)
    }

    /// What the limits on cases are multiplied by. An SQL script's step is far cheaper than a program's.
    fn allowance(&self) -> u64 {
        if self.language() == Language::Sql { 3 } else { 1 }
    }

    /// Uses the engine of the answer that the setup holds.
    fn start(&self, setup: &Setup) -> Result<Box<dyn World>, Halt> {
        let answer = self.recipe.answers.iter().position(|(_, program)| *program == setup.sources[0].text);
        self.engines[answer.unwrap_or(0) % self.engines.len()].start(setup)
    }

    fn language(&self) -> Language {
        self.task.stage.language
    }
}
