//! `txlab course`: the commands for authors.

mod answers;
mod create;
mod inspect;
mod trial;

use crate::output::stdout;
use anyhow::{anyhow, bail};
use clap::{Subcommand, ValueEnum};
use std::{
    io::Write,
    path::{Path, PathBuf},
    process::ExitCode,
};
use txlab_base::Message;
use txlab_catalogue::Lang;
use txlab_course::{Course, Files, Problem, Proof};

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Prove a course: starters fail, solutions pass, wrong answers fail for their reasons
    Check {
        /// A folder of tracks; the built-in course by default
        dir: Option<PathBuf>,
        /// Only what lies under this path in the course
        #[arg(long, value_name = "PATH")]
        only: Option<String>,
        /// Also list the solutions that take longest to grade
        #[arg(long)]
        timings: bool,
    },
    /// List the lessons and their exercises
    List {
        #[arg(long, value_enum, default_value_t)]
        format: Format,
        #[command(flatten)]
        lessons: Lessons,
    },
    /// Print the steps of an exercise's solution, or of a lesson's examples
    Show {
        id: String,
        #[command(flatten)]
        lessons: Lessons,
    },
    /// List the cases that the grader derives for an exercise
    Cases {
        id: String,
        #[command(flatten)]
        lessons: Lessons,
    },
    /// Grade files of labelled answers, and list those that are misjudged
    Trial {
        #[arg(required = true)]
        files: Vec<PathBuf>,
        #[command(flatten)]
        lessons: Lessons,
    },
    /// Print every known answer with its task and verdict, as JSON Lines
    Answers {
        #[command(flatten)]
        lessons: Lessons,
    },
    /// Start a course in a new folder, or a track, a lesson or an exercise inside what holds it
    New { dir: PathBuf },
    /// Write out the built-in course, to adapt it
    Export { dir: PathBuf },
}

#[derive(Debug, Clone, Copy, Default, PartialEq, ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Lessons {
    /// A folder of tracks to add to the built-in ones
    #[arg(long, env = "TXLAB_LESSONS", value_name = "DIR")]
    lessons: Option<PathBuf>,
}

impl Lessons {
    pub fn load(&self, lang: Lang) -> anyhow::Result<Course> {
        let own = self.lessons.as_deref().map(|dir| read(dir, lang)).transpose()?.unwrap_or_default();
        txlab_course::load(&txlab_course::overlay(txlab_course::built_in_files(), own)).map_err(|problems| {
            anyhow!(problems.iter().map(|problem| problem.say(lang)).collect::<Vec<_>>().join("\n"))
        })
    }
}

fn read(dir: &Path, lang: Lang) -> anyhow::Result<Files> {
    txlab_course::read_folder(dir).map_err(|problem| anyhow!(problem.say(lang)))
}

pub fn run(args: Args, lang: Lang) -> anyhow::Result<ExitCode> {
    match args.command {
        Command::Check { dir, only, timings } => return check(dir.as_deref(), only, timings, lang),
        Command::List { format, lessons } => inspect::list(&lessons.load(lang)?, format, lang)?,
        Command::Show { id, lessons } => inspect::show(&lessons.load(lang)?, &id, lang)?,
        Command::Cases { id, lessons } => inspect::cases(&lessons.load(lang)?, &id, lang)?,
        Command::Trial { files, lessons } => return trial::run(&lessons.load(lang)?, &files, lang),
        Command::Answers { lessons } => answers::print(&lessons.load(lang)?)?,
        Command::New { dir } => create::new(&dir, lang)?,
        Command::Export { dir } => create::export(&dir, lang)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn check(dir: Option<&Path>, only: Option<String>, timings: bool, lang: Lang) -> anyhow::Result<ExitCode> {
    let own = dir.map(|dir| read(dir, lang)).transpose()?;
    if let (Some(dir), Some(own)) = (dir, &own)
        && !own.keys().any(|path| path.to_lowercase().ends_with(".toml"))
    {
        bail!(lang.say(&Message::new("course-cli-no-tracks").with("path", dir.display().to_string())));
    }
    // A team's tracks are checked beside the built-in ones, as they are served, but only they are proved.
    let mut parts: Vec<String> = match (only, &own) {
        (Some(only), _) => vec![only.to_lowercase().replace('\\', "/")],
        (None, Some(own)) => own
            .keys()
            .filter_map(|path| Some(path.to_lowercase().split_inclusive('/').next()?.to_owned()))
            .collect(),
        (None, None) => vec![String::new()],
    };
    parts.dedup();
    let files = txlab_course::overlay(txlab_course::built_in_files(), own.unwrap_or_default());
    if let Some(part) =
        parts.iter().find(|part| !files.keys().any(|path| path.to_lowercase().starts_with(*part)))
    {
        bail!(lang.say(&Message::new("course-cli-nothing-under").with("path", part.as_str())));
    }
    let wanted = |path: &str| parts.iter().any(|part| format!("{path}/").starts_with(part));

    let problems: Vec<Problem> = match txlab_course::load(&files) {
        Err(problems) => problems,
        Ok(course) => {
            let mut proof = Proof::default();
            parts.iter().for_each(|part| proof.add(txlab_course::examine(&course, Some(part))));
            let Proof { problems, warnings, mutants } = proof;
            for warning in &warnings {
                let text = Message::new("course-cli-warning").with("text", warning.message.clone());
                print_problem(&Problem { message: text, ..warning.clone() }, dir, lang)?;
            }
            if mutants.made > 0 {
                let count = Message::new("course-cli-mutants").with("made", mutants.made);
                let count = count.with("rejected", mutants.rejected).with("harmless", mutants.harmless);
                writeln!(stdout(), "{}", lang.say(&count))?;
            }
            let exercises: Vec<_> =
                course.all_exercises().filter(|exercise| wanted(&exercise.path)).collect();
            if timings {
                answers::print_timings(&exercises, lang)?;
            }
            if problems.is_empty() {
                let lessons = course.lessons().filter(|lesson| wanted(&lesson.path)).count();
                writeln!(
                    stdout(),
                    "{}",
                    lang.say(
                        &Message::new("course-cli-sound")
                            .with("lessons", lessons)
                            .with("exercises", exercises.len())
                    )
                )?;
                return Ok(ExitCode::SUCCESS);
            }
            problems
        }
    };
    for problem in &problems {
        print_problem(problem, dir, lang)?;
    }
    writeln!(stdout(), "{}", lang.say(&Message::new("course-cli-unsound").with("count", problems.len())))?;
    Ok(ExitCode::FAILURE)
}

fn print_problem(problem: &Problem, dir: Option<&Path>, lang: Lang) -> std::io::Result<()> {
    let path = dir.map_or(problem.path.clone(), |dir| dir.join(&problem.path).display().to_string());
    writeln!(stdout(), "{}", Problem { path, ..problem.clone() }.say(lang).trim_end())
}
