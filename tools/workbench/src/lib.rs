//! A player's tools around runs: tests, sweeps and the terminal.
//!
//! Each is built on the driver's `Launch`, so a script flies here exactly as under `kerbo run`. Engines are handed
//! in, which keeps Cranelift out of this crate.

mod pool;
pub mod repl;
pub mod sweep;
pub mod testing;
mod unattended;

use std::io::{ErrorKind, Write};

use kerbo_driver::{Engine, Refusal, RunOptions};
pub use pool::deep_stack_thread;

/// Makes the engine of one run, on the thread of that run.
pub type Engines<'a> = &'a (dyn Fn() -> Engine + Sync);

/// Writes a line to standard output.
fn show(line: &str) -> Result<(), Refusal> {
    writeln!(std::io::stdout(), "{line}").map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Refusal::interrupted(),
        _ => Refusal::usage(format!("cannot write the output: {error}")),
    })
}

/// "1 run", "2 runs".
fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Refuses the options that record one whole run, which `command` does not make.
fn refuse_records(options: &RunOptions, command: &str) -> Result<(), Refusal> {
    let records = [
        ("--summary", options.flight.summary.is_some()),
        ("--telemetry", options.flight.telemetry.is_some()),
        ("--report", options.report.is_some()),
        ("--profile", options.profile),
    ];
    match records.into_iter().find(|&(_, is_given)| is_given) {
        Some((option, _)) => Err(Refusal::usage(format!(
            "`kerbo {command}` does not take {option}; use `kerbo run`"
        ))),
        None => Ok(()),
    }
}

/// Takes the run options that a command refuses out of its help.
fn hiding<const N: usize>(names: [&'static str; N]) -> impl FnMut(clap::Arg) -> clap::Arg {
    move |argument| {
        if names.contains(&argument.get_id().as_str()) {
            argument.hide(true)
        } else {
            argument
        }
    }
}
