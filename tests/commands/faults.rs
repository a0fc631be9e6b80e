//! Ctrl-C and a reader that goes away, in a loop that never waits.
#![cfg(unix)]

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use rustix::process::{Pid, Signal, kill_process};

use crate::{ENGINES, Folder, KERBO};

/// Returns once the script has printed its first line.
fn start(folder: &Folder, engine: &str) -> (Child, impl BufRead + use<>) {
    let mut command = Command::new(KERBO);
    command.args(["run", "--engine", engine, "main.ks", "--summary", "end.json"]).current_dir(folder.path());
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    assert!(output.read_line(&mut String::new()).unwrap() > 0);
    (child, output)
}

fn assert_interrupted(folder: &Folder, mut child: Child) {
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(std::fs::read_to_string(folder.path().join("end.json")).unwrap().contains("\"interrupted\""));
}

#[test]
fn ctrl_c_still_writes_the_summary() {
    for engine in ENGINES {
        let folder = Folder::with_main("print 1. until false { }");
        let (child, _output) = start(&folder, engine);
        kill_process(Pid::from_child(&child), Signal::INT).unwrap();
        assert_interrupted(&folder, child);
    }
}

#[test]
fn a_closed_pipe_ends_the_run() {
    let folder = Folder::with_main("until false print 1.");
    let (child, output) = start(&folder, "jit");
    drop(output);
    assert_interrupted(&folder, child);
}
