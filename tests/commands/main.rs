//! `kerbo run` and `kerbo build`, used as a player would.
#![cfg(test)]

mod bench;
mod build;
mod carried;
mod editing;
mod encodings;
mod engines;
mod errors;
mod faults;
mod limits;
mod linking;
mod options;
mod outputs;
mod reboots;
mod runaways;
#[path = "../support/mod.rs"]
mod support;
