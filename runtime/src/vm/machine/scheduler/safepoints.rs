//! Safepoints and sleeps: where ticks end, triggers interrupt and garbage is collected.
//!
//! kOS can stop between any two opcodes; kerbo stops only at safepoints. What the script overspent
//! on the way is set aside as a debt, and paid from the following ticks after their triggers have
//! had their share.

use super::Request;
use super::triggers::Priority;
use crate::vm::abi::Place;
use crate::vm::heap::Delegate;
use crate::vm::machine::Machine;
use crate::vm::stop::Result;
use crate::vm::value::Value;

impl Machine {
    /// A whole safepoint, for the count in the context's counter.
    #[inline]
    pub(in crate::vm::machine) fn pass_safepoint(&mut self, place: Place) -> Result<()> {
        let counter = self.context.counter.get();
        self.place = place;
        self.context.spent.set(counter);
        if counter > self.context.deadline.get() {
            self.reach_safepoint(place)
        } else {
            Ok(())
        }
    }

    /// A safepoint whose count is beyond the deadline.
    pub fn reach_safepoint(&mut self, place: Place) -> Result<()> {
        self.place = place;
        let mut debt = self.context.counter.get() - self.clock.tick_end;
        if debt <= 0 {
            self.run_active_triggers()?;
        }
        while debt > 0 {
            let unseen = self.scheduler.quiet_ticks(self.clock.tick);
            if unseen > 0 {
                let skipped = unseen.min(((debt - 1) / self.clock.budget) as u64);
                self.clock.tick += skipped;
                self.clock.tick_end += skipped as i64 * self.clock.budget;
                debt -= skipped as i64 * self.clock.budget;
            }
            self.clock.set_count(self.clock.tick_end);
            self.end_tick()?;
            let counter = self.context.counter.get();
            let paid = debt.min(self.clock.tick_end - counter);
            self.clock.set_count(counter + paid);
            debt -= paid;
        }
        self.resume_script()
    }

    /// Has the machine [`sleep`](Self::sleep) once the built-in that calls this has returned. The
    /// built-in must be a function or variable whose effect is `World`.
    #[doc(hidden)]
    #[inline]
    pub fn request_sleep(&mut self, seconds: f64) {
        self.scheduler.request = Some(Request::Sleep { seconds });
    }

    /// The same for [`drop_priority`](Self::drop_priority).
    pub(crate) fn request_drop_priority(&mut self) {
        self.scheduler.request = Some(Request::DropPriority);
    }

    #[inline]
    pub(in crate::vm) fn has_request(&self) -> bool {
        self.scheduler.request.is_some()
    }

    /// Does what a built-in has asked for, unless the built-in has failed since.
    #[inline]
    pub(crate) fn grant_request<T: Copy>(&mut self, result: Result<T>) -> Result<T> {
        let request = self.scheduler.request.take();
        let result = result?;
        match request {
            Some(Request::Sleep { seconds }) => self.sleep(seconds)?,
            Some(Request::DropPriority) => self.drop_priority()?,
            None => {}
        }
        Ok(result)
    }

    /// WAIT: gives up the rest of this tick, and sleeps until the first one at or after `seconds`
    /// from now. Triggers run meanwhile, so all that is said of [`Machine::call`] holds here too.
    pub fn sleep(&mut self, seconds: f64) -> Result<()> {
        self.clock.end_stretch();
        let wake_time = self.clock.time() + seconds;
        self.scheduler
            .triggers
            .sleeps
            .push((self.scheduler.triggers.priority, wake_time));
        self.sleep_one_stretch(wake_time)?;
        self.sleep_until(wake_time)?;
        self.scheduler.triggers.sleeps.pop();
        self.resume_script()
    }

    fn sleep_until(&mut self, wake_time: f64) -> Result<()> {
        while self.clock.ticks_until(wake_time) > 0 {
            self.sleep_one_stretch(wake_time)?;
        }
        Ok(())
    }

    /// Sleeps to the end of the next tick that anything can see.
    fn sleep_one_stretch(&mut self, wake_time: f64) -> Result<()> {
        let unseen = self.scheduler.quiet_ticks_asleep(self.clock.tick);
        if unseen > 0 {
            self.clock.tick += unseen.min(self.clock.ticks_until(wake_time).saturating_sub(1));
        }
        self.end_tick()?;
        self.collect_if_wanted()
    }

    /// Counts the opcodes since the last safepoint, once the program's body has returned. Its
    /// triggers end with it.
    pub fn finish_program(&mut self) -> Result<()> {
        self.drop_triggers();
        self.pass_safepoint(self.place)
    }

    /// Lets the world go on with no program running, until a watcher stops it.
    pub fn idle(&mut self) -> Result<()> {
        self.sleep(f64::INFINITY)
    }

    /// DROPPRIORITY: acts only in the very trigger that interrupted, not in a function that it
    /// calls.
    pub fn drop_priority(&mut self) -> Result<()> {
        let Some(interruption) = self
            .scheduler
            .triggers
            .interruption
            .filter(|it| it.depth + 1 == self.place.depth())
        else {
            return Ok(());
        };
        self.scheduler.triggers.priority = interruption.priority;
        self.run_active_triggers()?;
        let holding_sleeps = self
            .scheduler
            .triggers
            .sleeps
            .iter()
            .filter(|(priority, _)| *priority >= interruption.priority);
        let wake_time = holding_sleeps.map(|&(_, time)| time).fold(0.0, f64::max);
        self.sleep_until(wake_time)?;
        self.resume_script()
    }

    /// Calls `delegate` at no cost in opcodes and with no interruption, as `--until` does.
    pub fn call_unclocked(&mut self, delegate: Delegate) -> Value {
        self.unclocked(|machine| machine.call(delegate, &[]))
    }

    /// Does `work`, which may call script code, at no cost in opcodes and with no interruption.
    #[doc(hidden)]
    pub fn unclocked<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.clock.end_stretch();
        let spent = self.context.spent.get();
        let counter = self.context.counter.get();
        let tick_end = std::mem::replace(&mut self.clock.tick_end, counter + (1 << 40));
        let priority = std::mem::replace(
            &mut self.scheduler.triggers.priority,
            Priority::Uninterrupted,
        );
        self.clock.allow_unseen(0);
        let value = work(self);
        self.clock.tick_end = tick_end;
        self.scheduler.triggers.priority = priority;
        self.context.spent.set(spent);
        self.context.counter.set(counter);
        self.context.request_safepoint();
        value
    }

    #[inline(always)]
    fn end_tick(&mut self) -> Result<()> {
        self.clock.tick += 1;
        self.clock.tick_end = self.context.counter.get() + self.clock.budget;
        if self.clock.tick >= self.scheduler.watchers.next_look {
            self.let_watchers_look()?;
        }
        self.clock.allow_unseen(0);
        self.run_round()
    }

    #[inline(always)]
    fn resume_script(&mut self) -> Result<()> {
        self.collect_if_wanted()?;
        self.clock
            .allow_unseen(self.scheduler.quiet_ticks(self.clock.tick));
        if self.heap.is_stressed() {
            self.context.request_safepoint();
        }
        Ok(())
    }

    #[inline]
    fn collect_if_wanted(&mut self) -> Result<()> {
        if self.heap.wants_collection() {
            self.collect_and_check()
        } else {
            Ok(())
        }
    }

    #[cold]
    fn collect_and_check(&mut self) -> Result<()> {
        self.collect();
        self.heap.reserve(0)
    }
}
