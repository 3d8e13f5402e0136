//! `txlab` without the server, which builds in a fraction of the time:
//! `cargo run -p txlab-cli --example quick -- check FILE`.

use std::process::ExitCode;

/// A course on database transactions for 1C and Bitrix developers
#[derive(clap::Parser)]
#[command(name = "txlab", version)]
struct Cli {
    #[command(flatten)]
    global: txlab_cli::Global,
    #[command(subcommand)]
    command: txlab_cli::Command,
}

fn main() -> ExitCode {
    let Cli { global, command } = txlab_cli::parse();
    txlab_cli::run(command, global.lang)
}
