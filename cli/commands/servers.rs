//! `kerbo lsp` and `kerbo dap`. Both get their options by way of the other commands' own lines, so
//! that the editor and the command cannot disagree.

use std::ffi::OsString;
use std::io::{self, BufReader};
use std::path::Path;

use clap::{Args, CommandFactory, FromArgMatches};
use kerbo::Error;
use kerbo_cli_common::Status;
use kerbo_dap::{Host, Plan};
use kerbo_lsp::Settings;

use super::{fmt, run};
use crate::{check, config};

/// Serve an editor as a language server, on standard input and output
#[derive(Args)]
pub struct LanguageServer {
    /// Many editors pass this
    #[arg(long, hide = true)]
    stdio: bool,
}

/// Serve an editor as a debug adapter, on standard input and output
#[derive(Args)]
pub struct DebugAdapter {}

/// `Cli` is the whole command line.
pub fn language_server<Cli: CommandFactory>() -> Result<Status, Error> {
    let read_settings = |file: &Path| settings::<Cli>(file).map_err(|error| error.to_string());
    let served = kerbo_lsp::serve(
        BufReader::new(io::stdin()),
        &mut io::stdout(),
        read_settings,
    );
    // The protocol asks for status 1 if the client leaves without a shutdown.
    Ok(if served.map_err(lost)? {
        Status::Success
    } else {
        Status::ScriptError
    })
}

pub fn debug_adapter<Cli: CommandFactory>() -> Result<Status, Error> {
    let host = Host {
        plan: plan::<Cli>,
        status: |error| Status::of(error) as u8,
    };
    kerbo_dap::serve(BufReader::new(io::stdin()), Box::new(io::stdout()), host).map_err(lost)?;
    Ok(Status::Success)
}

fn lost(error: io::Error) -> Error {
    Error::output(format!("cannot talk to the editor: {error}"))
}

/// The arguments of `kerbo COMMAND WORDS…`.
fn parse<Cli: CommandFactory, T: FromArgMatches>(
    command: &str,
    words: Vec<OsString>,
) -> Result<T, Error> {
    let line = ["kerbo".into(), command.into()].into_iter().chain(words);
    let mut matches = config::parse(Cli::command, line.collect())?;
    let (_, own) = matches.remove_subcommand().unwrap_or_default();
    T::from_arg_matches(&own).map_err(Error::input)
}

/// Those of a command on the folder of `config_file`.
fn settings<Cli: CommandFactory>(config_file: &Path) -> Result<Settings, Error> {
    let check: check::Arguments = parse::<Cli, _>("check", vec![config_file.into()])?;
    let fmt: fmt::Arguments = parse::<Cli, _>("fmt", vec![config_file.into()])?;
    Ok(Settings {
        check: check.options(),
        denied: check.denied(),
        archive: check.archive,
        style: fmt.style(),
    })
}

fn plan<Cli: CommandFactory>(
    program: &str,
    arguments: &[String],
    options: &[String],
) -> Result<Plan, Error> {
    let words = [options, &["--".to_owned(), program.to_owned()], arguments].concat();
    parse::<Cli, run::Arguments>("run", words.into_iter().map(Into::into).collect())?.plan()
}
