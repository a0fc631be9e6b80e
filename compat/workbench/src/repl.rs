//! `kerbo repl`.

use std::io::{self, IsTerminal};

use clap::Args;
use kerbo_cli_common::signals;
use kerbo_driver::{Refusal, RunOptions, Status};
use kerbo_repl::ReplOptions;

use crate::{Engines, hiding};

/// Open a kOS terminal
#[derive(Args)]
#[command(mut_args(hiding(["summary", "telemetry", "telemetry_interval", "report", "profile", "until", "boot"])))]
pub struct Arguments {
    /// Let no game time pass at the prompt, as when the input is a pipe
    #[arg(long)]
    paused: bool,

    #[command(flatten)]
    options: RunOptions,
}

pub fn run(arguments: &Arguments, engines: Engines) -> Result<Status, Refusal> {
    if io::stdin().is_terminal() {
        signals::listen_for_ctrl_c();
    }
    let options = ReplOptions {
        paused: arguments.paused,
        archive: arguments.options.archive.clone(),
        run: arguments.options.current(),
        engines: &|| engines().into(),
        interrupt: signals::interrupt(),
    };
    kerbo_repl::run(&options).map_err(Refusal::of)?;
    Ok(Status::Success)
}
