//! Executables under other programs: debuggers, emulated processors and Wine. A test whose program
//! is missing is ignored.
#![cfg(test)]

mod debuggers;
mod processors;
mod summaries;
#[path = "../support/mod.rs"]
mod support;
#[cfg(unix)]
mod wine;

use std::env;

use libtest_mimic::{Arguments, Trial};

type Test = (&'static str, fn());

/// The tests of a module, each with its name.
#[macro_export]
macro_rules! tests {
    ($($test:ident),* $(,)?) => {
        pub const TESTS: &[$crate::Test] = &[$((stringify!($test), $test)),*];
    };
}

fn main() {
    let groups = [
        ("gdb", debuggers::TESTS, has("gdb")),
        ("qemu", processors::TESTS, has("qemu-x86_64")),
        #[cfg(unix)]
        ("wine", wine::TESTS, has("wine") && wine::kerbo().is_some()),
    ];
    let mut trials = Vec::new();
    for (group, tests, can_run) in groups {
        for &(name, test) in tests {
            let trial = Trial::test(format!("{group}::{name}"), move || {
                test();
                Ok(())
            });
            trials.push(trial.with_ignored_flag(!can_run));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

/// These tests are written for Linux on x86-64.
fn has(program: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    cfg!(all(target_os = "linux", target_arch = "x86_64"))
        && env::split_paths(&path).any(|folder| folder.join(program).is_file())
}
