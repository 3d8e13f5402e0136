//! A loaded course. Prose is Markdown; the server renders it.

use std::collections::BTreeMap;
use txlab_base::Message;
use txlab_catalogue::Lang;
use txlab_explore::{setup::Setup, world::Move};
use txlab_grader::{
    Engine,
    exercise::{Answer, Task},
};

/// A value in at least one language.
#[derive(Debug, Clone, PartialEq)]
pub struct Localized<T> {
    first: (Lang, T),
    second: Option<(Lang, T)>,
}

impl<T> Localized<T> {
    /// `None` when there are no values.
    pub fn new(values: impl IntoIterator<Item = (Lang, T)>) -> Option<Self> {
        let mut values = values.into_iter();
        Some(Self { first: values.next()?, second: values.next() })
    }

    /// The value in this language, or else in the one that there is.
    pub fn get(&self, lang: Lang) -> &T {
        self.entry(lang).1
    }

    /// As [`get`](Self::get), with the language that was found.
    pub fn entry(&self, lang: Lang) -> (Lang, &T) {
        self.iter().find(|(other, _)| *other == lang).unwrap_or((self.first.0, &self.first.1))
    }

    pub fn iter(&self) -> impl Iterator<Item = (Lang, &T)> {
        std::iter::once(&self.first).chain(&self.second).map(|(lang, value)| (*lang, value))
    }
}

/// A course's files by their path from its root, with `/` between folders.
pub type Files = BTreeMap<String, Vec<u8>>;

/// A mistake in a course.
#[derive(Debug, Clone, PartialEq)]
pub struct Problem {
    pub path: String,
    pub line: u32,
    /// What is wrong, and how to cure it.
    pub message: Message,
}

#[derive(Debug, Clone, Default)]
pub struct Course {
    pub tracks: Vec<Track>,
    pub glossary: Vec<Term>,
    pub errors: Vec<KnownError>,
    /// Clauses of the official texts, and other topics that lessons cover.
    pub topics: Vec<Topic>,
    /// Standalone pages by id, such as `cheat-sheet`.
    pub pages: BTreeMap<String, Localized<Article>>,
    /// Mistakes that do not stop it from being served, such as a missing translation.
    pub(crate) remarks: Vec<Problem>,
}

#[derive(Debug, Clone)]
pub struct Track {
    pub id: String,
    /// Its folder in the course.
    pub path: String,
    pub title: Localized<String>,
    pub summary: Localized<String>,
    pub lessons: Vec<Lesson>,
    pub exam: Option<Exam>,
    pub(crate) strict: bool,
}

/// A track's final test. Its pool appears in no lesson.
#[derive(Debug, Clone)]
pub struct Exam {
    /// How many exercises one sitting draws.
    pub draw: usize,
    /// How many of them must pass.
    pub pass: usize,
    pub pool: Vec<Exercise>,
}

#[derive(Debug, Clone)]
pub struct Lesson {
    pub id: String,
    pub path: String,
    pub track: String,
    pub minutes: u32,
    pub covers: Vec<String>,
    pub article: Localized<Article>,
    /// In the order in which the text places them.
    pub exercises: Vec<Exercise>,
}

#[derive(Debug, Clone)]
pub struct Article {
    pub title: String,
    /// The first paragraph.
    pub lead: String,
    /// Everything after the title, the lead included.
    pub parts: Vec<Part>,
}

#[derive(Debug, Clone)]
pub enum Part {
    Markdown(String),
    /// An exercise's id.
    Exercise(String),
    Example(Box<Example>),
    /// Examples drawn side by side.
    Comparison(Vec<Example>),
}

/// Code that runs in place.
#[derive(Debug, Clone, serde::Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Example {
    pub title: String,
    pub setup: Setup,
    /// The sources to show, clients' code included, by name. The first can be edited.
    pub shown: Vec<String>,
    /// Played first; then each client runs to its end, in order.
    pub moves: Vec<Move>,
    #[serde(skip)]
    pub(crate) claim: Claim,
}

/// What the text says of an example, and where.
#[derive(Debug, Clone)]
pub(crate) struct Claim {
    pub path: String,
    pub line: u32,
    pub expect: String,
    pub probes: Vec<txlab_grader::exercise::Probe>,
}

