//! Runs every case under `tests/cases` on every engine. The README there describes a case.
#![cfg(test)]

mod support;

use std::path::{Path, PathBuf};
use std::{env, fs};

use support::{KERBO, Run, command_in};
use walkdir::WalkDir;

#[test]
fn the_interpreter_passes_under_collector_stress() {
    check_cases(1, |archive| {
        kerbo(archive, "run main.ks --engine interp --gc-stress")
    });
}

#[test]
fn the_jit_passes() {
    check_cases(1, |archive| kerbo(archive, "run main.ks --engine jit"));
}

/// Most cases end before the JIT would compile anything of its own accord.
#[test]
fn the_jit_passes_with_everything_compiled_under_collector_stress() {
    check_cases(1, |archive| {
        kerbo(archive, "run main.ks --engine eager --gc-stress")
    });
}

/// The code of an executable, without the time that linking takes.
#[test]
fn whole_programs_pass_under_collector_stress() {
    check_cases(1, |archive| {
        kerbo(archive, "run main.ks --engine whole --gc-stress")
    });
}

/// Linking takes most of the time, so it is a sample unless `KERBO_LINK_ALL` is set.
#[test]
fn executables_pass() {
    check_cases(
        if env::var_os("KERBO_LINK_ALL").is_some() {
            1
        } else {
            40
        },
        |archive| {
            let built = kerbo(archive, "build main.ks -o ../program");
            if built.status == Some(0) {
                Run::of(&mut command_in(
                    archive,
                    archive.with_file_name("program"),
                    "",
                ))
            } else {
                built
            }
        },
    );
}

#[test]
fn check_refuses_what_does_not_compile() {
    let refused = cases().into_iter().filter(|case| {
        Expected::of(case)
            .error
            .is_some_and(|(phase, _)| phase == "compile")
    });
    for case in refused {
        let checked = in_archive(&case, |archive| kerbo(archive, "check main.ks"));
        assert_eq!(checked.status, Some(1), "{}", case.display());
    }
}

fn kerbo(archive: &Path, arguments: &str) -> Run {
    Run::of(&mut command_in(archive, KERBO, arguments))
}

fn cases() -> Vec<PathBuf> {
    let mut cases = Vec::new();
    let mut walk = WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases"))
        .sort_by_file_name()
        .into_iter();
    while let Some(entry) = walk.next() {
        let path = entry.unwrap().into_path();
        if path.join("main.ks").is_file() {
            walk.skip_current_dir();
            cases.push(path);
        } else if path.extension().is_some_and(|extension| extension == "ks") {
            cases.push(path);
        }
    }
    let filter = env::var("KERBO_CASES").unwrap_or_default();
    cases.retain(|case| case.to_string_lossy().contains(&filter));
    assert!(!cases.is_empty());
    cases
}

fn check_cases(stride: usize, run: impl Fn(&Path) -> Run) {
    let fault = |case: PathBuf| {
        Some(format!(
            "{}: {}",
            case.display(),
            Expected::of(&case).fault(&in_archive(&case, &run))?
        ))
    };
    let faults: Vec<_> = cases()
        .into_iter()
        .step_by(stride)
        .filter_map(fault)
        .collect();
    assert!(
        faults.is_empty(),
        "{} cases failed:\n{}",
        faults.len(),
        faults.join("\n")
    );
}

fn in_archive(case: &Path, run: impl Fn(&Path) -> Run) -> Run {
    let scratch = tempfile::tempdir().unwrap();
    let archive = scratch.path().join("archive");
    for entry in WalkDir::new(case)
        .into_iter()
        .map(Result::unwrap)
        .filter(|entry| entry.file_type().is_file())
    {
        let copy = archive.join(if case.is_file() {
            Path::new("main.ks")
        } else {
            entry.path().strip_prefix(case).unwrap()
        });
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(entry.path(), copy).unwrap();
    }
    run(&archive)
}

struct Expected {
    lines: Vec<String>,
    /// The phase, and the place.
    error: Option<(String, String)>,
}

impl Expected {
    fn of(case: &Path) -> Self {
        let bytes = fs::read(if case.is_file() {
            case.to_owned()
        } else {
            case.join("main.ks")
        })
        .unwrap();
        let source = String::from_utf8_lossy(&bytes);
        let printed = source.lines().filter_map(|line| line.strip_prefix("//>"));
        let error = source
            .lines()
            .find_map(|line| line.strip_prefix("//! ")?.split_once(' '));
        Self {
            lines: printed
                .map(|line| line.get(1..).unwrap_or_default().trim_end().to_owned())
                .collect(),
            error: error.map(|(phase, place)| (phase.to_owned(), place.trim().to_owned())),
        }
    }

    fn fault(&self, run: &Run) -> Option<String> {
        let (printed, said) = (&run.output, &run.errors);
        let lines: Vec<_> = printed.lines().map(str::trim_end).collect();
        let names_place = |(_, place): &(String, String)| {
            said.lines()
                .any(|line| line.contains(&format!("{place}:")) && line.contains("error"))
        };
        if run.status != Some(self.error.is_some().into()) {
            Some(format!("status {:?}\n{said}", run.status))
        } else if lines != self.lines {
            Some(format!("printed {lines:?}, not {:?}", self.lines))
        } else {
            self.error
                .as_ref()
                .filter(|error| !names_place(error))
                .map(|(_, place)| format!("the error is not at {place}\n{said}"))
        }
    }
}
