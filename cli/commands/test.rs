//! `kerbo test`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use kerbo::Error;
use kerbo_cli_common::{RunArguments, Status, signals};
use kerbo_run::batch::Batch;
use kerbo_run::output_file;
use kerbo_testing::{TestOptions, Tests};

use super::{hiding, jit};

/// Run the test_… functions of *_test.ks files, each in a fresh world
#[derive(Args)]
#[command(mut_args(hiding(["summary", "telemetry", "telemetry_interval", "report", "profile", "read_only"])))]
pub struct Arguments {
    /// Test files, and folders to search for them
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    /// Run only the tests with this text in their FILE::NAME; several filters add up
    #[arg(short = 'k', long, value_name = "TEXT")]
    filter: Vec<String>,

    /// Show what passing tests print, too
    #[arg(long)]
    show_output: bool,

    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE.xml", value_parser = output_file)]
    junit: Option<PathBuf>,

    /// Write the line coverage of the scripts under test as LCOV
    #[arg(long, visible_alias = "coverage", value_name = "FILE.info", value_parser = output_file)]
    lcov: Option<PathBuf>,

    /// How many tests run at once [default: one for each core]
    #[arg(short, long, visible_alias = "threads", value_name = "N")]
    jobs: Option<NonZeroUsize>,

    #[command(flatten)]
    run: RunArguments,
}

pub fn run(arguments: Arguments) -> Result<Status, Error> {
    let tests = Tests::find(TestOptions {
        paths: arguments.paths,
        filters: arguments.filter,
        show_output: arguments.show_output,
        junit: arguments.junit,
        lcov: arguments.lcov,
        run: arguments.run.options(),
        archive: arguments.run.archive,
    })?;
    signals::listen();
    let all_passed = tests.run(&Batch {
        engines: &jit,
        interrupt: signals::interrupt(),
        jobs: arguments.jobs,
    })?;
    Ok(if all_passed {
        Status::Success
    } else {
        Status::ScriptError
    })
}
