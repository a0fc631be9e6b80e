//! `kerbo bench`: times a script on the interpreter, the JIT and an executable.
//!
//! Each run is a process of its own, so its time and memory are what a player would see. It is
//! internal to kerbo.

mod process;
mod report;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use kerbo_engine::{Error, ErrorKind};
use serde::Deserialize;

pub use self::process::Complaint;
use self::process::Ended;
pub use self::report::{Engine, Report, Timing};

/// What is to be timed.
pub struct Bench {
    /// The `kerbo` command.
    pub kerbo: PathBuf,
    pub script: PathBuf,
    pub archive: PathBuf,
    pub clobber_builtins: bool,
    pub seed: i64,
    /// The other run options as a command line spells them, with none that names an output.
    pub options: Vec<OsString>,
    /// The script's own arguments.
    pub arguments: Vec<String>,
    /// How many times each engine runs it.
    pub runs: NonZeroUsize,
    /// Once this is set, the run that is under way is stopped.
    pub interrupt: Arc<AtomicBool>,
}

/// Why there is no report.
pub enum Failure {
    Own(Error),
    /// The build or a run failed.
    Process(Complaint),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Own(error)
    }
}

/// All that must be the same in every run.
struct Behaviour {
    status: Option<i32>,
    output_hash: u64,
    summary: String,
}

/// What the report takes from a run's summary.
#[derive(Deserialize)]
struct Summary {
    opcodes: u64,
    time: f64,
}

impl Bench {
    /// Fails if the script does, or if two runs differ. A run that reaches a limit or destroys its
    /// vessel is timed like any other.
    pub fn measure(&self) -> Result<Report, Failure> {
        let folder = tempfile::tempdir()
            .map_err(|error| Error::output(format!("cannot make a temporary folder: {error}")))?;
        let executable = folder
            .path()
            .join("program")
            .with_extension(std::env::consts::EXE_EXTENSION);
        let summary = folder.path().join("summary.json");
        let build = self.run(self.build_command(&executable))?;
        if build.status != Some(0) {
            return Err(Failure::Process(build.complaint()));
        }

        let mut timings = Engine::ALL.map(Timing::new);
        timings[Engine::Executable as usize].compile_seconds = build.seconds;
        let mut first = None;
        // The engines take turns, so that a busy spell does not fall on one alone.
        for _ in 0..self.runs.get() {
            for timing in &mut timings {
                let ended = self.run(self.run_command(timing.name, &executable, &summary))?;
                timing.add_run(ended.seconds, ended.peak_memory);
                let behaviour = Behaviour::of(&ended, &summary);
                match &first {
                    Some((expected, _)) => behaviour.compare(expected, timing.name, &ended)?,
                    None if is_complete(&ended) && !behaviour.summary.is_empty() => {
                        first = Some((behaviour, ended));
                    }
                    None => return Err(Failure::Process(ended.complaint())),
                }
            }
        }

        let (behaviour, ended) = first.ok_or_else(|| Error::internal("no run was made"))?;
        let Summary { opcodes, time } = serde_json::from_str(&behaviour.summary)
            .map_err(|error| Error::internal(format!("a run's summary is unreadable: {error}")))?;
        Ok(Report {
            opcodes,
            time,
            runs: self.runs.get(),
            engines: timings,
            early_end: (ended.status != Some(0)).then(|| ended.complaint()),
        })
    }

    fn build_command(&self, executable: &Path) -> Command {
        let mut command = Command::new(&self.kerbo);
        command
            .args(["build", "--no-config"])
            .arg("--output")
            .arg(executable);
        self.add_source_options(&mut command);
        command.arg("--").arg(&self.script);
        command
    }

    fn run_command(&self, engine: Engine, executable: &Path, summary: &Path) -> Command {
        let is_built = engine == Engine::Executable;
        let mut command = Command::new(if is_built { executable } else { &self.kerbo });
        if !is_built {
            command.args(["run", "--no-config", "--engine", engine.name()]);
        }
        self.add_source_options(&mut command);
        command
            .arg("--read-only")
            .arg(format!("--seed={}", self.seed));
        command.arg("--summary").arg(summary);
        command.args(&self.options).arg("--");
        if !is_built {
            command.arg(&self.script);
        }
        command.args(&self.arguments);
        command
    }

    fn add_source_options(&self, command: &mut Command) {
        let mut archive = OsString::from("--archive=");
        archive.push(&self.archive);
        command.arg(archive);
        if self.clobber_builtins {
            command.arg("--clobber-builtins");
        }
    }

    fn run(&self, command: Command) -> Result<Ended, Error> {
        let program = Path::new(command.get_program()).display().to_string();
        let ended = process::run(command, &self.interrupt);
        if self.interrupt.load(Ordering::Relaxed) {
            return Err(Error::interrupted());
        }
        ended.map_err(|error| Error::input(format!("cannot run {program}: {error}")))
    }
}

impl Behaviour {
    /// Takes the summary away, so that a run which writes none is not given an earlier one.
    fn of(ended: &Ended, summary_file: &Path) -> Self {
        let summary = std::fs::read_to_string(summary_file).unwrap_or_default();
        std::fs::remove_file(summary_file).ok();
        Self {
            status: ended.status,
            output_hash: ended.output_hash,
            summary,
        }
    }

    fn compare(&self, expected: &Self, engine: Engine, ended: &Ended) -> Result<(), Error> {
        let part = if self.status != expected.status {
            "exit status"
        } else if self.output_hash != expected.output_hash {
            "output"
        } else if self.summary != expected.summary {
            "opcode count or flight"
        } else {
            return Ok(());
        };
        let message = format!(
            "the runs disagree: one on {} has another {part} than the first on the interpreter\n\
             Unless the script reads the real time or a file that changes, this is a fault in kerbo.\n{}",
            engine.title(),
            ended.errors
        );
        Err(Error::new(ErrorKind::Runtime, message.trim_end()))
    }
}

fn is_complete(ended: &Ended) -> bool {
    matches!(ended.status, Some(0 | 3 | 4))
}
