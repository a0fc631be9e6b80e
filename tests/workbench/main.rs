//! The player's tools, as commands: tests, sweeps, reports, profiles, the terminal, and the
//! tutorial that shows them.
#![cfg(test)]

mod profiles;
mod repl;
mod reports;
#[path = "../support/mod.rs"]
mod support;
mod sweeps;
mod testing;
mod tutorial;
