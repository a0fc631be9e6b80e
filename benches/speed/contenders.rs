//! The things that are timed, and the timing.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use tempfile::TempDir;

use crate::Result;

pub const KERBO: &str = env!("CARGO_BIN_EXE_kerbo");

#[derive(Clone, Copy, PartialEq)]
pub enum Contender {
    Executable,
    Jit,
    Interpreter,
    LuaJit,
    Lua,
    C,
}

impl Contender {
    pub const ALL: [Self; 6] = [Self::Executable, Self::Jit, Self::Interpreter, Self::LuaJit, Self::Lua, Self::C];

    pub fn name(self) -> &'static str {
        ["executable", "JIT", "interpreter", "LuaJIT", "Lua 5.4", "C"][self as usize]
    }

    /// Builds what needs building. `None` if the peer is not installed, or the folder has no twin for it.
    pub fn prepare(self, folder: &Path, argument: &str) -> Result<Option<Job>> {
        let scratch = tempfile::tempdir()?;
        let built = scratch.path().join("program").display().to_string();
        let words = match self {
            Self::Executable => build(folder, &[KERBO, "build", "main.ks", "-o", &built])?,
            Self::Jit => vec![KERBO, "run", "main.ks"],
            Self::Interpreter => vec![KERBO, "run", "--engine", "interp", "main.ks"],
            Self::LuaJit if is_installed("luajit") => vec!["luajit", "main.lua"],
            Self::Lua if is_installed("lua5.4") => vec!["lua5.4", "main.lua"],
            Self::C if is_installed("gcc") && folder.join("main.c").is_file() => {
                build(folder, &["gcc", "-O2", "main.c", "-lm", "-o", &built])?
            }
            _ => return Ok(None),
        };
        let words: Vec<_> = words.into_iter().chain(argument.split_whitespace()).collect();
        Ok(Some(Job { _scratch: Some(scratch), ..Job::new(folder, &words) }))
    }
}

/// Runs a command whose last word is what it makes, and returns the command that runs that.
fn build<'a>(folder: &Path, words: &[&'a str]) -> Result<Vec<&'a str>> {
    Job::new(folder, words).run()?;
    Ok(words.last().copied().into_iter().collect())
}

fn is_installed(program: &str) -> bool {
    Command::new(program).arg("-v").output().is_ok()
}

pub struct Job {
    folder: PathBuf,
    words: Vec<String>,
    _scratch: Option<TempDir>,
}

impl Job {
    pub fn new(folder: &Path, words: &[&str]) -> Self {
        Self { folder: folder.to_owned(), words: words.iter().map(|&word| word.to_owned()).collect(), _scratch: None }
    }

    /// The seconds that it took, and what it printed.
    pub fn run(&self) -> Result<(f64, String)> {
        let start = Instant::now();
        let output = Command::new(&self.words[0])
            .args(&self.words[1..])
            .current_dir(&self.folder)
            .stdin(Stdio::null())
            .output()?;
        let seconds = start.elapsed().as_secs_f64();
        if !output.status.success() {
            return Err(format!("{} failed: {}", self.words.join(" "), String::from_utf8_lossy(&output.stderr)).into());
        }
        Ok((seconds, String::from_utf8_lossy(&output.stdout).trim().to_owned()))
    }

    /// In MiB, by GNU time. NaN without it.
    pub fn peak_memory(&self) -> f64 {
        let output = Command::new("time").args(["-f", "%M"]).args(&self.words).current_dir(&self.folder).output();
        let kibibytes =
            output.ok().and_then(|output| String::from_utf8_lossy(&output.stderr).lines().last()?.parse().ok());
        kibibytes.unwrap_or(f64::NAN) / 1024.0
    }
}

/// The best time of each job over some rounds, in which they take turns. NaN for a job that is missing.
pub fn race<const N: usize>(jobs: &[Option<Job>; N], rounds: usize, expected: Option<&str>) -> Result<[f64; N]> {
    let mut best = [f64::NAN; N];
    for _ in 0..rounds {
        for (job, best) in jobs.iter().zip(&mut best) {
            let Some(job) = job else { continue };
            let (seconds, printed) = job.run()?;
            if expected.is_some_and(|expected| expected != printed) {
                return Err(format!("{} in {} printed {printed}", job.words.join(" "), job.folder.display()).into());
            }
            *best = best.min(seconds);
        }
    }
    Ok(best)
}

pub fn prepare_all<const N: usize>(entries: [(Contender, &Path, &str); N]) -> Result<[Option<Job>; N]> {
    let mut jobs = [const { None }; N];
    for (job, (contender, folder, argument)) in jobs.iter_mut().zip(entries) {
        *job = contender.prepare(folder, argument)?;
    }
    Ok(jobs)
}
