//! A kOS processor without its compiler: values, heap, clock, triggers and library.
//!
//! Every engine runs against this crate, which is why they all behave alike. It knows no syntax and no IR:
//! scripts are loaded through [`machine::Loader`], and entered through the calling convention in [`abi`].

pub mod abi;
pub mod computer;
pub mod flight;
pub mod heap;
pub mod interface;
pub mod library;
pub mod machine;
pub mod ops;
pub mod program;
pub mod stop;
pub mod structures;
pub mod value;

/// What a file of library tables needs.
pub mod prelude {
    pub use kerbo_physics::math::{Quat, Vec3};

    pub use crate::heap::{Delegate, Gc, Lexicon, List, Text, Tracer, Vector};
    pub use crate::library::{Builtin, Class, FromValue, IntoValue, Rest, Structure, Type};
    pub use crate::machine::Machine;
    pub use crate::ops::Operator;
    pub use crate::stop::{Result, Stop};
    pub use crate::structures::structure::STRUCTURE;
    pub use crate::value::Value;
    pub use crate::{class, fail, functions, variables};
}
