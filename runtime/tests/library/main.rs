//! The library, called as scripts call it but with no compiler.
#![cfg(test)]

mod archive;
mod embedding;
mod heap;
mod interrupts;
mod json;
mod keyboard;
mod keys;
mod layers;
mod limits;
mod odd_arguments;
mod properties;
mod reference;
mod released;
mod support;
mod tasks;
