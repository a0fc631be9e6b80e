//! A kOS processor without its compiler: values, heap, clock, triggers and library.
//!
//! Every engine runs against this crate, which is why they all behave alike. It knows no syntax and no IR:
//! scripts are loaded through [`machine::Loader`], and entered through the calling convention in [`abi`].

#[doc(hidden)]
pub mod builtins;
#[doc(hidden)]
pub mod vm;

// The paths of release 0.1.
pub use builtins::{computer, flight, structures, windows as interface};
pub use vm::{abi, heap, machine, ops, program, stop, tables as library, value};

/// What a file of library tables needs.
pub mod prelude {
    pub use kerbo_physics::math::{Quat, Vec3};

    pub use crate::builtins::structures::structure::STRUCTURE;
    pub use crate::vm::heap::{Delegate, Gc, Lexicon, List, Text, Tracer, Vector};
    pub use crate::vm::machine::Machine;
    pub use crate::vm::ops::Operator;
    pub use crate::vm::stop::{Result, Stop};
    pub use crate::vm::tables::{Builtin, Class, FromValue, IntoValue, Rest, Structure, Type};
    pub use crate::vm::value::Value;
    pub use crate::{class, fail, functions, variables};
}
