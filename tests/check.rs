//! `kerbo check`, and the warnings that `kerbo run` shares with it.

#![allow(clippy::unwrap_used)]

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use kerbo_grammar::limits::{MAX_EXPRESSION_LENGTH, MAX_NESTING};
use serde_json::{Value, json};
use tempfile::TempDir;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (path, text) in files {
        let file = folder.path().join(path);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, text).unwrap();
    }
    folder
}

fn kerbo(folder: impl AsRef<Path>, arguments: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_kerbo")).current_dir(folder).args(arguments.split(' ')).output().unwrap()
}

fn objects(output: &Output) -> Vec<Value> {
    String::from_utf8_lossy(&output.stdout).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The exit status, and `FILE:LINE CODE` for each diagnostic.
fn check(folder: impl AsRef<Path>, arguments: &str) -> (i32, String) {
    let output = kerbo(folder, &format!("check --format json {arguments}"));
    let brief = |object: &Value| format!("{}:{} {}", object["file"], object["line"], object["code"]).replace('"', "");
    (output.status.code().unwrap(), objects(&output).iter().map(brief).collect::<Vec<_>>().join(", "))
}

fn standard_error(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

#[test]
fn sound_code_gets_no_output() {
    let archive = folder(&[("a.ks", "print altitude.")]);
    let output = kerbo(&archive, "check a.ks");
    assert!(output.status.success() && output.stdout.is_empty() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn text_goes_to_standard_error_and_json_to_standard_output() {
    let archive = folder(&[("a.ks", "\nprint altitdue.")]);
    let text = kerbo(&archive, "check a.ks");
    assert!(text.stdout.is_empty() && standard_error(&text).starts_with("a.ks:2:7: warning[unknown-name]"));
    let expected = json!({
        "file": "./a.ks", "line": 2, "column": 7, "severity": "warning", "code": "unknown-name",
        "message": "`altitdue` is not defined anywhere", "help": "did you mean `altitude`?",
    });
    assert_eq!(objects(&kerbo(&archive, "check --format json ./a.ks")), [expected]);
}

#[test]
fn warnings_fail_the_check_only_on_request() {
    let archive = folder(&[("a.ks", "print nonesuch.")]);
    assert_eq!(check(&archive, "a.ks"), (0, "a.ks:1 unknown-name".into()));
    assert_eq!(check(&archive, "a.ks --deny-warnings").0, 1);
    assert_eq!(check(&archive, "a.ks --deny-warnings --allow unknown-name"), (0, String::new()));
    assert_eq!(check(&archive, "a.ks --allow no-such-code").0, 2);
}

#[test]
fn every_clobbered_name_is_listed() {
    let archive = folder(&[("a.ks", "set mass to 1.\nset time to 2.")]);
    assert_eq!(check(&archive, "a.ks"), (1, "a.ks:1 clobber, a.ks:2 clobber".into()));
    assert_eq!(check(&archive, "a.ks --clobber-builtins"), (0, String::new()));
}

#[test]
fn a_clobbered_name_is_reported_on_the_line_that_kos_names() {
    let archive = folder(&[("a.ks", "parameter\n a,\n r.\nset v to list(\n a,\n r\n).")]);
    assert_eq!(check(&archive, "a.ks"), (1, "a.ks:1 clobber, a.ks:6 clobber".into()));
}

#[test]
fn a_broken_library_is_an_error_only_in_itself() {
    let archive = folder(&[("a.ks", "run b."), ("lib/b.KS", "print"), ("notes.txt", "?"), (".git/c.ks", "?")]);
    assert_eq!(check(&archive, "a.ks"), (0, "a.ks:1 broken-file".into()));
    assert_eq!(check(&archive, "lib a.ks lib/b.KS"), (1, "lib/b.KS:1 syntax, a.ks:1 broken-file".into()));
}

#[test]
fn names_come_from_the_whole_archive() {
    let root = folder(&[("x/boot/a.ks", "print shared."), ("x/b.ks", "set shared to 1."), ("y/c.ks", "")]);
    assert_eq!(check(root.path().join("y"), "../x/boot/a.ks").1, "../x/boot/a.ks:1 unknown-name");
    assert_eq!(check(root.path().join("y"), "../x/boot/a.ks --archive ../x").1, "");
    assert_eq!(check(root.path().join("y"), "../x").1, "");
    assert_eq!(check(root.path().join("x"), "boot/a.ks").1, "");
}

#[test]
fn a_missing_input_is_refused_and_the_rest_is_checked() {
    let archive = folder(&[("a.ks", "print"), ("empty/notes.txt", "")]);
    assert_eq!(check(&archive, "nonesuch.ks a.ks"), (2, "a.ks:1 syntax".into()));
    assert_eq!(check(&archive, "empty").0, 2);
    assert_eq!(check(&archive, "a.ks --archive nonesuch").0, 2);
}

#[test]
fn the_tallest_tree_is_checked_and_a_taller_one_is_a_limit() {
    let script = |depth| format!("{}print 1{}.", "if true ".repeat(depth), "+1".repeat(MAX_EXPRESSION_LENGTH));
    let archive = folder(&[("tall.ks", &script(MAX_NESTING)), ("taller.ks", &script(MAX_NESTING + 1))]);
    assert_eq!(check(&archive, "tall.ks"), (0, String::new()));
    assert_eq!(check(&archive, "taller.ks"), (3, "taller.ks:1 limit".into()));
}

#[test]
fn a_run_warns_once_of_what_would_fail_in_the_game() {
    let archive = folder(&[
        ("a.ks", "for i in range(2) run b.\nclearscreen(). // kerbo: allow(fails-in-game)"),
        ("b.ks", "clearscreen(). local unused is 1."),
    ]);
    let output = kerbo(&archive, "run --engine interp a.ks");
    assert!(output.status.success());
    assert_eq!(standard_error(&output).matches("warning[").count(), 1);
    assert!(standard_error(&output).contains("b.ks:1:1: warning[fails-in-game]"));
}

#[test]
fn check_and_run_warn_of_an_encoding_that_the_game_misreads() {
    let archive = folder(&[]);
    let utf16: Vec<u8> = "\u{feff}print 1.".encode_utf16().flat_map(u16::to_le_bytes).collect();
    fs::write(archive.path().join("a.ks"), utf16).unwrap();
    assert_eq!(check(&archive, "a.ks"), (0, "a.ks:1 encoding".into()));
    assert!(standard_error(&kerbo(&archive, "run --engine interp a.ks")).contains("warning[encoding]"));
}
