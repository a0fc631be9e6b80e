//! The library, called as scripts call it but with no compiler.

mod archive;
mod json;
mod keyboard;
mod limits;
mod properties;
mod support;
