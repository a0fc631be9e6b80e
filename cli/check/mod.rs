//! `kerbo check`.

mod fix;
mod output;

use std::path::PathBuf;

use clap::Args;
use clap::builder::PossibleValuesParser;
use kerbo::Error;
use kerbo_cli_common::Status;
use kerbo_engine::error::from_disk;
use kerbo_lint::check::{Denied, Options, check_paths};
use kerbo_run::say;
use output::{Format, Output};

/// Report errors and warnings without running
#[derive(Args)]
pub struct Arguments {
    /// Scripts, and folders to search for .ks files
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,

    /// First apply the fixes that are certain, and rename what clashes with a built-in
    #[arg(long)]
    fix: bool,

    /// How to report
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Where the other scripts are [default: as for `kerbo run`]
    #[arg(long, value_name = "DIR")]
    pub archive: Option<PathBuf>,

    /// Let scripts use the names of built-ins, as CONFIG:CLOBBERBUILTINS does
    #[arg(long)]
    clobber_builtins: bool,

    /// Leave out one kind of warning
    #[arg(long, value_name = "CODE", value_parser = codes())]
    allow: Vec<String>,

    /// Exit with status 1 if there is a warning of this kind
    #[arg(long, value_name = "CODE", value_parser = codes(), hide_possible_values = true)]
    deny: Vec<String>,

    /// Exempt one kind of warning from --deny-warnings
    #[arg(long, value_name = "CODE", value_parser = codes(), hide_possible_values = true)]
    warn: Vec<String>,

    /// Exit with status 1 if there is any warning
    #[arg(long)]
    deny_warnings: bool,
}

fn codes() -> PossibleValuesParser {
    PossibleValuesParser::new(kerbo_lint::code::ALL)
}

impl Arguments {
    pub fn options(&self) -> Options {
        Options {
            clobber_builtins: self.clobber_builtins,
            allow: self.allow.clone(),
        }
    }

    pub fn denied(&self) -> Denied {
        Denied {
            codes: self.deny.clone(),
            all: self.deny_warnings,
            spared: self.warn.clone(),
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<Status, Error> {
    let options = arguments.options();
    let mut fixes = Vec::new();
    if arguments.fix {
        fixes = fix::fix_paths(&arguments.paths, arguments.archive.as_deref(), &options)?;
    }
    let outcome =
        check_paths(&arguments.paths, arguments.archive.as_deref(), &options).map_err(from_disk)?;
    for folder in &outcome.oversized {
        let folder = folder.display();
        say(&format!(
            "note: {folder} is too large to read as an archive, so other scripts' names are not known"
        ));
    }
    let mut output = Output::new(arguments.format, arguments.denied());
    for file in outcome.files {
        match file {
            Ok(checked) => output.report(&checked)?,
            Err(error) => output.refuse(from_disk(error)),
        }
    }
    for line in &fixes {
        say(line);
    }
    Ok(output.finish())
}
