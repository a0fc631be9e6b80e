//! The machinery of the library's tables.
//!
//! Each built-in function, variable and suffix is declared once, beside its code, with
//! [`functions!`], [`variables!`] or [`class!`]. Dispatch, argument checks, type inference, lints
//! and the manual all read that.
//!
//! [`functions!`]: crate::functions
//! [`variables!`]: crate::variables
//! [`class!`]: crate::class

mod any_structure;
pub mod api;
mod builtin;
mod catalog;
mod class;
mod convert;
mod macros;
pub(crate) mod record;
mod structure;

pub use any_structure::AnyStructure;
pub use builtin::{Arity, Builtin, Effect, Invoke, MemberKind, Parameter, Status};
pub use catalog::{CLASSES, FUNCTIONS, VARIABLES, function, variable};
pub use class::Class;
pub use convert::{Argument, Arguments, FromValue, IntoValue, Type, Varargs};
pub(crate) use record::{Content, Field, Record};
pub use structure::Structure;
