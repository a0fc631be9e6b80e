//! Saving values as JSON, and reading them back. Each is first taken apart into a [`Record`].

mod fields;
mod read_json;
mod write_json;

pub use fields::Fields;
pub(crate) use fields::Reader;
pub use read_json::from_json;
pub use write_json::to_json;

pub use crate::vm::ops::printing::dump;
pub use crate::vm::ops::printing::notation::MAX_DEPTH;
pub use crate::vm::tables::record::{Content, Field, Record};
