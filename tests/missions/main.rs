//! Players' published flight scripts, unmodified, built as native executables and flown.
//! None of them writes a script and then runs it, so no file may be interpreted.
//!
//! `KERBO_CORPUS` names a folder with the repositories of `missions.toml`, each as `OWNER+NAME`:
//!
//!     KERBO_CORPUS=~/corpus cargo test --release --test missions -- --ignored --nocapture
#![allow(clippy::unwrap_used)]

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde::Deserialize;
use tempfile::TempDir;

#[derive(Deserialize)]
struct Missions {
    mission: Vec<Mission>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Mission {
    /// `OWNER/NAME`.
    repository: String,
    /// The archive's folder in it.
    #[serde(default)]
    archive: PathBuf,
    /// What a player would type to start the mission, or else the boot file.
    commands: Option<String>,
    boot: Option<PathBuf>,
    #[serde(default)]
    options: String,
    /// Text that the output must hold.
    #[serde(default)]
    prints: String,
    /// What the summary must show. The outcome is `ended` unless it is given.
    expect: BTreeMap<String, Expected>,
}

#[derive(Debug, Deserialize)]
#[serde(untagged)]
enum Expected {
    Word(String),
    Between(f64, f64),
}

impl Expected {
    fn admits(&self, found: &serde_json::Value) -> bool {
        match self {
            Self::Word(word) => found == word,
            Self::Between(low, high) => found
                .as_f64()
                .is_some_and(|number| (*low..=*high).contains(&number)),
        }
    }
}

impl Mission {
    fn title(&self) -> String {
        let start = self
            .commands
            .clone()
            .or_else(|| Some(format!("boot {}", self.boot.as_ref()?.display())));
        format!("{}: {}", self.repository, start.unwrap_or_default())
    }

    /// Returns the closing status, or what went wrong.
    fn fly(&self, corpus: &Path) -> Result<String, String> {
        let folder = TempDir::new().unwrap();
        let archive = corpus
            .join(self.repository.replace('/', "+"))
            .join(&self.archive);
        let [typed, executable, summary] =
            ["typed.ks", "mission.exe", "summary.json"].map(|it| folder.path().join(it));
        fs::write(&typed, self.commands.as_deref().unwrap_or_default()).unwrap();
        let entry = self.boot.as_ref().map_or(typed, |boot| archive.join(boot));

        let mut build = Command::new(env!("CARGO_BIN_EXE_kerbo"));
        build
            .arg("build")
            .arg(entry)
            .arg("-o")
            .arg(&executable)
            .arg("--archive")
            .arg(&archive)
            .arg("--clobber-builtins");
        let built = build.output().unwrap();
        if !built.status.success() {
            return Err(last_lines(&built, 8));
        }
        let mut run = Command::new(executable);
        run.arg("--archive")
            .arg(&archive)
            .arg("--summary")
            .arg(&summary)
            .args(["--read-only", "--seed", "1", "--show-interpreted"]);
        run.args(self.options.split_whitespace())
            .args(self.boot.as_ref().map(|_| "--boot"));
        if !self.options.contains("--max-time") {
            run.args(["--max-time", "1000000"]);
        }
        let flown = run.output().unwrap();
        let summary = serde_json::from_str(&fs::read_to_string(summary).unwrap_or_default())
            .unwrap_or_default();
        self.judge(&summary, &flown)
            .map_err(|fault| format!("{fault}\n{}", last_lines(&flown, 8)))?;
        Ok(last_lines(&flown, 1))
    }

    fn judge(&self, summary: &serde_json::Value, flown: &Output) -> Result<(), String> {
        if !self.expect.contains_key("outcome") && summary["outcome"] != "ended" {
            return Err(format!("the outcome is {}", summary["outcome"]));
        }
        if let Some((name, expected)) = self
            .expect
            .iter()
            .find(|(name, expected)| !expected.admits(&summary[name]))
        {
            return Err(format!("{name} is {}, not {expected:?}", summary[name]));
        }
        let notes = String::from_utf8_lossy(&flown.stderr);
        if let Some(note) = notes
            .lines()
            .find(|note| note.contains(" is interpreted: "))
        {
            return Err(note.to_owned());
        }
        let is_printed = String::from_utf8_lossy(&flown.stdout).contains(&self.prints);
        if is_printed {
            Ok(())
        } else {
            Err(format!("it never printed {:?}", self.prints))
        }
    }
}

fn last_lines(ended: &Output, count: usize) -> String {
    let errors = String::from_utf8_lossy(&ended.stderr);
    let lines: Vec<&str> = errors.lines().collect();
    lines[lines.len().saturating_sub(count)..].join("\n")
}

#[test]
#[ignore = "needs KERBO_CORPUS"]
fn published_scripts_fly() {
    let Missions { mission: missions } = toml::from_str(include_str!("missions.toml")).unwrap();
    let corpus = PathBuf::from(std::env::var_os("KERBO_CORPUS").expect("KERBO_CORPUS is not set"));
    let mut failures = 0;
    for (mission, number) in missions.iter().zip(1..) {
        let result = mission.fly(&corpus);
        failures += usize::from(result.is_err());
        let verdict = if result.is_ok() { "ok" } else { "FAILED" };
        println!(
            "{number:2} {verdict} {}\n   {}",
            mission.title(),
            result.unwrap_or_else(|fault| fault)
        );
    }
    assert_eq!(failures, 0, "of {} missions", missions.len());
}
