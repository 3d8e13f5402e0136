//! The command line.

mod backup;
mod recover;
mod serve;

use crate::{config::Config, workers::STACK_BYTES};
use clap::{Parser, Subcommand};
use std::process::ExitCode;
use txlab_cli::COULD_NOT_RUN;

#[derive(Parser)]
#[command(name = "txlab", version, about)]
struct Arguments {
    #[command(flatten)]
    global: txlab_cli::Global,

    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Serve the site; this is also what happens with no command
    Serve(Box<Config>),
    #[command(flatten)]
    Offline(txlab_cli::Command),
    /// Copy the database to a new file; safe while the site is served
    Backup(backup::Arguments),
    /// Replace the database with a backup; the server must be stopped
    Restore(backup::Arguments),
    /// Print a link that sets a new password for an account
    Recover(recover::Arguments),
}

pub fn main() -> ExitCode {
    let Arguments { global, command } = txlab_cli::parse();
    let outcome = match command.unwrap_or_else(|| Command::Serve(Config::parse_from(["txlab"]).into())) {
        Command::Serve(config) => block_on(serve::serve(*config)),
        Command::Offline(command) => on_a_deep_stack(move || txlab_cli::run(command, global.lang)),
        Command::Backup(arguments) => block_on(backup::backup(arguments)),
        Command::Restore(arguments) => block_on(backup::restore(arguments)),
        Command::Recover(arguments) => block_on(recover::recover(arguments)),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("txlab: {error:#}");
        ExitCode::from(COULD_NOT_RUN)
    })
}

fn block_on(command: impl Future<Output = anyhow::Result<()>>) -> anyhow::Result<ExitCode> {
    tokio::runtime::Runtime::new()?.block_on(command).map(|()| ExitCode::SUCCESS)
}

/// The main thread's stack is whatever the system gives, which on Windows is 1 MB.
fn on_a_deep_stack(command: impl FnOnce() -> ExitCode + Send + 'static) -> anyhow::Result<ExitCode> {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(command)?;
    Ok(thread.join().unwrap_or(ExitCode::from(COULD_NOT_RUN)))
}
