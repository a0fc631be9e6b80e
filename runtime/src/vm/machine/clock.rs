//! The clock: opcodes become ticks, and ticks become game time.
//!
//! The opcode count only grows. While nothing can see a tick end, safepoints let the count run past
//! `tick_end`, and the tick is worked out from it when someone asks.

use std::rc::Rc;

use crate::vm::abi::Context;

pub const TICK_SECONDS: f64 = 0.02;

/// More ticks than any run needs at a stretch, and few enough that counts cannot overflow.
const LONGEST_STRETCH: u64 = 1 << 40;

pub struct Clock {
    context: Rc<Context>,
    pub(super) tick: u64,
    /// The opcode count at which the budget of `tick` is spent.
    pub(super) tick_end: i64,
    /// The budget of the ticks after this one.
    pub(super) budget: i64,
    /// A tick, and the universal time of its start. Later ticks are `tick_seconds` apart.
    epoch: (u64, f64),
    tick_seconds: f64,
    /// The universal time at which the run began.
    start_time: f64,
}

impl Clock {
    pub(super) fn new(context: Rc<Context>, instructions_per_tick: u32) -> Self {
        let budget = clamp_budget(instructions_per_tick.into());
        Self {
            context,
            tick: 0,
            tick_end: budget,
            budget,
            epoch: (0, 0.0),
            tick_seconds: TICK_SECONDS,
            start_time: 0.0,
        }
    }

    /// Opcodes executed up to the last safepoint.
    pub fn opcodes(&self) -> i64 {
        self.context.spent.get()
    }

    /// Ticks that have ended.
    #[inline]
    pub fn tick(&self) -> u64 {
        self.tick + self.unseen_ticks() as u64
    }

    #[inline]
    fn unseen_ticks(&self) -> i64 {
        let overspent = self.opcodes() - self.tick_end;
        if overspent > 0 {
            (overspent - 1) / self.budget + 1
        } else {
            0
        }
    }

    /// Universal time.
    #[inline]
    pub fn time(&self) -> f64 {
        self.epoch.1 + (self.tick() - self.epoch.0) as f64 * self.tick_seconds
    }

    /// Game seconds since the run began.
    pub fn elapsed(&self) -> f64 {
        self.time() - self.start_time
    }

    /// The ticks that must end before the time is at least `time`.
    #[inline]
    pub fn ticks_until(&self, time: f64) -> u64 {
        let seconds = time - self.time();
        if seconds <= 0.0 {
            return 0;
        }
        // The allowance keeps rounding from adding a tick to a wait of a whole number of them.
        let ticks = seconds / self.tick_seconds;
        let allowance = 1e-6 + 4.0 * f64::EPSILON * time.abs().min(f64::MAX) / self.tick_seconds;
        let whole = ((ticks - allowance) as i64).clamp(0, LONGEST_STRETCH as i64);
        (whole as u64 + u64::from(ticks - allowance > whole as f64)).min(LONGEST_STRETCH)
    }

    pub fn tick_seconds(&self) -> f64 {
        self.tick_seconds
    }

    /// Sets the present time, and the length of the ticks from here on, as a scenario or time warp
    /// does.
    pub fn set_pace(&mut self, time: f64, tick_seconds: f64) {
        self.end_stretch();
        if self.tick == 0 {
            self.start_time = time;
        }
        self.epoch = (self.tick, time);
        self.tick_seconds = tick_seconds;
    }

    pub fn instructions_per_tick(&self) -> i64 {
        self.budget
    }

    /// Takes effect from the next tick.
    pub fn set_instructions_per_tick(&mut self, instructions: i64) {
        self.end_stretch();
        self.budget = clamp_budget(instructions);
    }

    /// Gives every tick more opcodes than the game allows, for tests of code that takes another
    /// count of them. It must come before the first runs.
    #[doc(hidden)]
    pub fn lengthen_ticks(&mut self, instructions: u32) {
        self.budget = instructions.into();
        self.tick_end = self.budget;
    }

    pub fn opcodes_left(&self) -> i64 {
        self.tick_end + self.unseen_ticks() * self.budget - self.opcodes()
    }

    /// Spends what is left of the tick's budget, for an entry that yields in kOS but cannot sleep.
    pub(crate) fn give_up_tick(&mut self) {
        self.end_stretch();
        self.tick_end = self.opcodes();
    }

    /// Ends the stretch in which ticks pass unseen: the next safepoint makes a new plan.
    pub(super) fn end_stretch(&mut self) {
        let ticks = self.unseen_ticks();
        self.tick += ticks as u64;
        self.tick_end += ticks * self.budget;
        self.context.request_safepoint();
    }

    /// Lets safepoints ignore the end of `ticks` ticks.
    #[inline]
    pub(super) fn allow_unseen(&self, ticks: u64) {
        self.context
            .deadline
            .set(self.tick_end + ticks.min(LONGEST_STRETCH) as i64 * self.budget);
    }

    #[inline]
    pub(super) fn set_count(&self, opcodes: i64) {
        self.context.spent.set(opcodes);
        self.context.counter.set(opcodes);
    }
}

fn clamp_budget(instructions: i64) -> i64 {
    instructions.clamp(50, 2000)
}
