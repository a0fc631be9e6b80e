//! `kerbo check`.

mod output;

use std::path::PathBuf;

use clap::Args;
use clap::builder::PossibleValuesParser;
use kerbo::Error;
use kerbo_cli_common::Status;
use kerbo_engine::error::from_disk;
use kerbo_lint::check::{Options, check_paths};
use kerbo_run::say;
use output::{Format, Output};

/// Report errors and warnings without running
#[derive(Args)]
pub struct Arguments {
    /// Scripts, and folders to search for .ks files
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,

    /// How to report
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Where the other scripts are [default: as for `kerbo run`]
    #[arg(long, value_name = "DIR")]
    archive: Option<PathBuf>,

    /// Let scripts use the names of built-ins, as CONFIG:CLOBBERBUILTINS does
    #[arg(long)]
    clobber_builtins: bool,

    /// Leave out one kind of warning
    #[arg(long, value_name = "CODE", value_parser = PossibleValuesParser::new(kerbo_lint::code::ALL))]
    allow: Vec<String>,

    /// Exit with status 1 if there is any warning
    #[arg(long)]
    deny_warnings: bool,
}

pub fn run(arguments: &Arguments) -> Result<Status, Error> {
    let options = Options {
        clobber_builtins: arguments.clobber_builtins,
        allow: arguments.allow.clone(),
    };
    let outcome =
        check_paths(&arguments.paths, arguments.archive.as_deref(), &options).map_err(from_disk)?;
    for folder in &outcome.oversized {
        let folder = folder.display();
        say(&format!(
            "note: {folder} is too large to read as an archive, so other scripts' names are not known"
        ));
    }
    let mut output = Output::new(arguments.format, arguments.deny_warnings);
    for file in outcome.files {
        match file {
            Ok(checked) => output.report(&checked)?,
            Err(error) => output.refuse(from_disk(error)),
        }
    }
    Ok(output.finish())
}
