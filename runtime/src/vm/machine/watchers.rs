//! Watchers: whatever outside the script must see some ticks end, such as a time limit or a falling vessel.

use std::rc::Rc;

use super::Machine;
use crate::vm::heap::Tracer;
use crate::vm::stop::Result;

/// No further look is needed.
pub const NEVER: u64 = u64::MAX;

/// Often enough to feel immediate, and too seldom to cost anything.
const TICKS_BETWEEN_INTERRUPT_CHECKS: u64 = 4096;

pub trait Watcher {
    /// Called between ticks, before any trigger. Returns how many more ticks may end before the next look:
    /// 1 for every tick, or [`NEVER`]. It may be called sooner than that.
    fn look(&self, machine: &mut Machine) -> Result<u64>;

    /// Whether it looks only so that not too much real time goes by. A sleep takes none, and is not cut short for it.
    fn follows_real_time(&self) -> bool {
        false
    }

    fn trace(&self, _tracer: &mut Tracer) {}
}

pub(super) struct Watchers {
    /// Each with the tick of its next look.
    all: Vec<(Rc<dyn Watcher>, u64)>,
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

    pub fn trace(&self, tracer: &mut Tracer) {
        self.all
            .iter()
            .for_each(|(watcher, _)| watcher.trace(tracer));
    }
}

impl Machine {
    /// Adds a watcher, whose first look is at the end of this tick. Watchers look in the order of adding.
    pub fn watch(&mut self, watcher: Rc<dyn Watcher>) {
        self.watchers.all.push((watcher, 0));
        self.alert_watchers();
    }

    /// Has every watcher look at the end of this tick: call it when what they last foresaw no longer holds.
    pub fn alert_watchers(&mut self) {
        if self.watchers.next_look != 0 {
            self.clock.interrupt();
            (self.watchers.next_look, self.watchers.next_look_asleep) = (0, 0);
        }
    }

    pub(super) fn let_watchers_look(&mut self) -> Result<()> {
        self.check_interrupt()?;
        let tick = self.clock.tick;
        let is_alerted = std::mem::replace(&mut self.watchers.next_look, NEVER) == 0;
        self.watchers.next_look_asleep = NEVER;
        let mut position = 0;
        while let Some((watcher, due)) = self.watchers.all.get(position) {
            if is_alerted || *due <= tick {
                let ticks = Rc::clone(watcher).look(self)?;
                self.watchers.all[position].1 = tick.saturating_add(ticks.max(1));
            }
            self.watchers.schedule(position);
            position += 1;
        }
        // A loop that calls no built-in meets no other test for an interruption.
        let next_check = tick.saturating_add(TICKS_BETWEEN_INTERRUPT_CHECKS);
        self.watchers.next_look = self.watchers.next_look.min(next_check);
        Ok(())
    }
}
