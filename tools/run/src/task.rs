//! Runs one piece of work on a script's own stack.

use kerbo_engine::Error;
use kerbo_runtime::vm::machine::{Failure, Machine, Task};
use kerbo_runtime::vm::stop::{self, Reason};

use crate::{Outcome, outcome_of};

/// A machine, and how its task ended.
pub(crate) struct Stopped {
    pub machine: Box<Machine>,
    pub result: Result<(), Failure>,
}

impl Stopped {
    pub fn reason(&self) -> Option<&Reason> {
        self.result
            .as_ref()
            .err()
            .map(|failure| failure.stop.reason())
    }

    pub fn outcome(&self) -> Outcome {
        outcome_of(self.reason())
    }
}

/// A script's error leaves the stack without dropping what is on it. So `work` must own nothing
/// by the time that it calls script code or sleeps.
pub(crate) fn run_task(
    machine: Box<Machine>,
    work: impl FnOnce(&mut Machine) -> stop::Result<()> + 'static,
) -> Result<Stopped, Error> {
    let mut task = Task::new(machine, work).map_err(|error| {
        Error::limit(format!(
            "there is no memory for the script's stack: {error}"
        ))
    })?;
    let result = task.run();
    Ok(Stopped {
        machine: task.into_machine(),
        result,
    })
}
