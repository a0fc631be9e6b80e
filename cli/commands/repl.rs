//! `kerbo repl`.

use std::io::{self, IsTerminal};

use clap::Args;
use kerbo::Error;
use kerbo_cli_common::{RunArguments, Status, signals};
use kerbo_repl::ReplOptions;

use super::{hiding, jit};

/// Open a kOS terminal
#[derive(Args)]
#[command(mut_args(hiding(["summary", "telemetry", "telemetry_interval", "report", "profile", "until", "boot"])))]
pub struct Arguments {
    /// Let no game time pass at the prompt, as when the input is a pipe
    #[arg(long)]
    paused: bool,

    #[command(flatten)]
    run: RunArguments,
}

pub fn run(arguments: Arguments) -> Result<Status, Error> {
    if io::stdin().is_terminal() {
        signals::listen_for_ctrl_c();
    }
    kerbo_repl::run(&ReplOptions {
        paused: arguments.paused,
        run: arguments.run.options(),
        archive: arguments.run.archive,
        engines: &jit,
        interrupt: signals::interrupt(),
    })?;
    Ok(Status::Success)
}
