//! Holds the direction of dependencies, between crates and between each crate's top modules.
#![cfg(test)]

mod crates;
mod modules;
mod source;
mod workspace;

#[track_caller]
fn assert_none(faults: impl IntoIterator<Item = String>) {
    let faults = Vec::from_iter(faults);
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}
