//! `kerbo test`: each `test_…` function of each `*_test.ks` file, in a world of its own.

mod assertions;
mod case;
mod coverage;
mod junit;
mod suite;

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use case::Verdict;
use clap::Args;
use coverage::Coverage;
use kerbo_driver::{Refusal, RunOptions, Status, WholeFile, output_file, refuse_overlap, signals};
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
    let cases: Vec<_> = suites
        .iter()
        .flat_map(|suite| suite.cases(&arguments.filter))
        .collect();
    if cases.is_empty() {
        return Err(nothing_to_run(&suites));
    }
    rehearse(&suites)?;
    refuse_overlap(
        [&arguments.junit, &arguments.lcov],
        suites
            .iter()
            .map(|suite| Path::new(&suite.entry.script.name)),
    )?;
    signals::listen();
    let junit = arguments
        .junit
        .as_deref()
        .map(WholeFile::claim)
        .transpose()?;
    let lcov = arguments
        .lcov
        .as_deref()
        .map(WholeFile::claim)
        .transpose()?;

    let (mut verdicts, mut coverage) = (Vec::new(), Coverage::default());
    let run_case = |number| cases[number as usize].run(engines(), lcov.is_some());
    let ran = pool::run_in_order(cases.len() as u64, arguments.jobs, run_case, |result| {
        let Some((verdict, covered)) = result? else {
            return Ok(());
        };
        let description = describe(&verdict, arguments.show_output);
        coverage.add(covered);
        verdicts.push(verdict);
        show(&description)
    });

    if verdicts.is_empty()
        && let Err(refusal) = ran
    {
        return Err(refusal);
    }

    let mut closing = vec![tally(&verdicts, cases.len(), test_count(&suites))];
    closing.extend(lcov.is_some().then(|| coverage.summary()));
    let junit = junit.map_or(Ok(()), |file| file.write(junit::document(&verdicts)));
    let lcov = lcov.map_or(Ok(()), |file| file.write(coverage.lcov()));
    Refusal::all([ran.and_then(|()| show(&closing.join("\n"))), junit, lcov])?;
    Ok(
        match (
            signals::is_interrupted(),
            verdicts.iter().any(|verdict| verdict.problem.is_some()),
        ) {
            (true, _) => Status::Interrupted,
            (false, true) => Status::ScriptError,
            (false, false) => Status::Success,
        },
    )
}

/// Once for each scenario, since suites differ in no other option.
fn rehearse(suites: &[Suite]) -> Result<(), Refusal> {
    let mut scenarios = HashSet::new();
    let mut distinct = suites
        .iter()
        .filter(|suite| scenarios.insert(&suite.options.flight.scenario));
    distinct.try_for_each(|suite| unattended::rehearse(&suite.entry, &suite.options))
}

fn test_count(suites: &[Suite]) -> usize {
    suites.iter().map(|suite| suite.cases(&[]).count()).sum()
}

/// `chosen` of `all` the tests passed the filters.
fn tally(verdicts: &[Verdict], chosen: usize, all: usize) -> String {
    let failures = verdicts
        .iter()
        .filter(|verdict| verdict.problem.is_some())
        .count();
    let mut tally = format!("\n{} passed, {failures} failed", verdicts.len() - failures);
    for (count, how) in [
        (all - chosen, "filtered out"),
        (chosen - verdicts.len(), "interrupted"),
    ] {
        if count > 0 {
            tally += &format!(", {count} {how}");
        }
    }
    tally + "."
}

/// An error, so that a mistyped path or filter cannot pass for success.
fn nothing_to_run(suites: &[Suite]) -> Refusal {
    Refusal::usage(match test_count(suites) as u64 {
        0 => "there are no tests: a test is a function named test_… in a file named …_test.ks"
            .to_owned(),
        count => format!("the filter matches none of the {}", counted(count, "test")),
    })
}

fn describe(verdict: &Verdict, shows_output: bool) -> String {
    let mut lines = vec![format!(
        "{} {}",
        if verdict.problem.is_some() {
            "FAIL"
        } else {
            "ok  "
        },
        verdict.title()
    )];
    if shows_output || verdict.problem.is_some() {
        lines.extend(verdict.output.lines().map(|line| format!("     > {line}")));
    }
    lines.extend(
        verdict
            .problem
            .iter()
            .flat_map(|problem| problem.details.lines())
            .map(|line| format!("     {line}")),
    );
    lines.join("\n")
}
