//! The engine's entry point, and the languages that it can be built with.

use crate::{
    exercise::{Answer, BreakTask, CodeTask, Task},
    kinds,
    report::{Report, locate},
    verdict::{Outcome, Verdict},
};
use txlab_base::{Language, Message};
use txlab_explore::{
    Cache, play,
    setup::Setup,
    trace::Trace,
    world::{Halt, HaltKind, Move, World},
};
use txlab_rules::{Finding, Options};

type StartWith = fn(&Setup, &Cache) -> Result<Box<dyn World>, Halt>;

/// One language's checker and platform. A build links only the languages that it names.
#[derive(Clone, Copy)]
pub struct LanguageSupport {
    language: Language,
    check: fn(&str, &Options) -> Vec<Finding>,
    start: StartWith,
}

pub const BSL: LanguageSupport = LanguageSupport {
    language: Language::Bsl,
    check: txlab_rules::check_bsl_with,
    start: txlab_onec::start_with,
};
pub const PHP: LanguageSupport = LanguageSupport {
    language: Language::Php,
    check: txlab_rules::check_php_with,
    start: txlab_bitrix::start_with,
};
pub const SQL: LanguageSupport =
    LanguageSupport { language: Language::Sql, check: check_sql, start: txlab_sql::start_with };

/// SQL has no rules: a script is judged by what it does.
fn check_sql(_source: &str, _: &Options) -> Vec<Finding> {
    Vec::new()
}

/// Each call starts with an empty cache. For many calls on one thread, [`Engine::cached`] is quicker.
#[derive(Clone, Copy)]
pub struct Engine {
    languages: &'static [LanguageSupport],
}

impl Engine {
    pub const FULL: Self = Self::new(&[BSL, PHP, SQL]);

    pub const fn new(languages: &'static [LanguageSupport]) -> Self {
        Self { languages }
    }

    pub fn cached(self) -> CachedEngine {
        CachedEngine { languages: self.languages, cache: Cache::default() }
    }

    pub fn grade(&self, task: &Task, answer: &Answer) -> Verdict {
        self.cached().grade(task, answer)
    }

    pub fn solve(&self, task: &BreakTask) -> Result<Option<Vec<Move>>, Halt> {
        self.cached().solve(task)
    }

    pub fn check(&self, language: Language, source: &str, task: Option<&Task>) -> Vec<Report> {
        self.cached().check(language, source, task)
    }

    pub fn play(&self, setup: &Setup, moves: &[Move], finish: bool) -> Trace {
        self.cached().play(setup, moves, finish)
    }

    pub fn start(&self, setup: &Setup) -> Result<Box<dyn World>, Halt> {
        self.cached().start(setup)
    }

    pub fn handle(&self, request: &str) -> String {
        self.cached().handle(request)
    }
}

/// An engine that keeps the last base, sources and framework that it compiled. It stays on its thread.
pub struct CachedEngine {
    languages: &'static [LanguageSupport],
    cache: Cache,
}

impl CachedEngine {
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

    /// Whether a program would pass. It stops at the first failure, so it is quicker than [`Self::grade`].
    pub fn passes(&self, task: &CodeTask, program: &str) -> bool {
        kinds::code::passes(self, task, program)
    }

    /// The easiest schedule that passes a `break`, if there is one.
    pub fn solve(&self, task: &BreakTask) -> Result<Option<Vec<Move>>, Halt> {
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
        play::trace(|setup| self.start(setup), setup, moves, finish)
    }

    pub fn start(&self, setup: &Setup) -> Result<Box<dyn World>, Halt> {
        (self.support(setup.language)?.start)(setup, &self.cache)
    }

    pub(crate) fn findings(&self, language: Language, source: &str, options: &Options) -> Vec<Report> {
        self.support(language).map_or(Vec::new(), |support| locate(source, (support.check)(source, options)))
    }

    fn support(&self, language: Language) -> Result<&LanguageSupport, Halt> {
        self.languages.iter().find(|support| support.language == language).ok_or_else(|| Halt {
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
