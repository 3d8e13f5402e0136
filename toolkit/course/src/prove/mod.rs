//! Holds a course against the engine: what must pass passes, and what must fail fails.

mod attack;
mod exercise;
mod mutate;
mod spoil;
mod texts;

pub use attack::{Attack, attacks};
pub use mutate::mutants;

use crate::{Course, Problem, STACK_BYTES};
use rayon::prelude::*;
use txlab_catalogue::Lang;
use txlab_grader::Engine;

/// What proving a course has found.
#[derive(Debug, Default)]
pub struct Proof {
    pub problems: Vec<Problem>,
    /// Derived cases that were dropped, and mutants that pass an exercise with no derived cases.
    pub warnings: Vec<Problem>,
    pub mutants: MutantCount,
}

/// The spoiled solutions that were graded.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct MutantCount {
    pub made: usize,
    pub rejected: usize,
    /// They pass, and their exercises name them in `harmless`.
    pub harmless: usize,
}

impl Proof {
    pub fn add(&mut self, other: Self) {
        self.problems.extend(other.problems);
        self.warnings.extend(other.warnings);
        self.mutants.made += other.mutants.made;
        self.mutants.rejected += other.mutants.rejected;
        self.mutants.harmless += other.mutants.harmless;
    }
}

/// Every mistake in a course, or in the part of it whose paths start with `only_under`.
pub fn prove(course: &Course, only_under: Option<&str>) -> Vec<Problem> {
    run(course, only_under, false).problems
}

/// As [`prove`], but it also does the work that can only lead to warnings.
pub fn examine(course: &Course, only_under: Option<&str>) -> Proof {
    run(course, only_under, true)
}

fn run(course: &Course, only_under: Option<&str>, warns: bool) -> Proof {
    let prefix = only_under.unwrap_or_default().to_lowercase();
    // A folder is wanted both when it lies under the prefix and when the prefix lies in it.
    let wanted =
        |path: &str| path.to_lowercase().starts_with(&prefix) || prefix.starts_with(&format!("{path}/"));
    let problems: Vec<Problem> = course
        .remarks
        .iter()
        .cloned()
        .chain(texts::completeness(course))
        .filter(|problem| wanted(&problem.path))
        .collect();

    let exercises: Vec<_> = course.all_exercises().filter(|exercise| wanted(&exercise.path)).collect();
    let lessons = course.lessons().flat_map(|lesson| {
        lesson.article.iter().map(|(lang, text)| (format!("{}/{lang}.md", lesson.path), text))
    });
    let pages = course
        .pages
        .iter()
        .flat_map(|(id, page)| page.iter().map(move |(lang, text)| (format!("pages/{id}.{lang}.md"), text)));
    let articles: Vec<_> = lessons.chain(pages).filter(|(path, _)| wanted(path)).collect();
    let work = || {
        let of_texts = articles
            .par_iter()
            .map(|(_, article)| Proof { problems: texts::article(article), ..Proof::default() });
        let of_exercises = exercises
            .par_iter()
            .map_init(|| Engine::FULL.cached(), |engine, each| exercise::prove(engine, each, warns));
        of_texts.chain(of_exercises).collect::<Vec<_>>()
    };
    let parts = match rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    };
    let mut proof = Proof { problems, ..Proof::default() };
    parts.into_iter().for_each(|part| proof.add(part));
    for list in [&mut proof.problems, &mut proof.warnings] {
        list.sort_by_cached_key(|problem| {
            (problem.path.clone(), problem.line, Lang::En.say(&problem.message))
        });
        list.dedup();
    }
    proof
}
