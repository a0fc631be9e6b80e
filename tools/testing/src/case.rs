//! Runs one test: its file's body, then its function.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, Write};
use std::rc::Rc;
use std::time::{Duration, Instant};

use kerbo_engine::Error;
use kerbo_ir::lower::Probes;
use kerbo_run::batch::Batch;
use kerbo_run::{Finished, Launch, Outcome};
use kerbo_runtime::vm::program::Site;

use super::assertions;
use super::coverage::Coverage;
use super::suite::{Suite, Test};

/// Of a test that prints more, the end is kept.
const MOST_OUTPUT_BYTES: usize = 16 << 10;

/// A global that shows that the test's function has returned, and so has made all its assertions.
const RETURNED: &str = "_the_test_has_returned";

pub struct Case<'a> {
    pub suite: &'a Suite,
    /// Or the errors of a file that does not compile.
    pub test: Result<&'a Test, &'a str>,
}

pub struct TestResult {
    pub file: String,
    pub name: String,
    pub line: u32,
    pub duration: Duration,
    pub output: String,
    /// `None` if it passed.
    pub problem: Option<Problem>,
}

pub struct Problem {
    pub is_assertion: bool,
    pub details: String,
}

impl TestResult {
    pub fn title(&self) -> String {
        format!("{}::{}", self.file, self.name)
    }
}

impl<'a> Case<'a> {
    /// A file that does not compile is one failing case. No filter hides it, since the names of
    /// its tests are not known.
    pub fn all(suites: &'a [Suite], filters: &[String]) -> Vec<Self> {
        let mut cases = Vec::new();
        for suite in suites {
            let is_chosen = |test: &&Test| {
                let title = format!("{}::{}", suite.entry.script.name, test.name).to_lowercase();
                filters.is_empty() || filters.iter().any(|it| title.contains(&it.to_lowercase()))
            };
            match &suite.tests {
                Ok(tests) => {
                    let chosen = tests.iter().filter(is_chosen);
                    cases.extend(chosen.map(|test| Self {
                        suite,
                        test: Ok(test),
                    }));
                }
                Err(errors) => cases.push(Self {
                    suite,
                    test: Err(errors),
                }),
            }
        }
        cases
    }

    /// `None` if an interruption cut it short.
    pub fn run(
        &self,
        batch: &Batch,
        measures_coverage: bool,
    ) -> Result<Option<(TestResult, Coverage)>, Error> {
        let start = Instant::now();
        let output = Tail::default();
        let result = |name: &str, line, problem| TestResult {
            file: self.suite.entry.script.name.clone(),
            name: name.to_owned(),
            line,
            duration: start.elapsed(),
            output: output.text(),
            problem,
        };
        let test = match self.test {
            Ok(test) => test,
            Err(errors) => {
                let problem = Problem {
                    is_assertion: false,
                    details: errors.to_owned(),
                };
                return Ok(Some((
                    result("(compile)", 1, Some(problem)),
                    Coverage::default(),
                )));
            }
        };

        // A call from the file's own body reaches a local function too, and leaves the body's
        // triggers armed.
        let mut entry = self.suite.entry.clone();
        entry.script.text += &format!("\n{}(). global {RETURNED} is true.", test.name);
        let launch = batch.launch(
            entry,
            self.suite.options.clone(),
            output.clone(),
            assertions::install,
        );
        let mut finished = Launch {
            probes: measures_coverage.then_some(Probes::Passes),
            ..launch
        }
        .execute()?;
        let problem = match finished.outcome() {
            Outcome::Interrupted => return Ok(None),
            Outcome::Ended | Outcome::Until
                if finished
                    .machine
                    .global_names()
                    .iter()
                    .any(|it| it == RETURNED) =>
            {
                None
            }
            Outcome::Ended | Outcome::Until => Some(cut_short(finished.outcome())),
            _ => Some(self.problem(&mut finished)),
        };
        Ok(Some((
            result(&test.name, test.line, problem),
            Coverage::of(&finished.machine),
        )))
    }

    fn problem(&self, finished: &mut Finished) -> Problem {
        let script = &self.suite.entry.script;
        let program = &finished.machine.program;
        let is_added_call = |site: &mut Site| {
            site.start as usize > script.text.len()
                && program.file(program.routine(site.routine).file).name == script.name
        };
        if let Some(failure) = &mut finished.failure {
            failure.stack.pop_if(is_added_call);
        }
        Problem {
            is_assertion: assertions::has_failed(&finished.machine),
            details: finished.complaint(),
        }
    }
}

fn cut_short(outcome: Outcome) -> Problem {
    let cause = if outcome == Outcome::Until {
        "--until"
    } else {
        "SHUTDOWN or REBOOT"
    };
    Problem {
        is_assertion: false,
        details: format!("error: {cause} ended the run before the test had finished"),
    }
}

/// The last of what is written to it, and whether there was more.
#[derive(Clone, Default)]
struct Tail(Rc<RefCell<(VecDeque<u8>, bool)>>);

impl Tail {
    fn text(&self) -> String {
        let (bytes, is_cut) = &mut *self.0.borrow_mut();
        format!(
            "{}{}",
            if *is_cut { "…" } else { "" },
            String::from_utf8_lossy(bytes.make_contiguous())
        )
    }
}

impl Write for Tail {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        let (bytes, is_cut) = &mut *self.0.borrow_mut();
        bytes.extend(more);
        *is_cut |= bytes.len() > MOST_OUTPUT_BYTES;
        bytes.drain(..bytes.len().saturating_sub(MOST_OUTPUT_BYTES));
        Ok(more.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