#[derive(Debug, Clone)]
pub struct Exercise {
    pub id: String,
    pub path: String,
    /// A hash of everything that decides its verdicts.
    pub version: String,
    pub covers: Vec<String>,
    /// For a `break`: the exercise in which the same code is then fixed.
    pub leads_to: Option<String>,
    pub editions: Localized<Edition>,
    /// Attacks whose result the author calls a right answer.
    pub(crate) harmless: Vec<String>,
}

/// An exercise in one language, code included.
#[derive(Debug, Clone)]
pub struct Edition {
    pub title: String,
    pub statement: String,
    pub hints: Vec<String>,
    pub explanation: String,
    pub task: Task,
    /// `None` where the simulator finds it: see `Edition::solution`.
    pub written_solution: Option<Answer>,
    /// Other answers that must pass or fail.
    pub samples: Vec<Sample>,
}

#[derive(Debug, Clone)]
pub struct Sample {
    pub path: String,
    pub answer: Answer,
    /// The goal or rule that it must fail; `None` for a right answer.
    pub fails: Option<String>,
}

#[derive(Debug, Clone)]
pub struct Term {
    pub id: String,
    pub name: Localized<String>,
    pub definition: Localized<String>,
    pub lesson: Option<String>,
}

/// An entry of "I got this error".
#[derive(Debug, Clone)]
pub struct KnownError {
    pub id: String,
    /// `1C`, `Bitrix`, `InnoDB` or `PostgreSQL`.
    pub platform: String,
    pub text: Localized<String>,
    /// Other wordings and codes by which it is found.
    pub aliases: Vec<String>,
    pub causes: Vec<Cause>,
}

#[derive(Debug, Clone)]
pub struct Cause {
    pub text: Localized<String>,
    pub lesson: Option<String>,
    pub rules: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct Topic {
    pub id: String,
    pub title: Localized<String>,
    /// The official page.
    pub url: Option<String>,
}

impl Course {
    pub fn lessons(&self) -> impl Iterator<Item = &Lesson> {
        self.tracks.iter().flat_map(|track| &track.lessons)
    }

    pub fn lesson(&self, id: &str) -> Option<&Lesson> {
        self.lessons().find(|lesson| lesson.id == id)
    }

    /// Every exercise, the final tests' pools included.
    pub fn all_exercises(&self) -> impl Iterator<Item = &Exercise> {
        self.tracks.iter().flat_map(Track::exercises)
    }

    /// An exercise of a lesson, with that lesson. Final tests are not searched.
    pub fn exercise(&self, id: &str) -> Option<(&Lesson, &Exercise)> {
        self.lessons().find_map(|lesson| Some((lesson, lesson.exercises.iter().find(|each| each.id == id)?)))
    }
}

impl Lesson {
    pub fn url(&self) -> String {
        format!("/lessons/{}", self.id)
    }
}

impl Exercise {
    pub fn kind(&self) -> &'static str {
        self.editions.get(Lang::default()).task.kind()
    }
}

impl Track {
    /// The lessons' exercises, then the final test's.
    pub fn exercises(&self) -> impl Iterator<Item = &Exercise> {
        let pool = self.exam.iter().flat_map(|exam| &exam.pool);
        self.lessons.iter().flat_map(|lesson| &lesson.exercises).chain(pool)
    }
}

impl Article {
    pub fn examples(&self) -> impl Iterator<Item = &Example> {
        self.parts.iter().flat_map(|part| match part {
            Part::Example(example) => std::slice::from_ref(example.as_ref()),
            Part::Comparison(examples) => examples,
            Part::Markdown(_) | Part::Exercise(_) => &[],
        })
    }
}

impl Edition {
    /// The reference answer. For a `break` this explores the scenario, so it is not instant.
    pub fn solution(&self) -> Option<Answer> {
        match &self.task {
            Task::Break(task) => Engine::FULL.solve(task).ok()?.map(Answer::Break),
            _ => self.written_solution.clone(),
        }
    }
}

impl Problem {
    pub fn new(path: impl Into<String>, line: u32, message: Message) -> Self {
        Self { path: path.into(), line, message }
    }

    /// `path:line: message`.
    pub fn say(&self, lang: Lang) -> String {
        format!("{}:{}: {}", self.path, self.line, lang.say(&self.message))
    }
}
