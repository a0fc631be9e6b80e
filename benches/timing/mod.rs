//! Times whole commands, for all the benchmarks.
#![allow(dead_code, reason = "each benchmark uses a part")]

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use tempfile::TempDir;

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

pub const KERBO: &str = env!("CARGO_BIN_EXE_kerbo");
pub const REPOSITORY: &str = env!("CARGO_MANIFEST_DIR");

/// A command, and the folder that it runs in.
pub struct Job {
    folder: PathBuf,
    words: Vec<String>,
    _scratch: Option<TempDir>,
}

impl Job {
    pub fn new(folder: impl AsRef<Path>, words: &[&str]) -> Self {
        Self {
            folder: folder.as_ref().to_owned(),
            words: words.iter().map(|&word| word.to_owned()).collect(),
            _scratch: None,
        }
    }

    /// Keeps the folder of a program that was built for it.
    pub fn keeping(self, scratch: TempDir) -> Self {
        Self {
            _scratch: Some(scratch),
            ..self
        }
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
            return Err(format!(
                "{} failed: {}",
                self.words.join(" "),
                String::from_utf8_lossy(&output.stderr)
            )
            .into());
        }
        Ok((
            seconds,
            String::from_utf8_lossy(&output.stdout).trim().to_owned(),
        ))
    }

    /// In MiB, by GNU time. NaN without it.
    pub fn peak_memory(&self) -> f64 {
        let output = Command::new("time")
            .args(["-f", "%M"])
            .args(&self.words)
            .current_dir(&self.folder)
            .output();
        let kibibytes = output.ok().and_then(|output| {
            String::from_utf8_lossy(&output.stderr)
                .lines()
                .last()?
                .parse()
                .ok()
        });
        kibibytes.unwrap_or(f64::NAN) / 1024.0
    }
}

/// The best time of each job over some rounds, in which they take turns. NaN for a job that is missing.
pub fn race<const N: usize>(
    jobs: &[Option<Job>; N],
    rounds: usize,
    expected: Option<&str>,
) -> Result<[f64; N]> {
    let mut best = [f64::NAN; N];
    for _ in 0..rounds {
        for (job, best) in jobs.iter().zip(&mut best) {
            let Some(job) = job else { continue };
            let (seconds, printed) = job.run()?;
            if expected.is_some_and(|expected| expected != printed) {
                return Err(format!(
                    "{} in {} printed {printed}",
                    job.words.join(" "),
                    job.folder.display()
                )
                .into());
            }
            *best = best.min(seconds);
        }
    }
    Ok(best)
}
