//! The examples' flights, whose summaries must be the same to the bit wherever they run.

use std::{env, fs};

use crate::support::{Folder, Run, in_repository};

pub struct Example {
    script: &'static str,
    options: String,
}

/// The longer ones are slow under an emulator, so they wait for `KERBO_ALL_EXAMPLES`.
pub fn examples() -> Vec<Example> {
    let example = |script, options: &str| Example {
        script,
        options: options.to_owned(),
    };
    let scenario = |name| {
        let folder = in_repository("examples").join(name);
        format!(
            "--archive '{0}' --scenario '{0}/scenario.toml'",
            folder.display()
        )
    };
    let mut examples = vec![example("orbit.ks", "")];
    if env::var_os("KERBO_ALL_EXAMPLES").is_some() {
        examples.push(example("mun.ks", "--vessel munar"));
        examples.push(example("docking/dock.ks", &scenario("docking")));
        examples.push(example("processors/pilot.ks", &scenario("processors")));
    }
    examples
}

impl Example {
    /// Its path, quoted for a command.
    pub fn script(&self) -> String {
        format!(
            "'{}'",
            in_repository("examples").join(self.script).display()
        )
    }

    /// What `run` prints and writes as the summary, when it is given the example's options.
    pub fn flown(&self, folder: &Folder, run: impl FnOnce(&str) -> Run) -> [String; 2] {
        let printed = run(&format!("{} --summary summary.json", self.options))
            .exits(0)
            .output;
        let summary = folder.read("summary.json");
        fs::remove_file(folder.path().join("summary.json")).unwrap();
        [printed, summary]
    }

    /// The same from the interpreter, on this computer.
    pub fn flown_here(&self, folder: &Folder) -> [String; 2] {
        self.flown(folder, |options| {
            folder.kerbo(&format!("run --engine interp {} {options}", self.script()))
        })
    }
}
