//! A course's known answers, graded natively: the browser tests hold the WASM against these.

use crate::output::stdout;
use rayon::prelude::*;
use serde_json::json;
use std::{io::Write, time::Instant};
use txlab_catalogue::Lang;
use txlab_course::{Course, Edition, Exercise};
use txlab_grader::{
    Engine,
    exercise::{Answer, Task},
};

const TIMINGS_SHOWN: usize = 15;

pub(super) fn print(course: &Course) -> anyhow::Result<()> {
    let lessons = course
        .lessons()
        .flat_map(|lesson| lesson.exercises.iter().map(|exercise| (Some(lesson.url()), exercise)));
    let exams = course
        .tracks
        .iter()
        .flat_map(|track| &track.exam)
        .flat_map(|exam| &exam.pool)
        .map(|exercise| (None, exercise));
    let mut known = Vec::new();
    for (url, exercise) in lessons.chain(exams) {
        for (lang, edition) in exercise.editions.iter() {
            known.extend(
                answers(exercise, edition)
                    .into_iter()
                    .map(|answer| (url.clone(), exercise, lang, edition, answer)),
            );
        }
    }
    let lines: Vec<String> = known
        .par_iter()
        .map_init(|| Engine::FULL.cached(), |engine, (url, exercise, lang, edition, (path, solution, answer))| {
            let verdict = engine.grade(&edition.task, answer);
            json!({"exercise": exercise.id, "url": url, "lang": lang, "path": path, "solution": solution, "task": edition.task, "answer": answer, "verdict": verdict})
                .to_string()
        })
        .collect();
    let mut out = stdout();
    Ok(lines.iter().try_for_each(|line| writeln!(out, "{line}"))?)
}

/// Each answer's path, and whether it is the solution.
fn answers(exercise: &Exercise, edition: &Edition) -> Vec<(String, bool, Answer)> {
    let solution = edition.solution().map(|answer| (format!("{}/solution", exercise.path), true, answer));
    let starter = match &edition.task {
        Task::Code(task) => {
            Some((format!("{}/starter", exercise.path), false, Answer::Code(task.stage.program.text.clone())))
        }
        _ => None,
    };
    let samples = edition.samples.iter().map(|sample| (sample.path.clone(), false, sample.answer.clone()));
    solution.into_iter().chain(starter).chain(samples).collect()
}

pub(super) fn print_timings(exercises: &[&Exercise], lang: Lang) -> anyhow::Result<()> {
    let mut timings = Vec::new();
    for exercise in exercises {
        let edition = exercise.editions.get(lang);
        if let Some(solution) = edition.solution() {
            let start = Instant::now();
            let survived = Engine::FULL.grade(&edition.task, &solution).survived.unwrap_or_default();
            timings.push((start.elapsed(), &exercise.id, survived));
        }
    }
    timings.sort_by_key(|(time, ..)| std::cmp::Reverse(*time));
    for (time, id, survived) in timings.into_iter().take(TIMINGS_SHOWN) {
        writeln!(
            stdout(),
            "{:6} ms  {id}  {}",
            time.as_millis(),
            crate::grade::say_survived(survived, lang)
        )?;
    }
    Ok(())
}
