//! A program written against the crates of release e920d3f.
//!
//! It stands for other people's code, so it is never edited to follow a change in kerbo.
#![cfg(test)]
#![allow(deprecated)]

mod extension;
mod listing;
mod program;
