//! Triggers: WHEN, ON, locked controls and callbacks, which interrupt a program between ticks.
//!
//! Running a statement again arms another trigger (`reported/one_trigger_per_loop_pass.ks`).

use super::Control;
use super::controls::LockedControl;
use super::queues::{Interruption, Triggers};
use crate::vm::abi::MAX_DEPTH;
use crate::vm::heap::{Delegate, List, Trace};
use crate::vm::library::{Installed, Library};
use crate::vm::machine::Machine;
use crate::vm::machine::meter::Reading;
use crate::vm::ops;
use crate::vm::stop::Result;
use crate::vm::value::Value;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Trace)]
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

/// Library code that runs as a trigger does, and so may call delegates, though it must own nothing
/// meanwhile. It returns true to run again in the next tick.
pub type NativeTrigger = fn(&mut Machine, Value) -> Result<bool>;

#[derive(Clone, Copy, Trace)]
pub(super) enum Action {
    /// Checks a condition, and returns true to be kept.
    Check(Delegate),
    Control(LockedControl),
    /// Runs once.
    Callback(Delegate, List),
    Native(#[trace(unsafe_ignore)] NativeTrigger, Value),
    /// Runs once, at the priority of the code that it interrupts.
    Inline(#[trace(unsafe_ignore)] NativeTrigger, Value),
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

    /// Runs `function` on `subject` once a tick, from the next one on, for as long as it returns
    /// true.
    #[doc(hidden)]
    pub fn arm_native_trigger(
        &mut self,
        function: NativeTrigger,
        subject: Value,
        priority: Priority,
    ) {
        self.arm(Action::Native(function, subject), priority);
    }

    /// Runs `function` once, as if the running code had called it at its next safepoint.
    pub fn run_at_next_safepoint(&mut self, function: NativeTrigger, subject: Value) {
        let priority = match self.scheduler.triggers.priority {
            Priority::Main => Priority::Callback,
            Priority::Callback => Priority::Recurring,
            _ => Priority::Control,
        };
        self.clock.end_stretch();
        self.scheduler.triggers.push_active(Trigger {
            action: Action::Inline(function, subject),
            priority,
        });
    }

    pub(super) fn arm(&mut self, action: Action, priority: Priority) {
        self.clock.end_stretch();
        self.scheduler.triggers.push(Trigger { action, priority });
    }

    /// Drops every trigger and releases the controls, as the end of a program does.
    pub fn drop_triggers(&mut self) {
        Installed::release_controls(self);
        self.scheduler.triggers = Triggers::default();
    }

    /// Makes the machine fit for another task after a failure. The triggers that were running are
    /// lost; the rest stay.
    pub fn recover(&mut self) {
        self.scheduler.triggers.bring_up_to_date();
        self.scheduler.request = None;
        self.scheduler.triggers.priority = Priority::Main;
        self.scheduler.triggers.interruption = None;
        self.scheduler.triggers.sleeps.clear();
        for control in Control::ALL {
            if self.is_control_locked(control)
                && self.scheduler.triggers.position_of(control).is_none()
            {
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
            Action::Control(locked) => self.context.cell(locked.lock).get().as_delegate(),
            Action::Native(..) | Action::Inline(..) => None,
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
        if !self.scheduler.triggers.can_run_in_place() || self.meter.is_some() {
            self.scheduler.triggers.activate_pending();
            return self.run_active_triggers();
        }
        self.scheduler.triggers.interruption = Some(Interruption {
            priority: Priority::Main,
            depth: self.place.depth(),
        });
        for priority in [Priority::Control, Priority::Recurring] {
            let mut position = 0;
            while let Some(action) = self.scheduler.triggers.start_in_place(priority, position) {
                let is_kept = self.perform(action, Priority::Main)?;
                let counter = self.context.counter.get();
                if !is_kept
                    || !self.scheduler.triggers.is_in_place()
                    || counter > self.context.deadline.get()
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
        self.scheduler.triggers.finish_in_place();
        Ok(())
    }

    pub(super) fn run_active_triggers(&mut self) -> Result<()> {
        while let Some(trigger) = self.scheduler.triggers.take_due() {
            // A trigger that starts at another's last safepoint nests, though no call is deeper.
            self.stack.nested_triggers += 1;
            if self.stack.nested_triggers > MAX_DEPTH {
                let help = "look for a callback that sets itself off, directly or through others";
                return Err(ops::too_deep().help(help));
            }
            let interrupted =
                std::mem::replace(&mut self.scheduler.triggers.priority, trigger.priority);
            let interruption = Interruption {
                priority: interrupted,
                depth: self.place.depth(),
            };
            let outer = self.scheduler.triggers.interruption.replace(interruption);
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
            self.stack.nested_triggers -= 1;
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
            Action::Native(function, subject) => function(self, subject),
            Action::Inline(function, subject) => {
                self.scheduler.triggers.priority = interrupted;
                function(self, subject).map(|_| false)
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
        self.scheduler.triggers.bring_up_to_date();
        // A tick that ends in the trigger's last opcodes ends at the trigger's priority.
        self.pass_safepoint(self.place)?;
        self.scheduler.triggers.priority = interrupted;
        self.scheduler.triggers.interruption = outer;
        if is_kept {
            self.scheduler.triggers.push(trigger);
        }
        Ok(())
    }
}
