//! Triggers: WHEN, ON, locked controls and callbacks, which interrupt a program between ticks.
//!
//! Running a statement again arms another trigger (`reported/one_trigger_per_loop_pass.ks`).

use super::controls::LockedControl;
use super::meter::Reading;
use super::queues::{Interruption, Triggers};
use super::{Control, Machine};
use crate::vm::heap::{Delegate, List};
use crate::vm::stop::Result;
use crate::vm::value::Value;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    #[default]
    Main,
    /// GUI and similar callbacks.
    Callback,
    /// WHEN, ON, and delegates that are asked for a value in every tick.
    Recurring,
    Control,
    Uninterrupted,
}

impl Priority {
    pub(super) const ALL: [Self; 5] = [
        Self::Main,
        Self::Callback,
        Self::Recurring,
        Self::Control,
        Self::Uninterrupted,
    ];
}

/// Library code that runs as a trigger does, and so may call delegates. It returns true to run again in the next tick.
pub type Routine = fn(&mut Machine, Value) -> Result<bool>;

#[derive(Clone, Copy)]
pub(super) enum Action {
    /// Checks a condition, and returns true to be kept.
    Check(Delegate),
    Control(LockedControl),
    /// Runs once.
    Callback(Delegate, List),
    Routine(Routine, Value),
    /// Runs once, at the priority of the code that it interrupts.
    Aside(Routine, Value),
}

#[derive(Clone, Copy)]
pub(super) struct Trigger {
    pub action: Action,
    pub priority: Priority,
}

impl Machine {
    /// Calls `check` once a tick, from the next one on, for as long as it returns true.
    pub fn arm_trigger(&mut self, check: Delegate) {
        self.arm(Action::Check(check), Priority::Recurring);
    }

    /// Calls `callback` once, in the first tick that ends below `priority`.
    pub fn queue_callback(&mut self, callback: Delegate, arguments: &[Value], priority: Priority) {
        let arguments = self.heap.list(arguments.iter().copied());
        self.arm(Action::Callback(callback, arguments), priority);
    }

    /// Runs `routine` on `subject` once a tick, from the next one on, for as long as it returns true.
    pub fn arm_routine(&mut self, routine: Routine, subject: Value, priority: Priority) {
        self.arm(Action::Routine(routine, subject), priority);
    }

    /// Runs `routine` once, as if the running code had called it at its next safepoint.
    pub fn run_at_next_safepoint(&mut self, routine: Routine, subject: Value) {
        let priority = match self.triggers.priority {
            Priority::Main => Priority::Callback,
            Priority::Callback => Priority::Recurring,
            _ => Priority::Control,
        };
        self.clock.interrupt();
        self.triggers.push_active(Trigger {
            action: Action::Aside(routine, subject),
            priority,
        });
    }

    pub(super) fn arm(&mut self, action: Action, priority: Priority) {
        self.clock.interrupt();
        self.triggers.push(Trigger { action, priority });
    }

    /// Drops every trigger and releases the controls, as the end of a program does.
    pub fn drop_triggers(&mut self) {
        self.release_controls();
        self.triggers = Triggers::default();
    }

    /// Makes the machine fit for another task after a failure. The triggers that were running are lost; the rest stay.
    pub fn recover(&mut self) {
        self.triggers.bring_up_to_date();
        (self.triggers.priority, self.triggers.interruption) = (Priority::Main, None);
        self.triggers.sleeps.clear();
        for control in Control::ALL {
            if self.is_control_locked(control) && self.triggers.position_of(control).is_none() {
                self.unlock_control(control);
            }
        }
        self.clock.set_count(self.clock.opcodes());
        self.alert_watchers();
    }

    #[cold]
    fn read_meter(&self, action: Action) -> Option<Reading> {
        let delegate = match action {
            Action::Check(delegate) | Action::Callback(delegate, _) => Some(delegate),
            Action::Control(locked) => self.context.slot(locked.lock).get().as_delegate(),
            Action::Routine(..) | Action::Aside(..) => None,
        };
        Some(self.meter.as_ref()?.read(
            delegate.map(Delegate::function),
            self.clock.tick(),
            self.context.counter.get(),
        ))
    }

    /// At the end of a tick: activates the pending triggers, and runs them.
    #[inline(always)]
    pub(super) fn run_round(&mut self) -> Result<()> {
        if !self.triggers.can_run_in_place() || self.meter.is_some() {
            self.triggers.activate_pending();
            return self.run_active_triggers();
        }
        self.triggers.interruption = Some(Interruption {
            priority: Priority::Main,
            depth: self.place.depth(),
        });
        for priority in [Priority::Control, Priority::Recurring] {
            let mut position = 0;
            while let Some(action) = self.triggers.start_in_place(priority, position) {
                let is_kept = self.perform(action, Priority::Main)?;
                let counter = self.context.counter.get();
                if !is_kept || !self.triggers.is_in_place() || counter > self.context.deadline.get()
                {
                    self.finish_trigger(
                        Trigger { action, priority },
                        is_kept,
                        Priority::Main,
                        None,
                    )?;
                    return self.run_active_triggers();
                }
                self.context.spent.set(counter);
                position += 1;
            }
        }
        self.triggers.finish_in_place();
        Ok(())
    }

    pub(super) fn run_active_triggers(&mut self) -> Result<()> {
        while let Some(trigger) = self.triggers.take_due() {
            let interrupted = std::mem::replace(&mut self.triggers.priority, trigger.priority);
            let interruption = Interruption {
                priority: interrupted,
                depth: self.place.depth(),
            };
            let outer = self.triggers.interruption.replace(interruption);
            let reading = if self.meter.is_some() {
                self.read_meter(trigger.action)
            } else {
                None
            };
            let is_kept = self.perform(trigger.action, interrupted)?;
            if let Some((meter, start)) = self.meter.as_mut().zip(reading) {
                meter.end_trigger(start, self.context.counter.get());
            }
            self.finish_trigger(trigger, is_kept, interrupted, outer)?;
        }
        Ok(())
    }

    /// Tells whether the trigger is kept.
    #[inline(always)]
    fn perform(&mut self, action: Action, interrupted: Priority) -> Result<bool> {
        match action {
            Action::Check(check) => Ok(self.call(check, &[]) == Value::TRUE),
            Action::Control(locked) => self.evaluate_control(locked),
            Action::Callback(callback, arguments) => Ok(self.run_callback(callback, arguments)),
            Action::Routine(routine, subject) => routine(self, subject),
            Action::Aside(routine, subject) => {
                self.triggers.priority = interrupted;
                routine(self, subject).map(|_| false)
            }
        }
    }

    #[inline(never)]
    fn run_callback(&mut self, callback: Delegate, arguments: List) -> bool {
        let bound = self.heap.bound_delegate(callback, &arguments.to_vec());
        self.call(bound, &[]);
        false
    }

    fn finish_trigger(
        &mut self,
        trigger: Trigger,
        is_kept: bool,
        interrupted: Priority,
        outer: Option<Interruption>,
    ) -> Result<()> {
        self.triggers.bring_up_to_date();
        // A tick that ends in the trigger's last opcodes ends at the trigger's priority.
        self.pass_safepoint(self.place)?;
        (self.triggers.priority, self.triggers.interruption) = (interrupted, outer);
        if is_kept {
            self.triggers.push(trigger);
        }
        Ok(())
    }
}
