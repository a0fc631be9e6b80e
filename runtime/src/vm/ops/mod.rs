//! The general case of each of the language's operations. Engines shortcut these, and must agree
//! with them.

mod indexing;
mod names;
mod operators;
pub mod printing;
mod suffixes;

pub(crate) use indexing::find_cached;
pub use indexing::{get_index, get_key, list_position, missing_key, set_index, set_key};
pub use names::{call_name, call_value, require, too_deep, unknown_name};
pub(crate) use operators::is_same_text;
pub use operators::{Operator, arithmetic, equals, negate, operate, truth};
pub use suffixes::{call_suffix, get_suffix, get_suffix_named, set_suffix};
