//! Adds up the time that the JIT spends compiling.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

/// Its clones share their total.
#[derive(Clone, Default)]
pub(super) struct Stopwatch(Rc<Cell<Duration>>);

/// The time counts until this is dropped.
pub(super) struct Lap<'a> {
    total: &'a Cell<Duration>,
    start: Instant,
}

impl Stopwatch {
    pub fn start(&self) -> Lap<'_> {
        Lap {
            total: &self.0,
            start: Instant::now(),
        }
    }

    pub fn total(&self) -> Duration {
        self.0.get()
    }
}

impl Drop for Lap<'_> {
    fn drop(&mut self) {
        self.total.update(|total| total + self.start.elapsed());
    }
}
