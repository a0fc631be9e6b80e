//! The parser, seen from outside.

mod errors;
mod limits;
mod trees;
