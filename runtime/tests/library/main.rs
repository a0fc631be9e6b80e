//! The library, called as scripts call it but with no compiler.

mod archive;
mod embedding;
mod json;
mod keyboard;
mod limits;
mod odd_arguments;
mod properties;
mod reference;
mod support;
