//! Holds a course against the engine: what must pass passes, and what must fail fails.

mod attack;
mod exercise;
mod texts;

pub use attack::{Attack, attacks};

use crate::{Course, Problem};
use rayon::prelude::*;
use txlab_catalogue::Lang;

/// The engine recurses as deep as the parsers allow, which needs more than a thread's default stack.
const STACK_BYTES: usize = 32 * 1024 * 1024;

/// Every mistake in a course, or in the part of it whose paths start with `only_under`.
pub fn prove(course: &Course, only_under: Option<&str>) -> Vec<Problem> {
    let prefix = only_under.unwrap_or_default().to_lowercase();
    // A folder is wanted both when it lies under the prefix and when the prefix lies in it.
    let wanted =
        |path: &str| path.to_lowercase().starts_with(&prefix) || prefix.starts_with(&format!("{path}/"));
    let mut problems: Vec<Problem> = course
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
        let of_texts = articles.par_iter().flat_map_iter(|(_, article)| texts::article(article));
        of_texts.chain(exercises.par_iter().flat_map_iter(|each| exercise::prove(each))).collect::<Vec<_>>()
    };
    problems.extend(match rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    });
    problems
        .sort_by_cached_key(|problem| (problem.path.clone(), problem.line, Lang::En.say(&problem.message)));
    problems.dedup();
    problems
}
