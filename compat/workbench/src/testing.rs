//! `kerbo test`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use kerbo_cli_common::signals;
use kerbo_driver::{Refusal, RunOptions, Status, output_file};
use kerbo_run::batch::Batch;
use kerbo_testing::{TestOptions, Tests};

use crate::{Engines, after_error, hiding};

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
    options: RunOptions,
}

pub fn run(arguments: &Arguments, engines: Engines) -> Result<Status, Refusal> {
    let options = TestOptions {
        paths: arguments.paths.clone(),
        filters: arguments.filter.clone(),
        show_output: arguments.show_output,
        junit: arguments.junit.clone(),
        lcov: arguments.lcov.clone(),
        run: arguments.options.current(),
        archive: arguments.options.archive.clone(),
    };
    let tests = Tests::find(options).map_err(Refusal::of)?;
    signals::listen();
    let batch = Batch {
        engines: &|| engines().into(),
        interrupt: signals::interrupt(),
        jobs: arguments.jobs,
    };
    match tests.run(&batch) {
        Ok(true) => Ok(Status::Success),
        Ok(false) => Ok(Status::ScriptError),
        Err(error) => after_error(error),
    }
}
