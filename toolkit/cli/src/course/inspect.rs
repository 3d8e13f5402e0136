//! `course list` and `course show`.

use super::Format;
use crate::grade::{print_steps, print_verdict};
use crate::output::stdout;
use anyhow::bail;
use serde_json::json;
use std::io::Write;
use txlab_base::Message;
use txlab_catalogue::Lang;
use txlab_course::{Course, Lesson};
use txlab_grader::{Engine, exercise::Answer};

pub(super) fn list(course: &Course, format: Format, lang: Lang) -> anyhow::Result<()> {
    let mut out = stdout();
    if format == Format::Json {
        let lessons: Vec<_> = course.lessons().map(|lesson| describe(lesson, lang)).collect();
        return Ok(writeln!(out, "{}", serde_json::to_string_pretty(&lessons)?)?);
    }
    for track in &course.tracks {
        writeln!(out, "{}", track.title.get(lang))?;
        for lesson in &track.lessons {
            writeln!(out, "  {}  {}", lesson.id, lesson.article.get(lang).title)?;
            for exercise in &lesson.exercises {
                writeln!(
                    out,
                    "    {:8}{}  {}",
                    exercise.kind(),
                    exercise.id,
                    exercise.editions.get(lang).title
                )?;
            }
        }
    }
    Ok(())
}

fn describe(lesson: &Lesson, lang: Lang) -> serde_json::Value {
    let exercises: Vec<_> =
        lesson.exercises.iter().map(|exercise| json!({"id": exercise.id, "kind": exercise.kind()})).collect();
    json!({
        "id": lesson.id,
        "url": lesson.url(),
        "track": lesson.track,
        "title": lesson.article.get(lang).title,
        "languages": lesson.article.iter().map(|(lang, _)| lang).collect::<Vec<_>>(),
        "covers": lesson.covers,
        "exercises": exercises,
    })
}

pub(super) fn show(course: &Course, id: &str, lang: Lang) -> anyhow::Result<()> {
    let mut out = stdout();
    if let Some(exercise) = course.all_exercises().find(|exercise| exercise.id == id) {
        let edition = exercise.editions.get(lang);
        let verdict =
            Engine::FULL.grade(&edition.task, &edition.solution().unwrap_or(Answer::Break(Vec::new())));
        print_verdict(&mut out, &verdict, lang)?;
        if let Some(run) = &verdict.run {
            print_steps(&mut out, &run.setup, &run.moves, true, lang)?;
        }
        return Ok(());
    }
    let Some(article) = course.lesson(id).map(|lesson| &lesson.article).or(course.pages.get(id)) else {
        bail!(lang.say(&Message::new("course-cli-unknown-id").with("id", id)));
    };
    for (number, example) in (1..).zip(article.get(lang).examples()) {
        write!(out, "\n# {number} {}", example.title)?;
        print_steps(&mut out, &example.setup, &example.moves, true, lang)?;
    }
    Ok(())
}

pub(super) fn cases(course: &Course, id: &str, lang: Lang) -> anyhow::Result<()> {
    let Some(exercise) = course.all_exercises().find(|exercise| exercise.id == id) else {
        bail!(lang.say(&Message::new("course-cli-unknown-id").with("id", id)));
    };
    let Some(suite) = exercise.editions.get(lang).task.code().and_then(|code| code.derived.as_deref()) else {
        bail!(lang.say(&Message::new("course-cli-no-cases").with("id", id)));
    };
    let mut out = stdout();
    for (number, case) in (1..).zip(&suite.cases) {
        let heading = Message::new("course-cli-case")
            .with("title", case.title.as_str())
            .with("failures", u32::from(case.failures))
            .with("conflicts", u32::from(case.expected.conflicts))
            .with("endings", case.expected.outcomes.len());
        writeln!(out, "{number}. {}", lang.say(&heading))?;
        for line in case.quoted_calls().chain(case.given.iter().cloned()) {
            writeln!(out, "    {line}")?;
        }
    }
    Ok(())
}
