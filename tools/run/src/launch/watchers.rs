//! The watchers that every run may have: its two limits, and the flushing of its output.

use kerbo_runtime::vm::heap::{Delegate, Trace};
use kerbo_runtime::vm::machine::{Machine, Watcher};
use kerbo_runtime::vm::ops::{self, printing};
use kerbo_runtime::vm::stop::{Reason, Result};

use crate::causes::OUT_OF_TIME;

/// Often enough to feel immediate, and too seldom to cost anything.
const TICKS_BETWEEN_FLUSHES: u64 = 4096;

/// Keeps the output of a long run flowing.
#[derive(Trace)]
pub(super) struct OutputFlusher;

impl Watcher for OutputFlusher {
    fn look(&self, machine: &mut Machine) -> Result<u64> {
        machine.computer.terminal.flush()?;
        Ok(TICKS_BETWEEN_FLUSHES)
    }

    fn follows_real_time(&self) -> bool {
        true
    }
}

#[derive(Trace)]
pub(super) struct TimeLimit {
    pub start: f64,
    pub seconds: f64,
}

impl Watcher for TimeLimit {
    fn look(&self, machine: &mut Machine) -> Result<u64> {
        match machine.clock.ticks_until(self.start + self.seconds) {
            0 => Err(Reason::Limit(format!(
                "stopped after {} s {OUT_OF_TIME}",
                printing::number(self.seconds)
            ))
            .into()),
            ticks => Ok(ticks),
        }
    }
}

#[derive(Trace)]
pub(super) struct Until(pub Delegate);

impl Watcher for Until {
    fn look(&self, machine: &mut Machine) -> Result<u64> {
        if ops::truth(machine.call_unclocked(self.0))? {
            Err(Reason::Until.into())
        } else {
            Ok(1)
        }
    }
}
