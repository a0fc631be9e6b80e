//! The `kerbo` command: arguments in, a call of the library or of a tool out.

mod check;
mod commands;
mod output;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use kerbo_cli_common::{report, signals};
use kerbo_run::batch::on_deep_stack;

use self::commands::{bench, build, help_files, pack, repl, run, runtime, sweep, test, vessel};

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
    Pack(pack::Arguments),
    Test(Box<test::Arguments>),
    Sweep(Box<sweep::Arguments>),
    Bench(Box<bench::Arguments>),
    Repl(Box<repl::Arguments>),
    Vessel(vessel::Arguments),
    Runtime(runtime::Arguments),
    Completions(help_files::Completions),
    Man(help_files::Manual),
}

fn main() -> ExitCode {
    signals::survive_failed_writes();
    let result = match Cli::parse().command {
        Command::Run(arguments) => run::run(*arguments),
        Command::Build(arguments) => build::run(arguments),
        Command::Check(arguments) => on_deep_stack(|| check::run(&arguments)),
        Command::Pack(arguments) => on_deep_stack(|| pack::run(&arguments)),
        Command::Test(arguments) => on_deep_stack(|| test::run(*arguments)),
        Command::Sweep(arguments) => on_deep_stack(|| sweep::run(*arguments)),
        Command::Bench(arguments) => bench::run(*arguments),
        Command::Repl(arguments) => on_deep_stack(|| repl::run(*arguments)),
        Command::Vessel(arguments) => vessel::run(arguments),
        Command::Runtime(arguments) => runtime::run(arguments),
        Command::Completions(arguments) => help_files::completions(arguments, Cli::command()),
        Command::Man(arguments) => help_files::manual(arguments, Cli::command()),
    };
    result.unwrap_or_else(|error| report(&error)).into()
}
