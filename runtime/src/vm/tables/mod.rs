//! The machinery of the library's tables.
//!
//! Each built-in function, variable and suffix is declared once, beside its code, with [`functions!`],
//! [`variables!`] or [`class!`]. Dispatch, argument checks, type inference, lints and the manual all read that.
//!
//! [`functions!`]: crate::functions
//! [`variables!`]: crate::variables
//! [`class!`]: crate::class

pub mod api;
mod builtin;
mod catalog;
mod class;
mod convert;
mod macros;

pub use builtin::{Arity, Builtin, Effect, Form, Invoke, Parameter, Status};
pub use catalog::{CLASSES, FUNCTIONS, VARIABLES, function, variable};
pub use class::{Class, Structure};
pub use convert::{Argument, Arguments, FromValue, IntoValue, Rest, Type};
