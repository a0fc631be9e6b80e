//! The parser, seen from outside.

mod errors;
mod limits;
mod recovery;
mod tokens;
mod trees;
