//! The kOS computer as a player meets it through `kerbo run`: booting, keys, and a real terminal.
#![cfg(test)]

mod boot;
mod encodings;
#[cfg(target_os = "linux")]
mod faults;
mod pipes;
#[cfg(unix)]
mod repl;
#[path = "../support/mod.rs"]
mod support;
#[cfg(unix)]
mod terminal;
