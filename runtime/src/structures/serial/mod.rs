//! Serialisable values. Each can be taken apart into a [`Record`], from which come its printed form and its JSON.

pub mod dump;
mod record;

pub use record::{Content, Field, Nesting, Record};
