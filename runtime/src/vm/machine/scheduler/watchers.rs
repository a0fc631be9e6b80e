//! Watchers: whatever outside the script must see some ticks end, such as a time limit or a falling
//! vessel.
#![allow(unsafe_code)]

use std::rc::Rc;

use crate::vm::heap::{Trace, Tracer};
use crate::vm::machine::Machine;
use crate::vm::stop::Result;

/// No further look is needed.
pub const NEVER: u64 = u64::MAX;

/// Often enough to feel immediate, and too seldom to cost anything.
const TICKS_BETWEEN_INTERRUPT_CHECKS: u64 = 4096;

pub trait Watcher {
    /// Called between ticks, before any trigger. Returns how many more ticks may end before the
    /// next look: 1 for every tick, or [`NEVER`]. It may be called sooner than that.
    fn look(&self, machine: &mut Machine) -> Result<u64>;

    /// Whether it looks only so that not too much real time goes by. A sleep takes none, and is not
    /// cut short for it.
    fn follows_real_time(&self) -> bool {
        false
    }

    /// Only the deprecated `Machine::watch` uses this. Derive [`Trace`] instead.
    fn trace(&self, _tracer: &mut Tracer) {}
}

trait TracedWatcher: Watcher + Trace {}

impl<W: Watcher + Trace> TracedWatcher for W {}

#[derive(Trace)]
pub(super) struct Watchers {
    /// Each has the tick of its next look. None is ever removed.
    all: Vec<(Rc<dyn TracedWatcher>, u64)>,
    /// The soonest of those ticks. Zero means that all have been alerted.
    pub next_look: u64,
    /// The same, for those that follow game time.
    pub next_look_asleep: u64,
}

impl Default for Watchers {
    fn default() -> Self {
        Self {
            all: Vec::new(),
            next_look: NEVER,
            next_look_asleep: NEVER,
        }
    }
}

impl Watchers {
    fn schedule(&mut self, position: usize) {
        let (watcher, due) = &self.all[position];
        self.next_look = self.next_look.min(*due);
        if *due < self.next_look_asleep && !watcher.follows_real_time() {
            self.next_look_asleep = *due;
        }
    }
}

impl Machine {
    /// Adds a watcher, whose first look is at the end of this tick. Watchers look in the order of
    /// adding.
    #[doc(hidden)]
    pub fn add_watcher(&mut self, watcher: Rc<impl Watcher + Trace + 'static>) {
        self.scheduler.watchers.all.push((watcher, 0));
        self.alert_watchers();
    }

    /// Has every watcher look at the end of this tick: call it when what they last foresaw no
    /// longer holds.
    pub fn alert_watchers(&mut self) {
        if self.scheduler.watchers.next_look != 0 {
            self.clock.end_stretch();
            self.scheduler.watchers.next_look = 0;
            self.scheduler.watchers.next_look_asleep = 0;
        }
    }

    pub(super) fn let_watchers_look(&mut self) -> Result<()> {
        self.check_interrupt()?;
        let tick = self.clock.tick;
        let is_alerted = std::mem::replace(&mut self.scheduler.watchers.next_look, NEVER) == 0;
        self.scheduler.watchers.next_look_asleep = NEVER;
        let mut position = 0;
        while let Some((watcher, due)) = self.scheduler.watchers.all.get(position) {
            if is_alerted || *due <= tick {
                // SAFETY: the machine keeps the watcher for good. A clone of the `Rc` would leak if
                // the watcher ran script code that failed, or paused a task that was then dropped.
                let watcher = unsafe { &*Rc::as_ptr(watcher) };
                let ticks = watcher.look(self)?;
                self.scheduler.watchers.all[position].1 = tick.saturating_add(ticks.max(1));
            }
            self.scheduler.watchers.schedule(position);
            position += 1;
        }
        // A loop that calls no built-in meets no other test for an interruption.
        let next_check = tick.saturating_add(TICKS_BETWEEN_INTERRUPT_CHECKS);
        self.scheduler.watchers.next_look = self.scheduler.watchers.next_look.min(next_check);
        Ok(())
    }
}
