//! What is made for the game: its bytecode, `--optimize` and `kerbo pack`.
#![cfg(test)]

mod bytecode;
mod cases;
mod pack;
#[path = "../support/mod.rs"]
mod support;
