//! A machine whose program has stopped: how that went, and more code for it to run.

use std::rc::Rc;

use kerbo_engine::{Error, ScriptLoader};
use kerbo_grammar::ast::File;
use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::machine::{Failure, Machine, Script};
use kerbo_runtime::vm::program::{Slot, SlotId};
use kerbo_runtime::vm::stop::{self, Reason};
use kerbo_runtime::vm::value::Value;

use crate::task::{Stopped, run_task};
use crate::{Outcome, causes, outcome_of};

pub struct Finished {
    pub machine: Box<Machine>,
    /// `None` if the program ran to its end.
    pub failure: Option<Failure>,
    /// Facts that may explain the failure.
    pub causes: Vec<String>,
    pub loader: Rc<ScriptLoader>,
    /// The slot that holds what the last code gave, once there has been any.
    pub result_slot: Option<SlotId>,
}

impl Finished {
    /// Writes out what the script has left in buffers, which can fail too.
    pub(crate) fn new(stopped: Stopped, loader: Rc<ScriptLoader>) -> Self {
        let Stopped {
            mut machine,
            result,
        } = stopped;
        let closed = machine.computer.finish().map_err(Failure::from);
        let failure = result.and(closed).err();
        let causes = failure.as_ref().map(|it| causes::of(&mut machine, it));
        Self {
            machine,
            failure,
            causes: causes.unwrap_or_default(),
            loader,
            result_slot: None,
        }
    }

    pub fn reason(&self) -> Option<&Reason> {
        self.failure.as_ref().map(|failure| failure.stop.reason())
    }

    pub fn outcome(&self) -> Outcome {
        outcome_of(self.reason())
    }

    /// `None` if the outcome is a success.
    pub fn error(&self) -> Option<Error> {
        let error = self
            .loader
            .error_of(&self.machine.program, self.failure.as_ref()?)?;
        Some(error.with_notes(self.causes.iter().cloned()))
    }

    /// What went wrong, in words. It is empty if nothing did.
    pub fn complaint(&self) -> String {
        self.error().map(|error| error.report()).unwrap_or_default()
    }
}

/// Each of these replaces the failure with its own. A value that one returns is absent if the code
/// failed, and lasts until more code runs.
impl Finished {
    /// Works out an expression, off the clock.
    pub fn evaluate(self, expression: &Script) -> Result<(Self, Value), Error> {
        let loader = self.loader.clone();
        let expression = expression.clone();
        self.compute(
            move |machine| loader.load_expression(machine, &expression),
            Machine::call_unclocked,
        )
    }

    /// Calls the delegate that `prepare` gives, on the clock.
    pub fn call(
        self,
        prepare: impl FnOnce(&mut Machine) -> stop::Result<Delegate> + 'static,
    ) -> Result<(Self, Value), Error> {
        self.compute(prepare, |machine, function| machine.call(function, &[]))
    }

    /// Runs `syntax`, whose text is `script`, and leaves its triggers armed.
    ///
    /// It may define any function anew, and the files that it runs are read afresh, so that edits
    /// take effect.
    pub fn run_line(mut self, script: &Script, syntax: &File) -> Result<Self, Error> {
        self.machine.forget_files();
        let body = self.loader.load_line(&mut self.machine, script, syntax);
        Ok(self.call(|_| body)?.0)
    }

    /// Lets game time pass, with the triggers and locked controls at work.
    pub fn wait(self, seconds: f64) -> Result<Self, Error> {
        self.resume(move |machine| machine.sleep(seconds))
    }

    /// `prepare` is used up before `call` begins, so a failure there abandons nothing.
    fn compute(
        mut self,
        prepare: impl FnOnce(&mut Machine) -> stop::Result<Delegate> + 'static,
        call: fn(&mut Machine, Delegate) -> Value,
    ) -> Result<(Self, Value), Error> {
        let slot = *self
            .result_slot
            .get_or_insert_with(|| self.machine.program.slot(Slot::Hidden));
        let finished = self.resume(move |machine| {
            let function = prepare(machine)?;
            machine.link()?;
            let value = call(machine, function);
            machine.write_slot(slot, value)?;
            Ok(())
        })?;
        let value = match finished.failure {
            None => finished.machine.read_slot(slot),
            Some(_) => Value::ABSENT,
        };
        Ok((finished, value))
    }

    fn resume(
        mut self,
        work: impl FnOnce(&mut Machine) -> stop::Result<()> + 'static,
    ) -> Result<Self, Error> {
        if self.failure.is_some() {
            self.machine.recover();
        }
        Ok(Self {
            result_slot: self.result_slot,
            ..Self::new(run_task(self.machine, work)?, self.loader)
        })
    }
}
