//! The `kerbo` command: arguments in, a call of the library or of a tool out.

mod check;
mod commands;
mod config;
mod output;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use kerbo_cli_common::{report, signals};
use kerbo_run::batch::on_deep_stack;

use self::commands::{
    bench, build, fmt, help_files, pack, repl, run, runtime, servers, sweep, test, vessel,
};
use self::config::Refusal;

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

    /// Read no kerbo.toml
    #[arg(long, global = true, display_order = 900)]
    no_config: bool,
}

#[derive(Subcommand)]
enum Command {
    Run(Box<run::Arguments>),
    Build(build::Arguments),
    Check(check::Arguments),
    Fmt(fmt::Arguments),
    Pack(pack::Arguments),
    Test(Box<test::Arguments>),
    Sweep(Box<sweep::Arguments>),
    Bench(Box<bench::Arguments>),
    Repl(Box<repl::Arguments>),
    Vessel(vessel::Arguments),
    Runtime(runtime::Arguments),
    Lsp(servers::LanguageServer),
    Dap(servers::DebugAdapter),
    Completions(help_files::Completions),
    Man(help_files::Manual),
}

fn main() -> ExitCode {
    signals::survive_failed_writes();
    let mut matches = match config::parse(Cli::command, std::env::args_os().collect()) {
        Ok(matches) => matches,
        Err(Refusal::Line(error)) => error.exit(),
        Err(Refusal::File(error)) => return report(&error).into(),
    };
    let cli = Cli::from_arg_matches_mut(&mut matches).unwrap_or_else(|error| error.exit());
    let result = match cli.command {
        Command::Run(arguments) => run::run(*arguments),
        Command::Build(arguments) => build::run(arguments),
        Command::Check(arguments) => on_deep_stack(|| check::run(&arguments)),
        Command::Fmt(arguments) => on_deep_stack(|| fmt::run(&arguments)),
        Command::Pack(arguments) => on_deep_stack(|| pack::run(&arguments)),
        Command::Test(arguments) => on_deep_stack(|| test::run(*arguments)),
        Command::Sweep(arguments) => on_deep_stack(|| sweep::run(*arguments)),
        Command::Bench(arguments) => bench::run(*arguments),
        Command::Repl(arguments) => on_deep_stack(|| repl::run(*arguments)),
        Command::Vessel(arguments) => vessel::run(arguments),
        Command::Runtime(arguments) => runtime::run(arguments),
        Command::Lsp(_) => on_deep_stack(servers::language_server::<Cli>),
        Command::Dap(_) => on_deep_stack(servers::debug_adapter::<Cli>),
        Command::Completions(arguments) => help_files::completions(arguments, Cli::command()),
        Command::Man(arguments) => help_files::manual(arguments, Cli::command()),
    };
    result.unwrap_or_else(|error| report(&error)).into()
}
