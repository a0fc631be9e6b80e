//! The kOS computer as a player meets it through `kerbo run`: booting, keys, and a real terminal.
#![allow(clippy::unwrap_used)]

mod boot;
mod encodings;
#[cfg(target_os = "linux")]
mod faults;
mod pipes;
#[cfg(unix)]
mod repl;
#[cfg(unix)]
mod terminal;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// An archive of these files, and a command that runs the first.
fn kerbo_run(files: &[(&str, &str)]) -> (TempDir, Command) {
    let archive = TempDir::new().unwrap();
    files.iter().for_each(|(name, text)| fs::write(archive.path().join(name), text).unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_kerbo"));
    command.current_dir(archive.path()).args(["run", files[0].0]);
    (archive, command)
}

struct Run {
    status: Option<i32>,
    output: String,
    errors: String,
}

fn run(files: &[(&str, &str)], arguments: &[&str], input: &str) -> Run {
    let (_archive, mut command) = kerbo_run(files);
    finish(command.args(arguments), input)
}

fn finish(command: &mut Command, input: &str) -> Run {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let ended = child.wait_with_output().unwrap();
    let [output, errors] = [ended.stdout, ended.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: ended.status.code(), output, errors }
}
