//! Triggers: WHEN, ON, locked controls and callbacks, which interrupt a program between ticks.
//!
//! A trigger is pending, active or running. The end of a tick makes the pending ones above the current priority
//! active; an active one above the current priority is called at once, and is pending again if it is kept.
//! Running a statement again arms another trigger (`reported/one_trigger_per_loop_pass.ks`).

use std::collections::VecDeque;

use super::controls::LockedControl;
use super::meter::Reading;
use super::{Control, Machine};
use crate::heap::{Delegate, List, Tracer};
use crate::stop::Result;
use crate::value::Value;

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
    const ALL: [Self; 5] = [Self::Main, Self::Callback, Self::Recurring, Self::Control, Self::Uninterrupted];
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
struct Trigger {
    action: Action,
    priority: Priority,
}

/// What the running trigger interrupted.
#[derive(Clone, Copy)]
pub(super) struct Interruption {
    pub priority: Priority,
    pub depth: u16,
}

#[derive(Default)]
pub(super) struct Triggers {
    pub priority: Priority,
    pub interruption: Option<Interruption>,
    /// The unfinished WAITs, outermost first: the priority of each, and when it ends.
    pub sleeps: Vec<(Priority, f64)>,
    pub locked_controls: [bool; Control::ALL.len()],
    /// By priority.
    queues: [Queue; Priority::ALL.len()],
    /// A bit for each priority that has triggers in its queue, and for each that has active ones.
    armed: u32,
    active: u32,
}

/// The triggers of one priority: the active ones, then the pending ones.
#[derive(Default)]
struct Queue {
    actions: VecDeque<Action>,
    active: usize,
}

impl Triggers {
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.armed == 0 && self.interruption.is_none()
    }

    #[inline]
    fn push(&mut self, trigger: Trigger) {
        self.queues[trigger.priority as usize].actions.push_back(trigger.action);
        self.armed |= 1 << trigger.priority as u32;
    }

    /// Ahead of all others of its priority.
    fn push_active(&mut self, trigger: Trigger) {
        let queue = &mut self.queues[trigger.priority as usize];
        queue.actions.push_front(trigger.action);
        queue.active += 1;
        self.armed |= 1 << trigger.priority as u32;
        self.active |= 1 << trigger.priority as u32;
    }

    #[inline]
    pub fn activate_pending(&mut self) {
        // An active trigger that could not start in the last tick is called first, and so sets the priority.
        let priority = (self.active | 1 << self.priority as u32).ilog2();
        let mut above = self.armed & !1 << priority;
        self.active |= above;
        while above != 0 {
            let queue = &mut self.queues[above.trailing_zeros() as usize];
            queue.active = queue.actions.len();
            above &= above - 1;
        }
    }

    /// kOS calls the first, but any of higher priority interrupts that before its first opcode.
    #[inline]
    fn take_due(&mut self) -> Option<Trigger> {
        let level = self.active.checked_ilog2().filter(|&level| level > self.priority as u32)? as usize;
        let queue = &mut self.queues[level];
        let action = queue.actions.pop_front()?;
        queue.active -= 1;
        self.note_departures(level);
        Some(Trigger { action, priority: Priority::ALL[level] })
    }

    #[inline]
    fn note_departures(&mut self, level: usize) {
        self.active &= !(u32::from(self.queues[level].active == 0) << level);
        self.armed &= !(u32::from(self.queues[level].actions.is_empty()) << level);
    }

    pub fn remove_control(&mut self, control: Control) {
        let queue = &mut self.queues[Priority::Control as usize];
        let is_its_trigger = |action: &Action| matches!(action, Action::Control(locked) if locked.control == control);
        while let Some(position) = queue.actions.iter().position(is_its_trigger) {
            queue.actions.remove(position);
            queue.active -= usize::from(position < queue.active);
        }
        self.note_departures(Priority::Control as usize);
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        for &action in self.queues.iter().flat_map(|queue| &queue.actions) {
            match action {
                Action::Check(check) => tracer.value(check),
                Action::Control(_) => {}
                Action::Callback(callback, arguments) => tracer.values([Value::from(callback), arguments.into()]),
                Action::Routine(_, subject) | Action::Aside(_, subject) => tracer.value(subject),
            }
        }
    }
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
        self.triggers.push_active(Trigger { action: Action::Aside(routine, subject), priority });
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
        (self.triggers.priority, self.triggers.interruption) = (Priority::Main, None);
        self.triggers.sleeps.clear();
        for control in Control::ALL {
            let mut waiting = self.triggers.queues[Priority::Control as usize].actions.iter();
            let is_armed = waiting.any(|action| matches!(action, Action::Control(locked) if locked.control == control));
            if self.is_control_locked(control) && !is_armed {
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
        Some(self.meter.as_ref()?.read(delegate.map(Delegate::function), self.clock.tick(), self.context.counter.get()))
    }

    #[inline(always)]
    pub(super) fn run_active_triggers(&mut self) -> Result<()> {
        while let Some(trigger) = self.triggers.take_due() {
            self.run_trigger(trigger)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn run_callback(&mut self, callback: Delegate, arguments: List) -> bool {
        let bound = self.heap.bound_delegate(callback, &arguments.to_vec());
        self.call(bound, &[]);
        false
    }

    #[inline(always)]
    fn run_trigger(&mut self, trigger: Trigger) -> Result<()> {
        let interrupted = std::mem::replace(&mut self.triggers.priority, trigger.priority);
        let interruption = Interruption { priority: interrupted, depth: self.place.depth() };
        let outer = self.triggers.interruption.replace(interruption);
        let reading = if self.meter.is_some() { self.read_meter(trigger.action) } else { None };
        let is_kept = match trigger.action {
            Action::Check(check) => self.call(check, &[]) == Value::TRUE,
            Action::Control(locked) => self.evaluate_control(locked)?,
            Action::Callback(callback, arguments) => self.run_callback(callback, arguments),
            Action::Routine(routine, subject) => routine(self, subject)?,
            Action::Aside(routine, subject) => {
                self.triggers.priority = interrupted;
                routine(self, subject)?;
                false
            }
        };
        if let Some((meter, start)) = self.meter.as_mut().zip(reading) {
            meter.end_trigger(start, self.context.counter.get());
        }
        // A tick that ends in the trigger's last opcodes ends at the trigger's priority.
        self.pass_safepoint(self.place)?;
        (self.triggers.priority, self.triggers.interruption) = (interrupted, outer);
        if is_kept {
            self.triggers.push(trigger);
        }
        Ok(())
    }
}
