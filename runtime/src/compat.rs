//! The paths and signatures of release 0.1. Nothing else in the crate uses them.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::rc::Rc;

use crate::builtins::flight::controls::Kept;
pub use crate::builtins::{computer, flight, structures};
use crate::vm::abi::{Context, Place};
use crate::vm::heap::{Trace, Tracer};
use crate::vm::machine::{Machine, NativeTrigger, Priority, Watcher};
use crate::vm::program::SlotId;
use crate::vm::stop::{Result, Stop};
use crate::vm::value::Value;
pub use crate::vm::{abi, heap, machine, program, stop, value};

/// Windows, drawn vectors, highlights and sound.
pub mod interface {
    pub use crate::builtins::windows::{Windows as Interface, *};
}

/// The machinery of the library's tables.
pub mod library {
    pub use crate::vm::tables::{
        AnyStructure as Structure, MemberKind as Form, Varargs as Rest, *,
    };
}

/// The general case of each of the language's operations.
pub mod ops {
    pub use crate::vm::heap::keys;
    pub use crate::vm::ops::*;
}

/// What a file of library tables needs.
pub mod prelude {
    pub use kerbo_physics::math::{Quat, Vec3};

    pub use super::library::{Builtin, Class, FromValue, IntoValue, Rest, Structure, Type};
    pub use crate::builtins::structures::structure::STRUCTURE;
    pub use crate::vm::heap::{Delegate, Gc, Lexicon, List, Text, Tracer, Vector};
    pub use crate::vm::machine::Machine;
    pub use crate::vm::ops::Operator;
    pub use crate::vm::stop::{Result, Stop};
    pub use crate::vm::value::Value;
    pub use crate::{class, fail, functions, variables};
}

impl Context {
    /// Any slot that holds a value.
    #[deprecated(
        note = "unsound: it can overwrite the address of code or of a built-in; \
                         use `Machine::read_slot` or `Machine::write_slot`"
    )]
    #[inline]
    pub fn slot(&self, slot: SlotId) -> &Cell<Value> {
        self.cell(slot)
    }
}

impl Machine {
    /// Adds a watcher that reports its values in [`Watcher::trace`].
    #[deprecated(
        note = "unsound: a value that `Watcher::trace` leaves out is freed while in use; \
                         derive `Trace` and use `add_watcher`"
    )]
    pub fn watch(&mut self, watcher: Rc<dyn Watcher>) {
        self.add_watcher(Rc::new(SelfTracing(watcher)));
    }

    /// Ends the program from `place`. Only code that the machine has called may use this.
    #[deprecated(note = "unsound: it leaves the stack without dropping what is on it; \
                         return the `Stop` instead")]
    pub fn abort(&mut self, place: Place, stop: Stop) -> ! {
        // SAFETY: the caller is trusted, which is why this is deprecated.
        unsafe { self.leave_stack(place, stop) }
    }

    /// Runs `routine` on `subject` once a tick, for as long as it returns true.
    #[deprecated(note = "renamed to `arm_native_trigger`")]
    pub fn arm_routine(&mut self, routine: NativeTrigger, subject: Value, priority: Priority) {
        self.arm_native_trigger(routine, subject, priority);
    }
}

impl Kept {
    /// Reports the values that it holds.
    #[deprecated(note = "its tracing is derived")]
    pub fn trace(&self, tracer: &mut Tracer) {
        Trace::trace(self, tracer);
    }
}

struct SelfTracing(Rc<dyn Watcher>);

// SAFETY: the watcher is trusted, which is why `watch` is deprecated.
unsafe impl Trace for SelfTracing {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

impl Watcher for SelfTracing {
    fn look(&self, machine: &mut Machine) -> Result<u64> {
        self.0.look(machine)
    }

    fn follows_real_time(&self) -> bool {
        self.0.follows_real_time()
    }
}
