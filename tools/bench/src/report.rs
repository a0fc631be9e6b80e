//! The results, as a table or as JSON.

use std::fmt;

use kerbo_run::counted;
use serde::Serialize;

use crate::process::Complaint;

#[derive(Serialize)]
pub struct Report {
    pub opcodes: u64,
    /// In game seconds.
    pub time: f64,
    pub runs: usize,
    pub engines: [Timing; 3],
    /// The limit or the crash that ended every run, if one did.
    #[serde(skip)]
    pub early_end: Option<Complaint>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(into = "&'static str")]
pub enum Engine {
    Interpreter,
    Jit,
    Executable,
}

#[derive(Serialize)]
pub struct Timing {
    pub name: Engine,
    /// Those of the fastest run, from the start of its process to the end.
    pub seconds: f64,
    /// For the JIT, this is a part of `seconds`.
    pub compile_seconds: f64,
    /// The most bytes of any run.
    pub peak_memory: Option<u64>,
}

impl Engine {
    pub(crate) const ALL: [Self; 3] = [Self::Interpreter, Self::Jit, Self::Executable];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Interpreter => "interp",
            Self::Jit => "jit",
            Self::Executable => "exe",
        }
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Interpreter => "the interpreter",
            Self::Jit => "the JIT",
            Self::Executable => "the executable",
        }
    }
}

impl From<Engine> for &'static str {
    fn from(engine: Engine) -> Self {
        engine.name()
    }
}

impl Timing {
    pub(crate) fn new(name: Engine) -> Self {
        Self {
            name,
            seconds: f64::INFINITY,
            compile_seconds: 0.0,
            peak_memory: None,
        }
    }

    pub(crate) fn add_run(&mut self, seconds: f64, peak_memory: Option<u64>) {
        self.seconds = self.seconds.min(seconds);
        self.peak_memory = self.peak_memory.max(peak_memory);
    }
}

impl Report {
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let opcodes = counted(self.opcodes, "opcode");
        writeln!(
            out,
            "All engines agree: {opcodes} in {:.2} s of game time.",
            self.time
        )?;
        writeln!(
            out,
            "Times are the best of {}.\n",
            counted(self.runs as u64, "run")
        )?;
        writeln!(out, "Engine   Seconds   Speed-up   Compiling   Peak memory")?;
        let interpreted = self.engines[Engine::Interpreter as usize].seconds;
        for timing in &self.engines {
            let memory = match timing.peak_memory {
                Some(bytes) => format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20)),
                None => "unknown".to_owned(),
            };
            writeln!(
                out,
                "{:<6}{:>10.3}{:>11.2}{:>12.3}{memory:>14}",
                timing.name.name(),
                timing.seconds,
                interpreted / timing.seconds,
                timing.compile_seconds,
            )?;
        }
        Ok(())
    }
}
