//! The recorded cases do the same in each form as they do from source. For bytecode that includes
//! the timing cases, so the back end and the lowering cannot drift apart.

use std::fs;
use std::path::PathBuf;

use walkdir::WalkDir;

use crate::support::{Folder, Run, in_repository};

/// One in `step` of the cases that are single files, in some folders.
fn cases(folders: &[&str], step: usize) -> Vec<PathBuf> {
    let mut cases = Vec::new();
    for folder in folders {
        for entry in WalkDir::new(in_repository("tests/cases").join(folder)).sort_by_file_name() {
            let path = entry.unwrap().into_path();
            let mut around = path.ancestors();
            let is_alone = around.all(|folder| !folder.join("main.ks").exists());
            if path.is_file() && is_alone {
                cases.push(path);
            }
        }
    }
    assert!(cases.len() > 20);
    cases.into_iter().step_by(step).collect()
}

/// `make` writes `made/main.*`, and `view` is what must be the same of the two runs.
fn compare(cases: Vec<PathBuf>, make: &str, view: fn(Run) -> String) {
    for case in cases {
        let folder = Folder::with(&[]);
        folder.write("main.ks", fs::read(&case).unwrap());
        let made = folder.kerbo(&format!("pack main.ks -o made {make}"));
        let run = "run main --engine interp";
        let expected = folder.kerbo(run);
        if made.status != Some(0) {
            assert_eq!(expected.status, made.status, "{}", case.display());
            continue;
        }
        let found = Run::of(folder.command(run).current_dir(folder.path().join("made")));
        assert_eq!(view(found), view(expected), "{}", case.display());
    }
}

fn output(run: Run) -> String {
    format!("{:?}\n{}", run.status, run.output)
}

fn output_and_error_line(run: Run) -> String {
    let error = run.errors.lines().find(|line| line.contains(": error"));
    let line = error.and_then(|error| error.split(':').nth(1));
    format!("{line:?} {:?}\n{}", run.status, run.output)
}

#[test]
fn bytecode_keeps_the_clock() {
    let cases = cases(&["timing", "triggers"], 1);
    compare(cases, "--format ksm", output_and_error_line);
}

#[test]
fn optimised_bytecode_keeps_output_and_error_lines() {
    let cases = cases(&["language", "errors/runtime"], 2);
    compare(cases, "--format ksm --optimize", output_and_error_line);
}

#[test]
fn packed_source_keeps_output_and_the_clock() {
    compare(cases(&["language", "timing"], 3), "", output);
}
