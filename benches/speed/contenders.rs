//! The engines and their peers, each as a command that runs a program.

use std::path::Path;
use std::process::Command;

use crate::timing::{Job, KERBO, Result};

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
    pub const ALL: [Self; 6] = [
        Self::Executable,
        Self::Jit,
        Self::Interpreter,
        Self::LuaJit,
        Self::Lua,
        Self::C,
    ];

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
        let words: Vec<_> = words
            .into_iter()
            .chain(argument.split_whitespace())
            .collect();
        Ok(Some(Job::new(folder, &words).keeping(scratch)))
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

pub fn prepare_all<const N: usize>(
    entries: [(Contender, &Path, &str); N],
) -> Result<[Option<Job>; N]> {
    let mut jobs = [const { None }; N];
    for (job, (contender, folder, argument)) in jobs.iter_mut().zip(entries) {
        *job = contender.prepare(folder, argument)?;
    }
    Ok(jobs)
}
