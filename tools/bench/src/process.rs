//! Runs a process, and measures its time and memory.
#![allow(unsafe_code)]

use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use kerbo_engine::ErrorKind;

/// Only the end of a long standard error is kept, since that is where an error is.
const KEPT_ERROR_BYTES: usize = 1 << 16;
const INTERRUPT_TEST_INTERVAL: Duration = Duration::from_millis(50);

pub struct Ended {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub seconds: f64,
    /// In bytes, where the system tells it.
    pub peak_memory: Option<u64>,
    pub output_hash: u64,
    pub errors: String,
}

/// What a process that did not succeed has written to standard error.
pub struct Complaint {
    pub kind: ErrorKind,
    pub text: String,
}

impl Ended {
    pub fn complaint(&self) -> Complaint {
        let kind = match self.status {
            Some(2) => ErrorKind::Input,
            Some(3) | None => ErrorKind::Limit,
            Some(4) => ErrorKind::Destroyed,
            Some(130) => ErrorKind::Interrupted,
            Some(_) => ErrorKind::Runtime,
        };
        let text = match self.status {
            Some(_) => self.errors.trim_end(),
            None => "error: a run was killed by a signal",
        };
        Complaint {
            kind,
            text: text.to_owned(),
        }
    }
}

/// The process has no input. It is stopped if `interrupt` is set.
pub fn run(mut command: Command, interrupt: &AtomicBool) -> io::Result<Ended> {
    command
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    system::prepare(&mut command);
    let start = Instant::now();
    let mut child = command.spawn()?;
    let output = child.stdout.take();
    let errors = child.stderr.take();

    let mut hasher = DefaultHasher::new();
    let mut kept = Vec::new();
    thread::scope(|scope| {
        let (reading, closed) = mpsc::channel::<()>();
        scope.spawn(|| {
            read_all(output, |bytes| hasher.write(bytes));
            drop(reading);
        });
        scope.spawn(|| read_all(errors, |bytes| keep_end(&mut kept, bytes)));
        // The pipe closes when the process ends.
        while closed.recv_timeout(INTERRUPT_TEST_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            if interrupt.load(Ordering::Relaxed) {
                system::stop(&mut child);
            }
        }
    });
    let (status, peak_memory) = system::wait(child)?;
    Ok(Ended {
        status,
        seconds: start.elapsed().as_secs_f64(),
        peak_memory,
        output_hash: hasher.finish(),
        errors: String::from_utf8_lossy(&kept).into_owned(),
    })
}

fn read_all(pipe: Option<impl Read>, mut take: impl FnMut(&[u8])) {
    let Some(mut pipe) = pipe else { return };
    let mut buffer = [0; 1 << 14];
    loop {
        match pipe.read(&mut buffer) {
            Ok(count @ 1..) => take(&buffer[..count]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            _ => return,
        }
    }
}

fn keep_end(kept: &mut Vec<u8>, bytes: &[u8]) {
    kept.extend(bytes);
    if kept.len() > 2 * KEPT_ERROR_BYTES {
        kept.drain(..kept.len() - KEPT_ERROR_BYTES);
    }
}

#[cfg(unix)]
mod system {
    use std::os::unix::process::{CommandExt, ExitStatusExt};
    use std::process::ExitStatus;

    use super::*;

    /// A hook makes the library fork. Otherwise the child shares this process's memory at first,
    /// and Linux counts all of that in its peak.
    pub fn prepare(command: &mut Command) {
        // SAFETY: the hook does nothing.
        unsafe { command.pre_exec(|| Ok(())) };
    }

    /// Lets the process remove its temporary files.
    pub fn stop(child: &mut Child) {
        // SAFETY: the child has not been waited for, so the number is still its own.
        unsafe { libc::kill(child.id().cast_signed(), libc::SIGTERM) };
    }

    /// Gives the exit status and the peak memory.
    pub fn wait(child: Child) -> io::Result<(Option<i32>, Option<u64>)> {
        const UNIT: u64 = if cfg!(target_vendor = "apple") {
            1
        } else {
            1024
        };
        let mut status = 0;
        // SAFETY: the structure holds only numbers.
        let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
        // SAFETY: both pointers are valid, and nothing else waits for this child.
        while unsafe { libc::wait4(child.id().cast_signed(), &mut status, 0, &mut usage) } < 0 {
            let error = io::Error::last_os_error();
            if error.kind() != io::ErrorKind::Interrupted {
                return Err(error);
            }
        }
        Ok((
            ExitStatus::from_raw(status).code(),
            Some(usage.ru_maxrss as u64 * UNIT),
        ))
    }
}

#[cfg(not(unix))]
mod system {
    use super::*;

    pub fn prepare(_: &mut Command) {}

    pub fn stop(child: &mut Child) {
        child.kill().ok();
    }

    pub fn wait(mut child: Child) -> io::Result<(Option<i32>, Option<u64>)> {
        Ok((child.wait()?.code(), None))
    }
}
