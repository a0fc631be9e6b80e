//! The `kerbo` command. Each subcommand has a module, which turns arguments into a call of the libraries.

mod build;
mod check;
mod help_files;
mod output;
mod run;
mod sweep;
mod vessel;

use std::process::ExitCode;
use std::rc::Rc;

use clap::{CommandFactory, Parser, Subcommand};
use kerbo_driver::{Engine, Refusal, Status};
use kerbo_native::Jit;
use kerbo_workbench::{repl, testing};

/// Check, compile and fly Kerboscript, the autopilot language of kOS
#[derive(Parser)]
#[command(name = "kerbo", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(Box<run::Arguments>),
    Build(build::Arguments),
    Check(check::Arguments),
    Test(Box<testing::Arguments>),
    Sweep(Box<sweep::Arguments>),
    Repl(Box<repl::Arguments>),
    Vessel(vessel::Arguments),
    Completions(help_files::Completions),
    Man(help_files::Manual),
}

/// The front end walks trees by recursion, and the deepest that it allows need more than a main thread has.
fn with_deep_stack(work: impl FnOnce() -> Result<Status, Refusal> + Send) -> Result<Status, Refusal> {
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(128 << 20).spawn_scoped(scope, work).map_err(Refusal::limit)?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn main() -> ExitCode {
    let jit = || Engine::Tiered(Rc::new(Jit::new(false)));
    let result: Result<Status, Refusal> = match Cli::parse().command {
        Command::Run(arguments) => run::run(*arguments),
        Command::Build(arguments) => with_deep_stack(|| build::run(arguments)),
        Command::Check(arguments) => with_deep_stack(|| check::run(&arguments)),
        Command::Test(arguments) => with_deep_stack(|| testing::run(&arguments, &jit)),
        Command::Sweep(arguments) => with_deep_stack(|| sweep::run(&arguments)),
        Command::Repl(arguments) => with_deep_stack(|| repl::run(&arguments, &jit)),
        Command::Vessel(arguments) => vessel::run(arguments),
        Command::Completions(arguments) => help_files::completions(arguments, Cli::command()),
        Command::Man(arguments) => help_files::manual(arguments, Cli::command()),
    };
    result.unwrap_or_else(Refusal::report).into()
}
