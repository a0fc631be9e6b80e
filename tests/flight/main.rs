//! Flight as a player meets it: scripts that read and fly the vessel, the run options, and the
//! examples.
#![cfg(test)]

mod causes;
mod examples;
mod limits;
mod options;
mod players;
mod saves;
#[path = "../support/mod.rs"]
mod support;
mod terrain;
mod vessels;

use std::fs;

use support::{Folder, Run, in_repository};

/// A run, and what it recorded.
struct Flight {
    run: Run,
    summary: serde_json::Value,
    folder: Folder,
}

impl Flight {
    fn figure(&self, name: &str) -> f64 {
        self.summary[name].as_f64().unwrap()
    }
}

fn fly(script: &str, options: &str) -> Flight {
    let folder = Folder::with_main(script);
    let run = folder.kerbo(&format!(
        "run --engine interp --summary summary.json {options} main.ks"
    ));
    let summary = fs::read_to_string(folder.path().join("summary.json")).unwrap_or_default();
    Flight {
        run,
        summary: serde_json::from_str(&summary).unwrap_or_default(),
        folder,
    }
}

/// Each script in `scripts/` checks itself with the functions of `checks.ks`. Its first line gives
/// its run options.
#[test]
fn scripts_find_what_they_expect() {
    let checks = fs::read_to_string(in_repository("tests/flight/checks.ks")).unwrap();
    for entry in fs::read_dir(in_repository("tests/flight/scripts")).unwrap() {
        let path = entry.unwrap().path();
        let script = fs::read_to_string(&path).unwrap();
        let options = script
            .lines()
            .next()
            .unwrap()
            .splitn(3, ' ')
            .nth(2)
            .unwrap_or_default();
        let Run { output, errors, .. } =
            fly(&format!("{script}\n{checks}\nprint \"done\"."), options).run;
        assert_eq!(output, "done\n", "{}\n{errors}", path.display());
    }
}
