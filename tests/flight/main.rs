//! Flight as a player meets it: scripts that read and fly the vessel, the run options, and the examples.
#![allow(clippy::unwrap_used)]

mod examples;
mod limits;
mod options;
mod vessels;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

struct Run {
    status: Option<i32>,
    output: String,
    errors: String,
}

fn kerbo(folder: &Path, arguments: &[&str]) -> Run {
    let ended = Command::new(env!("CARGO_BIN_EXE_kerbo")).current_dir(folder).args(arguments).output().unwrap();
    let [output, errors] = [ended.stdout, ended.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: ended.status.code(), output, errors }
}

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A run, and what it recorded.
struct Flight {
    run: Run,
    summary: serde_json::Value,
    folder: TempDir,
}

impl Flight {
    fn figure(&self, name: &str) -> f64 {
        self.summary[name].as_f64().unwrap()
    }
}

fn fly(script: &str, options: &[&str]) -> Flight {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("main.ks"), script).unwrap();
    let run = kerbo(
        folder.path(),
        &[&["run", "--engine", "interp", "--summary", "summary.json"], options, &["main.ks"]].concat(),
    );
    let summary = fs::read_to_string(folder.path().join("summary.json")).unwrap_or_default();
    Flight { run, summary: serde_json::from_str(&summary).unwrap_or_default(), folder }
}

/// Each script in `scripts/` checks itself with the functions of `checks.ks`. Its first line gives its run options.
#[test]
fn scripts_find_what_they_expect() {
    let checks = fs::read_to_string(in_repository("tests/flight/checks.ks")).unwrap();
    for entry in fs::read_dir(in_repository("tests/flight/scripts")).unwrap() {
        let path = entry.unwrap().path();
        let script = fs::read_to_string(&path).unwrap();
        let options: Vec<&str> = script.lines().next().unwrap().split_whitespace().skip(2).collect();
        let Run { output, errors, .. } = fly(&format!("{script}\n{checks}\nprint \"done\"."), &options).run;
        assert_eq!(output, "done\n", "{}\n{errors}", path.display());
    }
}
