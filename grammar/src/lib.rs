//! Kerboscript's syntax: text in, a tree with spans out.

pub mod ast;
pub mod diagnostic;
pub mod source;
