//! A machine whose program has stopped.

use std::rc::Rc;

use kerbo_engine::ScriptLoader;
use kerbo_engine::error::from_failure;
use kerbo_grammar::ast::File;
use kerbo_runtime::vm::machine::{Failure, Machine, Script};
use kerbo_runtime::vm::program::Program;
use kerbo_runtime::vm::stop::Reason;
use kerbo_runtime::vm::value::Value;

use crate::{Outcome, Refusal};

pub struct Finished {
    pub machine: Box<Machine>,
    /// `None` if the program ran to its end.
    pub failure: Option<Failure>,
    loader: Rc<ScriptLoader>,
}

impl Finished {
    pub fn reason(&self) -> Option<&Reason> {
        self.failure.as_ref().map(|failure| failure.stop.reason())
    }

    pub fn outcome(&self) -> Outcome {
        self.reason().map_or(Outcome::Ended, Outcome::of)
    }

    pub fn complaint(&self) -> String {
        let describe = |failure| describe_failure(&self.machine.program, failure);
        self.failure.as_ref().map(describe).unwrap_or_default()
    }

    #[deprecated(
        note = "unsound: the value dangles once more code has run; use `kerbo::Finished::evaluate`"
    )]
    pub fn evaluate(self, expression: &Script) -> Result<(Self, Value), Refusal> {
        let (finished, value) = self.current().evaluate(expression).map_err(Refusal::of)?;
        Ok((Self::of(finished), value))
    }

    pub fn run_line(self, script: &Script, syntax: &File) -> Result<Self, Refusal> {
        self.current()
            .run_line(script, syntax)
            .map(Self::of)
            .map_err(Refusal::of)
    }

    pub fn wait(self, seconds: f64) -> Result<Self, Refusal> {
        self.current()
            .wait(seconds)
            .map(Self::of)
            .map_err(Refusal::of)
    }

    pub(crate) fn of(finished: kerbo_run::Finished) -> Self {
        Self {
            machine: finished.machine,
            failure: finished.failure,
            loader: finished.loader,
        }
    }

    fn current(self) -> kerbo_run::Finished {
        kerbo_run::Finished {
            causes: Vec::new(),
            machine: self.machine,
            failure: self.failure,
            loader: self.loader,
            result_slot: None,
        }
    }
}

/// What to tell the player. It is empty for a stop that needs no words.
pub fn describe_failure(program: &Program, failure: &Failure) -> String {
    let error = from_failure(program, failure, None);
    let report = error.map(|error| error.report()).unwrap_or_default();
    match failure.stop.reason() {
        // Its text is already rendered, with its own places and labels.
        Reason::Compile { .. } => report.replacen("error: ", "", 1),
        _ => report,
    }
}
