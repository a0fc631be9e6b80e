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
use kerbo_driver::{Engine, Refusal, Status, signals};
use kerbo_native::Jit;
use kerbo_workbench::{deep_stack_thread, repl, testing};

const EXIT_STATUSES: &str = "\
Exit status:
  0    The program ended, or --until came true
  1    The script has an error, or a test failed
  2    The call is wrong, or an input, an output or a tool cannot be used
  3    A limit was reached: game time, memory or the size of an input
  4    The vessel was destroyed
  130  Ctrl-C, or the reader of the output went away";

/// Check, compile and fly Kerboscript, the autopilot language of kOS
#[derive(Parser)]
#[command(name = "kerbo", version, after_long_help = EXIT_STATUSES)]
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

/// For the commands that compile outside a script's own stack.
fn with_deep_stack(
    work: impl FnOnce() -> Result<Status, Refusal> + Send,
) -> Result<Status, Refusal> {
    std::thread::scope(|scope| {
        let thread = deep_stack_thread(scope, work)?;
        thread
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn main() -> ExitCode {
    signals::survive_failed_writes();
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
