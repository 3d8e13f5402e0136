//! The engine's entry point, and the languages that it can be built with.

use crate::{
    exercise::{Answer, Task},
    kinds,
    report::{Report, locate},
    verdict::{Outcome, Verdict},
};
use txlab_rules::{Finding, Options};
use txlab_sim::{
    play,
    setup::Setup,
    trace::Trace,
    world::{Halt, HaltKind, Move, Start, World},
};
use txlab_syntax::{Language, Message};

/// One language's checker and platform. A build links only the dialects that it names.
#[derive(Clone, Copy)]
pub struct Dialect {
    language: Language,
    check: fn(&str, &Options) -> Vec<Finding>,
    start: Start,
}

pub const BSL: Dialect =
    Dialect { language: Language::Bsl, check: txlab_rules::check_bsl_with, start: txlab_sim::onec::start };
pub const PHP: Dialect =
    Dialect { language: Language::Php, check: txlab_rules::check_php_with, start: txlab_sim::bitrix::start };
pub const SQL: Dialect = Dialect { language: Language::Sql, check: check_sql, start: txlab_sim::sql::start };

/// SQL has no rules: a script is judged by what it does.
fn check_sql(_source: &str, _: &Options) -> Vec<Finding> {
    Vec::new()
}

#[derive(Clone, Copy)]
pub struct Engine {
    dialects: &'static [Dialect],
}

impl Engine {
    pub const FULL: Self = Self::new(&[BSL, PHP, SQL]);

    pub const fn new(dialects: &'static [Dialect]) -> Self {
        Self { dialects }
    }

    pub fn grade(&self, task: &Task, answer: &Answer) -> Verdict {
        match (task, answer) {
            (Task::Code(task), Answer::Code(program)) => kinds::code::grade(self, task, program),
            (Task::Order(task), Answer::Order(lines)) => kinds::order::grade(self, task, lines),
            (Task::Break(task), Answer::Break(moves)) => kinds::breaking::grade(self, task, moves),
            (Task::Predict(task), Answer::Predict(values)) => kinds::predict::grade(self, task, values),
            (Task::Review(task), Answer::Review(lines)) => kinds::review::grade(task, lines),
            (Task::Quiz(task), Answer::Quiz(options)) => kinds::quiz::grade(task, options),
            _ => Verdict::refusal(Message::new("grader-wrong-kind").with("kind", task.kind())),
        }
    }

    /// The easiest schedule that passes a `break`, if there is one.
    pub fn solve(&self, task: &crate::exercise::BreakTask) -> Result<Option<Vec<Move>>, Halt> {
        kinds::breaking::solve(self, task)
    }

    /// The checker's findings. A task applies its own rule settings.
    pub fn check(&self, language: Language, source: &str, task: Option<&Task>) -> Vec<Report> {
        match task {
            Some(Task::Code(task)) => kinds::code::findings(self, task, source),
            Some(Task::Order(task)) => kinds::code::findings(self, &task.code, source),
            _ => self.findings(language, source, &Options::default()),
        }
    }

    pub fn play(&self, setup: &Setup, moves: &[Move], finish: bool) -> Trace {
        match self.dialect(setup.language) {
            Ok(dialect) => play::trace(dialect.start, setup, moves, finish),
            Err(halt) => Trace { frames: Vec::new(), halt: Some(halt) },
        }
    }

    pub fn start(&self, setup: &Setup) -> Result<Box<dyn World>, Halt> {
        (self.dialect(setup.language)?.start)(setup)
    }

    pub(crate) fn findings(&self, language: Language, source: &str, options: &Options) -> Vec<Report> {
        self.dialect(language).map_or(Vec::new(), |dialect| locate(source, (dialect.check)(source, options)))
    }

    fn dialect(&self, language: Language) -> Result<&Dialect, Halt> {
        self.dialects.iter().find(|dialect| dialect.language == language).ok_or_else(|| Halt {
            kind: HaltKind::Setup,
            message: Message::new("grader-no-dialect").with("language", language.extension()),
            place: None,
        })
    }
}

impl From<HaltKind> for Outcome {
    fn from(kind: HaltKind) -> Self {
        match kind {
            HaltKind::Syntax => Self::Failed,
            HaltKind::Unsupported => Self::Unsupported,
            HaltKind::Budget => Self::OutOfBudget,
            HaltKind::Setup => Self::Broken,
        }
    }
}
