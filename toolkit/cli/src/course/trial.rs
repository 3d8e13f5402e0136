//! `txlab course trial`: how many labelled answers the graders misjudge.

use crate::output::stdout;
use anyhow::{Context, anyhow};
use std::{io::Write, path::PathBuf, process::ExitCode};
use txlab_base::Message;
use txlab_catalogue::Lang;
use txlab_course::{Course, Problem, trial};
use txlab_grader::Engine;

pub(super) fn run(course: &Course, files: &[PathBuf], lang: Lang) -> anyhow::Result<ExitCode> {
    let (engine, mut out) = (Engine::FULL.cached(), stdout());
    // Wrong answers, then right ones.
    let (mut graded, mut misjudged) = ([0_usize; 2], [0_usize; 2]);
    for file in files {
        let path = file.display().to_string();
        let bytes = std::fs::read(file).with_context(|| path.clone())?;
        let text = txlab_course::clean_text(&bytes).map_err(|message| Problem::new(&path, 1, message));
        for answer in
            text.and_then(|text| trial::read(&path, &text)).map_err(|problem| anyhow!(problem.say(lang)))?
        {
            let at = |message| Problem::new(&path, answer.line, message).say(lang);
            let unknown =
                || anyhow!(at(Message::new("course-cli-unknown-id").with("id", answer.exercise.as_str())));
            let exercise =
                course.all_exercises().find(|each| each.id == answer.exercise).ok_or_else(unknown)?;
            let verdict = crate::grade::grade(&engine, exercise, &answer.program, lang)
                .with_context(|| format!("{path}:{}", answer.line))?;
            graded[usize::from(answer.is_right)] += 1;
            if verdict.passed != answer.is_right {
                misjudged[usize::from(answer.is_right)] += 1;
                let key = if answer.is_right { "course-trial-rejected" } else { "course-trial-accepted" };
                let message =
                    Message::new(key).with("id", answer.exercise.as_str()).with("name", answer.name.as_str());
                writeln!(out, "{}", at(message.with("reasons", verdict.reasons().join(", "))))?;
            }
        }
    }
    let summary =
        Message::new("course-trial-summary").with("accepted", misjudged[0]).with("wrong", graded[0]);
    writeln!(out, "{}", lang.say(&summary.with("rejected", misjudged[1]).with("right", graded[1])))?;
    Ok(if misjudged == [0, 0] { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
