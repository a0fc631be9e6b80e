//! `kerbo test`: each `test_…` function of each `*_test.ks` file, in a world of its own.

mod assertions;
mod case;
mod coverage;
mod junit;
mod suite;

use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use case::Verdict;
use clap::Args;
use coverage::Coverage;
use kerbo_driver::{Refusal, RunOptions, Status, is_interrupted, output_file};
use suite::Suite;

use crate::{Engines, counted, hiding, pool, refuse_records, show, unattended};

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
    refuse_records(&arguments.options, "test")?;
    let suites = suite::find(&arguments.paths, &arguments.options)?;
    let cases: Vec<_> = suites.iter().flat_map(|suite| suite.cases(&arguments.filter)).collect();
    if cases.is_empty() {
        return Err(nothing_to_run(&suites));
    }
    suites.iter().try_for_each(|suite| unattended::rehearse(&suite.entry, &suite.options))?;
    // A bad path is found before the tests rather than after them.
    [&arguments.junit, &arguments.lcov].into_iter().flatten().try_for_each(|path| write(path, ""))?;

    let (mut verdicts, mut coverage) = (Vec::new(), Coverage::default());
    let run_case = |number| cases[number as usize].run(engines(), arguments.lcov.is_some());
    pool::run_in_order(cases.len() as u64, arguments.jobs, run_case, |result| {
        let Some((verdict, covered)) = result? else { return Ok(()) };
        show(&describe(&verdict, arguments.show_output))?;
        coverage.add(covered);
        verdicts.push(verdict);
        Ok(())
    })?;

    let failures = verdicts.iter().filter(|verdict| verdict.problem.is_some()).count();
    let left_out = suites.iter().map(|suite| suite.cases(&[]).count()).sum::<usize>() - cases.len();
    let counts = [(left_out, "filtered out"), (cases.len() - verdicts.len(), "interrupted")];
    let others: String =
        counts.iter().filter(|(count, _)| *count > 0).map(|(count, how)| format!(", {count} {how}")).collect();
    arguments.junit.iter().try_for_each(|path| write(path, &junit::document(&verdicts)))?;
    arguments.lcov.iter().try_for_each(|path| write(path, &coverage.lcov()))?;
    show(&format!("\n{} passed, {failures} failed{others}.", verdicts.len() - failures))?;
    arguments.lcov.iter().try_for_each(|_| show(&coverage.summary()))?;
    Ok(match (is_interrupted(), failures) {
        (true, _) => Status::Interrupted,
        (false, 0) => Status::Success,
        (false, _) => Status::ScriptError,
    })
}

/// An error, so that a mistyped path or filter cannot pass for success.
fn nothing_to_run(suites: &[Suite]) -> Refusal {
    Refusal::usage(match suites.iter().map(|suite| suite.cases(&[]).count() as u64).sum() {
        0 => "there are no tests: a test is a function named test_… in a file named …_test.ks".to_owned(),
        count => format!("the filter matches none of the {}", counted(count, "test")),
    })
}

fn describe(verdict: &Verdict, shows_output: bool) -> String {
    let mut lines = vec![format!("{} {}", if verdict.problem.is_some() { "FAIL" } else { "ok  " }, verdict.title())];
    if shows_output || verdict.problem.is_some() {
        lines.extend(verdict.output.lines().map(|line| format!("     > {line}")));
    }
    lines.extend(verdict.problem.iter().flat_map(|problem| problem.details.lines()).map(|line| format!("     {line}")));
    lines.join("\n")
}

fn write(path: &Path, text: &str) -> Result<(), Refusal> {
    fs::write(path, text).map_err(|error| Refusal::unwritable(path, error))
}
