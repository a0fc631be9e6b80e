//! Each case under `tests/cases`, on each engine, as a test of its own.
//!
//! A test is named `ENGINE::PATH`, such as `jit::timing/cost`. The README there describes a case.
//!
//! `KERBO_BINARY` names another kerbo to test, such as a release's. If that is a `.exe` and this is
//! not Windows, it runs under Wine. With `KERBO_CASES_ONE_IN=N`, there are tests only of every Nth
//! case.
#![cfg(test)]

mod support;

use std::path::{Path, PathBuf};
use std::{env, fs};

use libtest_mimic::{Arguments, Failed, Trial};
use support::{Folder, KERBO, Run, in_repository};
use walkdir::WalkDir;

/// The ways to run a case in memory, each with its name.
const ENGINES: [(&str, &str); 4] = [
    ("interp", "--engine interp --gc-stress"),
    ("jit", "--engine jit"),
    // Most cases end before the JIT would compile anything of its own accord.
    ("eager", "--engine eager --gc-stress"),
    // This is the code of an executable, without a file.
    ("whole", "--engine whole --gc-stress"),
];

/// `whole` runs the same code, so all but one case in this many are ignored as executables.
const LINKED_ONE_IN: usize = 10;

fn main() {
    let mut trials = Vec::new();
    let step = env::var("KERBO_CASES_ONE_IN").map_or(1, |step| step.parse().unwrap());
    for (index, case) in Case::all().into_iter().enumerate().step_by(step) {
        for (engine, options) in ENGINES {
            trials.push(case.trial(engine, move |case| case.run_in_memory(options)));
        }
        let is_linked = index % LINKED_ONE_IN == 0;
        let linked = case.trial("executable", Case::run_as_executable);
        trials.push(linked.with_ignored_flag(!is_linked));
        if case.error.as_ref().is_some_and(|it| it.phase == "compile") {
            trials.push(case.trial("check", Case::check));
        }
    }
    assert!(!trials.is_empty());
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn binary() -> PathBuf {
    env::var_os("KERBO_BINARY").map_or(KERBO.into(), PathBuf::from)
}

fn kerbo(archive: &Folder, arguments: &str) -> Run {
    Run::of(&mut archive.command_of(binary(), arguments))
}

#[derive(Clone)]
struct Case {
    name: String,
    /// A script, or a folder with a `main.ks`.
    path: PathBuf,
    options: String,
    lines: Vec<String>,
    error: Option<ExpectedError>,
}

#[derive(Clone)]
struct ExpectedError {
    phase: String,
    place: String,
}

impl Case {
    fn all() -> Vec<Self> {
        let root = in_repository("tests/cases");
        let mut cases = Vec::new();
        let mut walk = WalkDir::new(&root).sort_by_file_name().into_iter();
        while let Some(entry) = walk.next() {
            let path = entry.unwrap().into_path();
            if path.join("main.ks").is_file() {
                walk.skip_current_dir();
                cases.push(Self::read(&root, &path, &path.join("main.ks")));
            } else if path.extension().is_some_and(|extension| extension == "ks") {
                cases.push(Self::read(&root, &path, &path));
            }
        }
        cases
    }

    fn read(root: &Path, path: &Path, script: &Path) -> Self {
        let bytes = fs::read(script).unwrap();
        let source = String::from_utf8_lossy(&bytes);
        let name = path.strip_prefix(root).unwrap().with_extension("");
        let first_line = source.lines().next().unwrap_or_default();
        let options = first_line
            .strip_prefix("// options: ")
            .filter(|options| options.starts_with("--"));
        let printed = source.lines().filter_map(|line| line.strip_prefix("//>"));
        let error = source
            .lines()
            .find_map(|line| line.strip_prefix("//! ")?.split_once(' '));
        Self {
            name: name.to_string_lossy().replace('\\', "/"),
            path: path.to_owned(),
            options: options.unwrap_or_default().to_owned(),
            lines: printed
                .map(|line| line.get(1..).unwrap_or_default().trim_end().to_owned())
                .collect(),
            error: error.map(|(phase, place)| ExpectedError {
                phase: phase.to_owned(),
                place: place.trim().to_owned(),
            }),
        }
    }

    fn trial(
        &self,
        engine: &str,
        test: impl FnOnce(&Self) -> Result<(), Failed> + Send + 'static,
    ) -> Trial {
        let case = self.clone();
        Trial::test(format!("{engine}::{}", self.name), move || test(&case))
    }

    /// A fresh archive in which the case's script is `main.ks`.
    fn archive(&self) -> Folder {
        let archive = Folder::with(&[]);
        if self.path.is_file() {
            archive.write("main.ks", fs::read(&self.path).unwrap());
            return archive;
        }
        for entry in WalkDir::new(&self.path) {
            let file = entry.unwrap().into_path();
            if file.is_file() {
                let name = file.strip_prefix(&self.path).unwrap().to_str().unwrap();
                archive.write(name, fs::read(&file).unwrap());
            }
        }
        archive
    }

    fn run_in_memory(&self, engine_options: &str) -> Result<(), Failed> {
        let arguments = format!("run main.ks {engine_options} {}", self.options);
        self.judge(&kerbo(&self.archive(), &arguments))
    }

    fn run_as_executable(&self) -> Result<(), Failed> {
        let archive = self.archive();
        // The script may list its archive, so the program lies elsewhere.
        let elsewhere = Folder::with(&[]);
        let mut program = elsewhere.path().join("program");
        program.set_extension(binary().extension().unwrap_or_default());
        let built = kerbo(
            &archive,
            &format!("build main.ks -o '{}'", program.display()),
        );
        if built.status != Some(0) {
            return self.judge(&built);
        }
        self.judge(&Run::of(&mut archive.command_of(program, &self.options)))
    }

    fn check(&self) -> Result<(), Failed> {
        match kerbo(&self.archive(), "check main.ks").status {
            Some(1) => Ok(()),
            status => Err(format!("the status is {status:?}").into()),
        }
    }

    fn judge(&self, run: &Run) -> Result<(), Failed> {
        let said = &run.errors;
        if run.status != Some(self.error.is_some().into()) {
            return Err(format!("the status is {:?}\n{said}", run.status).into());
        }
        let lines: Vec<_> = run.output.lines().map(str::trim_end).collect();
        if lines != self.lines {
            return Err(format!("it printed {lines:?}, not {:?}", self.lines).into());
        }
        if let Some(ExpectedError { place, .. }) = &self.error {
            let names_place =
                |line: &str| line.contains(&format!("{place}:")) && line.contains("error");
            if !said.lines().any(names_place) {
                return Err(format!("the error is not at {place}\n{said}").into());
            }
        }
        Ok(())
    }
}
