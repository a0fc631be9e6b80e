//! Serialisable values. Each can be taken apart into a [`Record`], from which come its printed form and its JSON.

pub mod dump;
mod fields;
mod notation;
mod read_json;
mod readers;
mod record;
mod write_json;

pub use fields::Fields;
pub use notation::MAX_DEPTH;
pub use read_json::from_json;
pub use record::{Content, Field, Record};
pub use write_json::to_json;
