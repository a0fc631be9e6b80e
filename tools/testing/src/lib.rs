//! `kerbo test`: each `test_…` function of each `*_test.ks` file, in a world of its own.

mod assertions;
mod case;
mod coverage;
mod junit;
mod suite;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use kerbo_engine::Error;
use kerbo_run::batch::{self, Batch};
use kerbo_run::{Options, WholeFile, counted, refuse_overlap, show};

use self::case::{Case, TestResult};
use self::coverage::Coverage;
use self::suite::Suite;

#[derive(Clone, Default)]
pub struct TestOptions {
    /// Test files, and folders to search for them.
    pub paths: Vec<PathBuf>,
    /// Unless there are none, a test runs only if its `FILE::NAME` holds one of these.
    pub filters: Vec<String>,
    /// Shows what passing tests print, too.
    pub show_output: bool,
    pub junit: Option<PathBuf>,
    pub lcov: Option<PathBuf>,
    pub archive: Option<PathBuf>,
    pub run: Options,
}

/// The tests that were found. Nothing has been run or written yet.
pub struct Tests {
    options: TestOptions,
    suites: Vec<Suite>,
}

impl Tests {
    pub fn find(options: TestOptions) -> Result<Self, Error> {
        batch::refuse_records(&options.run, "test")?;
        let suites = suite::find(&options.paths, options.archive.as_deref(), &options.run)?;
        let tests = Self { options, suites };
        if tests.chosen().is_empty() {
            return Err(nothing_to_run(&tests.suites));
        }
        dry_run(&tests.suites)?;
        refuse_overlap(
            [&tests.options.junit, &tests.options.lcov],
            tests
                .suites
                .iter()
                .map(|suite| Path::new(&suite.entry.script.name)),
        )?;
        Ok(tests)
    }

    /// Runs the tests, shows their results on standard output, and tells whether none failed.
    pub fn run(&self, batch: &Batch) -> Result<bool, Error> {
        let claim = |path: &Option<PathBuf>| path.as_deref().map(WholeFile::claim).transpose();
        let junit = claim(&self.options.junit)?;
        let lcov = claim(&self.options.lcov)?;

        let cases = self.chosen();
        let mut results = Vec::new();
        let mut coverage = Coverage::default();
        let run_case = |number| cases[number as usize].run(batch, lcov.is_some());
        let ran = batch.run_in_order(cases.len() as u64, run_case, |ran| {
            let Some((result, covered)) = ran? else {
                return Ok(());
            };
            let description = describe(&result, self.options.show_output);
            coverage.add(covered);
            results.push(result);
            show(&description)
        });
        if results.is_empty() {
            // A command that could do nothing leaves the older results as they were.
            ran.clone()?;
        }

        let mut closing = vec![tally(&results, cases.len(), test_count(&self.suites))];
        closing.extend(lcov.is_some().then(|| coverage.summary()));
        let junit = junit.map_or(Ok(()), |file| file.write(junit::document(&results)));
        let lcov = lcov.map_or(Ok(()), |file| file.write(coverage.lcov()));
        Error::all([ran.and_then(|()| show(&closing.join("\n"))), junit, lcov])?;
        if batch.is_interrupted() {
            return Err(Error::interrupted());
        }
        Ok(results.iter().all(|result| result.problem.is_none()))
    }

    fn chosen(&self) -> Vec<Case<'_>> {
        Case::all(&self.suites, &self.options.filters)
    }
}

/// Once for each scenario, since suites differ in no other option.
fn dry_run(suites: &[Suite]) -> Result<(), Error> {
    let mut scenarios = HashSet::new();
    let mut distinct = suites
        .iter()
        .filter(|suite| scenarios.insert(&suite.options.flight.scenario));
    distinct.try_for_each(|suite| batch::dry_run(&suite.entry, &suite.options))
}

fn test_count(suites: &[Suite]) -> usize {
    Case::all(suites, &[]).len()
}

/// `chosen` of `all` the tests passed the filters.
fn tally(results: &[TestResult], chosen: usize, all: usize) -> String {
    let failures = results
        .iter()
        .filter(|result| result.problem.is_some())
        .count();
    let mut tally = format!("\n{} passed, {failures} failed", results.len() - failures);
    for (count, how) in [
        (all - chosen, "filtered out"),
        (chosen - results.len(), "interrupted"),
    ] {
        if count > 0 {
            tally += &format!(", {count} {how}");
        }
    }
    tally + "."
}

/// An error, so that a mistyped path or filter cannot pass for success.
fn nothing_to_run(suites: &[Suite]) -> Error {
    Error::input(match test_count(suites) as u64 {
        0 => "there are no tests: a test is a function named test_… in a file named …_test.ks"
            .to_owned(),
        count => format!("the filter matches none of the {}", counted(count, "test")),
    })
}

fn describe(result: &TestResult, shows_output: bool) -> String {
    let mut lines = vec![format!(
        "{} {}",
        if result.problem.is_some() {
            "FAIL"
        } else {
            "ok  "
        },
        result.title()
    )];
    if shows_output || result.problem.is_some() {
        lines.extend(result.output.lines().map(|line| format!("     > {line}")));
    }
    lines.extend(
        result
            .problem
            .iter()
            .flat_map(|problem| problem.details.lines())
            .map(|line| format!("     {line}")),
    );
    lines.join("\n")
}
