//! Locked controls: THROTTLE, STEERING and their twins for wheels, whose locks are evaluated in
//! every tick.

use super::triggers::{Action, Priority};
use crate::vm::heap::Trace;
use crate::vm::library::{Installed, Library};
use crate::vm::machine::Machine;
use crate::vm::program::{Slot, SlotId};
use crate::vm::stop::{Result, Stop};
use crate::vm::tables::{self, Builtin};
use crate::vm::value::Value;

/// What a control's trigger costs in each tick, besides the lock itself.
const TRIGGER_COST: i64 = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Trace)]
pub enum Control {
    Throttle,
    Steering,
    WheelThrottle,
    WheelSteering,
}

impl Control {
    pub const ALL: [Self; 4] = [
        Self::Throttle,
        Self::Steering,
        Self::WheelThrottle,
        Self::WheelSteering,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Throttle => "throttle",
            Self::Steering => "steering",
            Self::WheelThrottle => "wheelthrottle",
            Self::WheelSteering => "wheelsteering",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|control| control.name() == name)
    }
}

#[derive(Clone, Copy, Trace)]
pub(super) struct LockedControl {
    pub control: Control,
    #[trace(unsafe_ignore)]
    pub lock: SlotId,
    /// The built-in variable that is set to the lock's value.
    #[trace(unsafe_ignore)]
    variable: &'static Builtin,
}

impl Machine {
    pub fn is_control_locked(&self, control: Control) -> bool {
        self.scheduler.triggers.locked_controls[control as usize]
    }

    pub(crate) fn lock_control(&mut self, control: Control) -> Result<()> {
        let name = control.name();
        let variable =
            tables::variable(name).ok_or_else(|| Stop::unavailable(name.to_uppercase()))?;
        if !std::mem::replace(
            &mut self.scheduler.triggers.locked_controls[control as usize],
            true,
        ) {
            let lock = self.program.slot(Slot::Callable(name.to_owned()));
            self.link()?;
            self.arm(
                Action::Control(LockedControl {
                    control,
                    lock,
                    variable,
                }),
                Priority::Control,
            );
        }
        Ok(())
    }

    pub(crate) fn unlock_control(&mut self, control: Control) {
        self.scheduler.triggers.locked_controls[control as usize] = false;
        self.scheduler.triggers.remove_control(control);
        Installed::release_control(self, control);
    }

    /// Tells whether the control is still locked.
    #[inline]
    pub(super) fn evaluate_control(&mut self, locked: LockedControl) -> Result<bool> {
        self.context.charge(TRIGGER_COST);
        if let Some(lock) = self.context.cell(locked.lock).get().as_delegate() {
            let value = self.call(lock, &[]);
            locked
                .variable
                .assign(self, Value::ZERO, value)
                .inspect_err(|_| self.blame(lock))?;
        }
        Ok(self.is_control_locked(locked.control))
    }
}
