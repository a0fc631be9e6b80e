//! The answers to the client's requests, one kind to a file. None of them changes anything.

pub mod actions;
pub mod completion;
pub mod diagnostics;
pub mod folding;
pub mod hints;
pub mod hover;
pub mod navigation;
pub mod signature;
mod strings;
pub mod symbols;
pub mod tokens;
