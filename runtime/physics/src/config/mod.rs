//! The game's ConfigNode text, in which its parts, craft and saves are written, and our checkpoints.

mod error;
mod fields;
mod node;

pub use error::LoadError;
pub(crate) use fields::{Fields, Value, one_of};
pub use node::{ConfigNode, Entry};
