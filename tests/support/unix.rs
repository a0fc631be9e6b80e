//! Signals and resource limits.

use std::process::Child;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

pub use rustix::process::Signal;
use rustix::process::{Pid, kill_process};

use super::{Folder, KERBO, Run};

/// Ends a hang. It is far more than any command needs on a busy machine.
const TIME_OUT: Duration = Duration::from_secs(120);

pub fn send(child: &Child, signal: Signal) {
    kill_process(Pid::from_child(child), signal).unwrap();
}

/// Waits for `child`, and kills it if it hangs. It then has no status.
pub fn finish(child: Child) -> Run {
    let (process, (done, is_done)) = (Pid::from_child(&child), mpsc::channel());
    let watchdog = thread::spawn(move || {
        if is_done.recv_timeout(TIME_OUT).is_err() {
            kill_process(process, Signal::KILL).unwrap();
        }
    });
    let ended = child.wait_with_output().unwrap();
    done.send(()).ok();
    watchdog.join().unwrap();
    ended.into()
}

impl Folder {
    /// Runs kerbo under the limits that these options of `ulimit` set, such as `-f 1`.
    pub fn kerbo_within(&self, limits: &[&str], arguments: &str) -> Run {
        let settings: String = limits
            .iter()
            .map(|limit| format!("ulimit {limit} && "))
            .collect();
        let mut shell = self.command_of(
            "sh",
            &format!(r#"-c '{settings} exec "$@"' sh '{KERBO}' {arguments}"#),
        );
        finish(shell.spawn().unwrap())
    }
}
