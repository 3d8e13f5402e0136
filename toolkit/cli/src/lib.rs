//! The commands that need no server: check, run, replay, grade and course.

mod check;
mod course;
mod grade;
mod help;
mod output;
mod replay;
mod run;

pub use help::parse;
pub use txlab_catalogue::Lang;

use std::process::ExitCode;

/// The options that every command takes.
#[derive(Debug, clap::Args)]
pub struct Global {
    /// Language of messages: ru or en
    #[arg(long, global = true, env = "TXLAB_LANG", default_value_t, display_order = 100)]
    pub lang: Lang,
}

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Find transaction defects in 1C and Bitrix code
    Check(check::Args),
    /// Play transaction schedules and print each with the simulator's own results
    Replay(replay::Args),
    /// Run a 1C module or a PHP script on the training base
    Run(run::Args),
    /// Grade an answer to an exercise
    Grade(grade::Args),
    /// Validate, list and start courses
    Course(course::Args),
}

/// The exit code of a command that could not do its work.
pub const COULD_NOT_RUN: u8 = 2;

/// Runs a command. Its failure is printed, and becomes [`COULD_NOT_RUN`].
pub fn run(command: Command, lang: Lang) -> ExitCode {
    let outcome = match command {
        Command::Check(args) => check::run(args, lang),
        Command::Replay(args) => replay::run(args, lang),
        Command::Run(args) => run::run(args, lang),
        Command::Grade(args) => grade::run(args, lang),
        Command::Course(args) => course::run(args, lang),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("{}: {error:#}", lang.text("cli-error"));
        ExitCode::from(COULD_NOT_RUN)
    })
}
