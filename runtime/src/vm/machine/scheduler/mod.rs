//! The scheduler: what runs when a tick ends, and what waits.
//!
//! `safepoints` ends ticks and sleeps. At the end of a tick the `watchers` look, and then the
//! `triggers` run in the order of their `queues`. Locked `controls` are triggers too.
//!
//! All of this may call script code, so none of its frames owns anything (see `stack.rs`).

mod controls;
mod queues;
mod safepoints;
mod triggers;
mod watchers;

pub use controls::Control;
use queues::Triggers;
pub use triggers::{NativeTrigger, Priority};
use watchers::Watchers;
pub use watchers::{NEVER, Watcher};

use crate::vm::heap::Trace;

#[derive(Default, Trace)]
pub(super) struct Scheduler {
    triggers: Triggers,
    watchers: Watchers,
    /// What the running built-in wants done once it has returned.
    request: Option<Request>,
}

#[derive(Trace)]
enum Request {
    Sleep { seconds: f64 },
    DropPriority,
}

impl Scheduler {
    /// The priority of the code that is running.
    pub fn priority(&self) -> Priority {
        self.triggers.priority
    }

    /// How many ticks can end unseen after `tick` while the script runs.
    #[inline]
    fn quiet_ticks(&self, tick: u64) -> u64 {
        self.quiet_ticks_between(tick, self.watchers.next_look)
    }

    /// The same while it sleeps, which takes no real time.
    #[inline]
    fn quiet_ticks_asleep(&self, tick: u64) -> u64 {
        self.quiet_ticks_between(tick, self.watchers.next_look_asleep)
    }

    #[inline]
    fn quiet_ticks_between(&self, tick: u64, next_look: u64) -> u64 {
        if !self.triggers.is_idle() {
            0
        } else if next_look == NEVER {
            NEVER
        } else {
            next_look.saturating_sub(tick + 1)
        }
    }
}
