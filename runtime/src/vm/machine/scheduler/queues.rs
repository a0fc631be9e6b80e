//! Where triggers wait for their turn.
//!
//! A trigger is pending, active or running. The end of a tick makes the pending ones above the
//! current priority active; an active one above the current priority is called at once, and is
//! pending again if it is kept.
//!
//! Usually each trigger is checked, kept and put back in the same order. Such a round leaves the
//! queues alone and only notes where it is. Anything else that touches the queues first brings them
//! up to date.

use std::collections::VecDeque;

use super::Control;
use super::triggers::{Action, Priority, Trigger};
use crate::vm::heap::Trace;

/// What the running trigger interrupted.
#[derive(Clone, Copy, Trace)]
pub(super) struct Interruption {
    pub priority: Priority,
    pub depth: u16,
}

#[derive(Default, Trace)]
pub(super) struct Triggers {
    pub priority: Priority,
    pub interruption: Option<Interruption>,
    /// The unfinished WAITs, outermost first: the priority of each, and when it ends.
    pub sleeps: Vec<(Priority, f64)>,
    pub locked_controls: [bool; Control::ALL.len()],
    /// There is one for each priority.
    queues: [Queue; Priority::ALL.len()],
    /// A bit for each priority that has triggers in its queue, and for each that has active ones.
    armed: u32,
    active: u32,
    /// The running trigger of a round that has left the queues alone.
    in_place: Option<(Priority, usize)>,
}

/// The triggers of one priority: the active ones, then the pending ones.
#[derive(Default, Trace)]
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
    pub fn push(&mut self, trigger: Trigger) {
        self.bring_up_to_date();
        self.queues[trigger.priority as usize]
            .actions
            .push_back(trigger.action);
        self.armed |= 1 << trigger.priority as u32;
    }

    /// Puts it ahead of all others of its priority.
    pub fn push_active(&mut self, trigger: Trigger) {
        self.bring_up_to_date();
        let queue = &mut self.queues[trigger.priority as usize];
        queue.actions.push_front(trigger.action);
        queue.active += 1;
        self.armed |= 1 << trigger.priority as u32;
        self.active |= 1 << trigger.priority as u32;
    }

    #[inline]
    pub fn can_run_in_place(&self) -> bool {
        const RECURRING: u32 = 1 << Priority::Control as u32 | 1 << Priority::Recurring as u32;
        (self.active | self.armed & !RECURRING) == 0
            && self.interruption.is_none()
            && self.priority == Priority::Main
    }

    #[inline]
    pub fn start_in_place(&mut self, priority: Priority, position: usize) -> Option<Action> {
        let &action = self.queues[priority as usize].actions.get(position)?;
        self.in_place = Some((priority, position));
        self.priority = priority;
        Some(action)
    }

    #[inline]
    pub fn is_in_place(&self) -> bool {
        self.in_place.is_some()
    }

    #[inline]
    pub fn finish_in_place(&mut self) {
        self.in_place = None;
        self.interruption = None;
        self.priority = Priority::Main;
    }

    /// Those that have had their turn become pending, the running one leaves, and the rest are
    /// active.
    pub fn bring_up_to_date(&mut self) {
        let Some((priority, position)) = self.in_place.take() else {
            return;
        };
        self.activate(self.armed & !(!1 << priority as u32));
        let queue = &mut self.queues[priority as usize];
        queue.actions.rotate_left(position);
        queue.actions.pop_front();
        queue.active -= position + 1;
        self.note_departures(priority as usize);
    }

    pub fn activate_pending(&mut self) {
        self.bring_up_to_date();
        // An active trigger that could not start in the last tick is called first, and so sets the
        // priority.
        let priority = (self.active | 1 << self.priority as u32).ilog2();
        self.activate(self.armed & !1 << priority);
    }

    /// `levels` has a bit for each priority.
    fn activate(&mut self, mut levels: u32) {
        self.active |= levels;
        while levels != 0 {
            let queue = &mut self.queues[levels.trailing_zeros() as usize];
            queue.active = queue.actions.len();
            levels &= levels - 1;
        }
    }

    /// kOS calls the first, but any of higher priority interrupts that before its first opcode.
    #[inline]
    pub fn take_due(&mut self) -> Option<Trigger> {
        self.bring_up_to_date();
        let level = self
            .active
            .checked_ilog2()
            .filter(|&level| level > self.priority as u32)? as usize;
        let queue = &mut self.queues[level];
        let action = queue.actions.pop_front()?;
        queue.active -= 1;
        self.note_departures(level);
        Some(Trigger {
            action,
            priority: Priority::ALL[level],
        })
    }

    #[inline]
    fn note_departures(&mut self, level: usize) {
        self.active &= !(u32::from(self.queues[level].active == 0) << level);
        self.armed &= !(u32::from(self.queues[level].actions.is_empty()) << level);
    }

    /// Where a control's trigger waits in its queue.
    pub fn position_of(&self, control: Control) -> Option<usize> {
        let is_its_trigger = |action: &Action| matches!(action, Action::Control(locked) if locked.control == control);
        self.queues[Priority::Control as usize]
            .actions
            .iter()
            .position(is_its_trigger)
    }

    pub fn remove_control(&mut self, control: Control) {
        self.bring_up_to_date();
        while let Some(position) = self.position_of(control) {
            let queue = &mut self.queues[Priority::Control as usize];
            queue.actions.remove(position);
            queue.active -= usize::from(position < queue.active);
        }
        self.note_departures(Priority::Control as usize);
    }
}
