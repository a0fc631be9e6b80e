//! What the features need to know beyond names and diagnostics.
//!
//! The checker speaks only when it is sure. These are guesses, which must work in a statement that
//! is half written, and are better wrong now and then than silent.

pub mod cursor;
pub mod describe;
pub mod types;
