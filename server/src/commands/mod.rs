//! The command line.

mod serve;

use crate::config::Config;
use clap::{Parser, Subcommand};
use std::process::ExitCode;

#[derive(Parser)]
#[command(name = "txlab", version, about)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Serve the site; this is also what happens with no command
    Serve(Box<Config>),
}

pub fn main() -> ExitCode {
    let serve_by_default = || Command::Serve(Config::parse_from(["txlab"]).into());
    match Arguments::parse().command.unwrap_or_else(serve_by_default) {
        Command::Serve(config) => run(serve::serve(*config)),
    }
}

fn run(command: impl Future<Output = anyhow::Result<()>>) -> ExitCode {
    let runtime = tokio::runtime::Runtime::new().map_err(anyhow::Error::from);
    match runtime.and_then(|runtime| runtime.block_on(command)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("txlab: {error:#}");
            ExitCode::from(2)
        }
    }
}
