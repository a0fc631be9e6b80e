//! The `kerbo` command. Each subcommand has a module, which turns arguments into a call of the libraries.

mod check;
mod run;
mod vessel;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use kerbo_driver::{Refusal, Status};

/// Check, compile and fly Kerboscript, the autopilot language of kOS
#[derive(Parser)]
#[command(name = "kerbo", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Arguments),
    Check(check::Arguments),
    Vessel(vessel::Arguments),
}

fn main() -> ExitCode {
    let result: Result<Status, Refusal> = match Cli::parse().command {
        Command::Run(arguments) => run::run(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::Vessel(arguments) => vessel::run(arguments),
    };
    result.unwrap_or_else(Refusal::report).into()
}
