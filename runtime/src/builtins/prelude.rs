//! What a file of library tables needs.

pub use kerbo_physics::math::{Quat, Vec3};

pub(crate) use super::macros::{described_as, one_of_a_kind};
pub use super::structures::structure::STRUCTURE;
pub use crate::vm::heap::{Delegate, Gc, Lexicon, List, Text, Trace, Tracer, Vector};
pub use crate::vm::machine::Machine;
pub(crate) use crate::vm::math::single;
pub use crate::vm::ops::Operator;
pub use crate::vm::stop::{Result, Stop};
pub use crate::vm::tables::{Builtin, Class, FromValue, IntoValue, Structure, Type, Varargs};
pub use crate::vm::value::Value;
pub use crate::{class, fail, functions, variables};
