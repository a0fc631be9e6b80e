//! A machine whose program has stopped: how that went, and more code for it, such as a terminal's next line.

use std::rc::Rc;

use kerbo_grammar::ast::File;
use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::machine::{Failure, Machine, Script};
use kerbo_runtime::vm::program::Slot;
use kerbo_runtime::vm::stop::{self, Reason};
use kerbo_runtime::vm::value::Value;

use crate::program::run_task;
use crate::{Outcome, Refusal, Status, describe_failure};
use kerbo_engine::ScriptLoader;

pub struct Finished {
    pub machine: Box<Machine>,
    /// `None` if the program ran to its end.
    pub failure: Option<Failure>,
    loader: Rc<ScriptLoader>,
}

impl Finished {
    /// Writes out what the script has left in buffers, which can fail too.
    pub(crate) fn new(
        mut machine: Box<Machine>,
        result: Result<(), Failure>,
        loader: Rc<ScriptLoader>,
    ) -> Self {
        let closed = machine.computer.finish().map_err(Failure::from);
        Self {
            machine,
            failure: result.and(closed).err(),
            loader,
        }
    }

    pub fn reason(&self) -> Option<&Reason> {
        self.failure.as_ref().map(|failure| failure.stop.reason())
    }

    pub fn outcome(&self) -> Outcome {
        self.reason().map_or(Outcome::Ended, Outcome::of)
    }

    pub(crate) fn status(&self) -> Status {
        if matches!(self.reason(), Some(Reason::Output(_))) {
            Status::Usage
        } else {
            self.outcome().status()
        }
    }

    /// What went wrong, in words. Empty if nothing did.
    pub fn complaint(&self) -> String {
        self.failure
            .as_ref()
            .map(|failure| describe_failure(&self.machine.program, failure))
            .unwrap_or_default()
    }
}

/// Each of these replaces the failure with its own.
impl Finished {
    /// Works out an expression, off the clock. The value is absent if that fails, and lasts until more code runs.
    pub fn evaluate(mut self, expression: &Script) -> Result<(Self, Value), Refusal> {
        let result = self.machine.program.slot(Slot::Hidden);
        let function = self.loader.load_expression(&mut self.machine, expression);
        let finished = self.call(function, move |machine, function| {
            let value = machine.call_unclocked(function);
            machine.context().slot(result).set(value);
        })?;
        let value = if finished.failure.is_none() {
            finished.machine.context().slot(result).get()
        } else {
            Value::ABSENT
        };
        Ok((finished, value))
    }

    /// Runs `syntax`, whose text is `script`, and leaves its triggers armed.
    ///
    /// It may define any function anew, and the files that it runs are read afresh, so that edits take effect.
    pub fn run_line(mut self, script: &Script, syntax: &File) -> Result<Self, Refusal> {
        self.machine.forget_files();
        let body = self.loader.load_line(&mut self.machine, script, syntax);
        self.call(body, |machine, body| {
            machine.call(body, &[]);
        })
    }

    /// Lets game time pass, with the triggers and locked controls at work.
    pub fn wait(self, seconds: f64) -> Result<Self, Refusal> {
        self.go_on(move |machine| machine.sleep(seconds))
    }

    fn call(
        self,
        function: stop::Result<Delegate>,
        call: impl FnOnce(&mut Machine, Delegate) + 'static,
    ) -> Result<Self, Refusal> {
        self.go_on(move |machine| function.map(|function| call(machine, function)))
    }

    fn go_on(
        mut self,
        program: impl FnOnce(&mut Machine) -> stop::Result<()> + 'static,
    ) -> Result<Self, Refusal> {
        if self.failure.is_some() {
            self.machine.recover();
        }
        let (machine, result) = run_task(self.machine, program)?;
        Ok(Self::new(machine, result, self.loader))
    }
}
