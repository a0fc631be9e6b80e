//! `kerbo check`, and the warnings that `kerbo run` shares with it.
#![cfg(test)]

mod support;

use kerbo_grammar::limits::{MAX_EXPRESSION_LENGTH, MAX_NESTING};
use serde_json::{Value, json};
use support::{Folder, Run};

fn objects(run: &Run) -> Vec<Value> {
    run.output
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// The exit status, and `FILE:LINE CODE` for each diagnostic.
fn check(folder: &Folder, arguments: &str) -> (i32, String) {
    check_from(folder, ".", arguments)
}

fn check_from(folder: &Folder, subfolder: &str, arguments: &str) -> (i32, String) {
    let mut command = folder.command(&format!("check --format json {arguments}"));
    let run = Run::of(command.current_dir(folder.path().join(subfolder)));
    let brief = |object: &Value| {
        format!("{}:{} {}", object["file"], object["line"], object["code"]).replace('"', "")
    };
    (
        run.status.unwrap(),
        objects(&run)
            .iter()
            .map(brief)
            .collect::<Vec<_>>()
            .join(", "),
    )
}

#[test]
fn sound_code_gets_no_output() {
    let archive = Folder::with(&[("a.ks", "print altitude.")]);
    let run = archive.kerbo("check a.ks").exits(0);
    assert_eq!(run.output + &run.errors, "");
}

#[test]
fn text_goes_to_standard_error_and_json_to_standard_output() {
    let archive = Folder::with(&[("a.ks", "\nprint altitdue.")]);
    let text = archive.kerbo("check a.ks");
    assert!(text.output.is_empty() && text.errors.starts_with("a.ks:2:7: warning[unknown-name]"));
    let expected = json!({
        "file": "./a.ks", "line": 2, "column": 7, "severity": "warning", "code": "unknown-name",
        "message": "`altitdue` is not defined anywhere", "help": "did you mean `altitude`?",
    });
    assert_eq!(
        objects(&archive.kerbo("check --format json ./a.ks")),
        [expected]
    );
}

#[test]
fn json_has_labels_and_an_edit_where_there_are_any() {
    let archive = Folder::with(&[("a.ks", "print 1\nfunction f { }\nfunction f { }")]);
    let found = objects(&archive.kerbo("check --format json a.ks").exits(1));
    let edit = json!({ "line": 1, "column": 8, "end_line": 1, "end_column": 8, "text": "." });
    let labels = json!([{ "line": 2, "column": 10, "message": "this definition wins" }]);
    assert_eq!(found[0]["edit"], edit);
    assert_eq!(found[1]["labels"], labels);
}

#[test]
fn names_mean_to_the_check_what_they_mean_to_a_run() {
    let archive = Folder::with_main(
        r#"{ local never is false. local x is 1. { if never local x is "s". print x - 1. } }
        { local function f { return 1. } { local f is 3. print f() + f. } }
        { local y is 1. { local y is 2. unset y. print y. } }"#,
    );
    assert_eq!(check(&archive, "main.ks"), (0, String::new()));
    assert_eq!(archive.kerbo("run main.ks").exits(0).output, "0\n2\n1\n");
}

#[test]
fn warnings_fail_the_check_only_on_request() {
    let archive = Folder::with(&[("a.ks", "print nonesuch.")]);
    assert_eq!(check(&archive, "a.ks"), (0, "a.ks:1 unknown-name".into()));
    assert_eq!(check(&archive, "a.ks --deny-warnings").0, 1);
    assert_eq!(
        check(&archive, "a.ks --deny-warnings --allow unknown-name"),
        (0, String::new())
    );
    assert_eq!(check(&archive, "a.ks --allow no-such-code").0, 2);
}

#[test]
fn every_clobbered_name_is_listed() {
    let archive = Folder::with(&[("a.ks", "set mass to 1.\nset time to 2.")]);
    assert_eq!(
        check(&archive, "a.ks"),
        (1, "a.ks:1 clobber, a.ks:2 clobber".into())
    );
    assert_eq!(
        check(&archive, "a.ks --clobber-builtins"),
        (0, String::new())
    );
}

#[test]
fn a_clobbered_name_is_reported_on_the_line_that_kos_names() {
    let archive = Folder::with(&[("a.ks", "parameter\n a,\n r.\nset v to list(\n a,\n r\n).")]);
    assert_eq!(
        check(&archive, "a.ks"),
        (1, "a.ks:1 clobber, a.ks:6 clobber".into())
    );
}

#[test]
fn a_broken_library_is_an_error_only_in_itself() {
    let archive = Folder::with(&[
        ("a.ks", "run b."),
        ("lib/b.KS", "print"),
        ("notes.txt", "?"),
        (".git/c.ks", "?"),
    ]);
    assert_eq!(check(&archive, "a.ks"), (0, "a.ks:1 broken-file".into()));
    assert_eq!(
        check(&archive, "lib a.ks lib/b.KS"),
        (1, "lib/b.KS:1 syntax, a.ks:1 broken-file".into())
    );
}

#[test]
fn names_come_from_the_whole_archive() {
    let root = Folder::with(&[
        ("x/boot/a.ks", "print shared."),
        ("x/b.ks", "set shared to 1."),
        ("y/c.ks", ""),
    ]);
    assert_eq!(
        check_from(&root, "y", "../x/boot/a.ks").1,
        "../x/boot/a.ks:1 unknown-name"
    );
    assert_eq!(
        check_from(&root, "y", "../x/boot/a.ks --archive ../x").1,
        ""
    );
    assert_eq!(check_from(&root, "y", "../x").1, "");
    assert_eq!(check_from(&root, "x", "boot/a.ks").1, "");
}

#[test]
fn a_missing_input_is_refused_and_the_rest_is_checked() {
    let archive = Folder::with(&[("a.ks", "print"), ("empty/notes.txt", "")]);
    assert_eq!(
        check(&archive, "nonesuch.ks a.ks"),
        (2, "a.ks:1 syntax".into())
    );
    assert_eq!(check(&archive, "empty").0, 2);
    assert_eq!(check(&archive, "a.ks --archive nonesuch").0, 2);
}

#[test]
fn the_tallest_tree_is_checked_and_a_taller_one_is_a_limit() {
    let script = |depth| {
        format!(
            "{}print 1{}.",
            "if true ".repeat(depth),
            "+1".repeat(MAX_EXPRESSION_LENGTH)
        )
    };
    let archive = Folder::with(&[
        ("tall.ks", &script(MAX_NESTING)),
        ("taller.ks", &script(MAX_NESTING + 1)),
    ]);
    assert_eq!(check(&archive, "tall.ks"), (0, String::new()));
    assert_eq!(
        check(&archive, "taller.ks"),
        (3, "taller.ks:1 limit".into())
    );
}

#[test]
fn a_run_warns_once_of_what_would_fail_in_the_game() {
    let archive = Folder::with(&[
        (
            "a.ks",
            "for i in range(2) run b.\nclearscreen(). // kerbo: allow(fails-in-game)",
        ),
        ("b.ks", "clearscreen(). local unused is 1."),
    ]);
    let run = archive.kerbo("run --engine interp a.ks").exits(0);
    assert_eq!(run.errors.matches("warning[").count(), 1);
    assert!(run.errors.contains("b.ks:1:1: warning[fails-in-game]"));
}

#[test]
fn check_and_run_warn_of_an_encoding_that_the_game_misreads() {
    let archive = Folder::with(&[]);
    let utf16: Vec<u8> = "\u{feff}print 1."
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    archive.write("a.ks", utf16);
    assert_eq!(check(&archive, "a.ks"), (0, "a.ks:1 encoding".into()));
    archive
        .kerbo("run --engine interp a.ks")
        .says(&["warning[encoding]"]);
}

#[test]
fn of_many_files_with_one_name_a_script_runs_the_one_that_it_means() {
    let archive = Folder::with(&[
        ("top.ks", r#"runpath("craft77/lib"). print answer."#),
        ("craft99/main.ks", "run lib. print answer."),
    ]);
    for number in 0..200 {
        archive.write(
            &format!("craft{number}/lib.ks"),
            "function answer { return 1. }",
        );
    }
    let run = archive.kerbo("check top.ks craft99/main.ks");
    run.says(&[
        "a function of `craft77/lib.ks`",
        "a function of `craft99/lib.ks`",
    ]);
}

#[test]
fn a_long_cycle_of_runs_is_checked_but_for_the_order_of_loading() {
    let archive = Folder::with(&[]);
    for number in 0..600 {
        archive.write(
            &format!("s{number}.ks"),
            format!("run s{}. function same {{ }}", (number + 1) % 600),
        );
    }
    archive.write("s7.ks", "run s8. print nonesuch.");
    assert_eq!(check(&archive, "."), (0, "./s7.ks:1 unknown-name".into()));
}

#[test]
fn a_call_is_checked_against_at_most_a_hundred_definitions() {
    let archive = Folder::with_main("same(1).");
    let define = |number| archive.write(&format!("lib{number}.ks"), "function same { }");
    (0..100).for_each(define);
    assert!(check(&archive, "main.ks").1.contains("argument"));
    define(100);
    assert!(!check(&archive, "main.ks").1.contains("argument"));
}

#[test]
fn a_folder_of_more_than_twenty_thousand_entries_is_not_read() {
    let archive = Folder::with(&[
        ("main.ks", "print shared."),
        ("lib.ks", "global shared is 1."),
    ]);
    // The folder itself is an entry.
    (3..20_000).for_each(|number| archive.write(&number.to_string(), ""));
    assert_eq!(check(&archive, "main.ks"), (0, String::new()));
    archive.write("one more", "");
    archive
        .kerbo_capped("check main.ks")
        .exits(0)
        .says(&["too large to read as an archive"]);
}

#[cfg(unix)]
#[test]
fn links_that_loop_or_multiply_are_followed_once() {
    let archive = Folder::with(&[]);
    for level in 0..40 {
        archive.write(&format!("d{level}/a.ks"), "");
        for (link, target) in [("left", level + 1), ("right", level + 1), ("back", 0)] {
            std::os::unix::fs::symlink(
                format!("../d{target}"),
                archive.path().join(format!("d{level}/{link}")),
            )
            .unwrap();
        }
    }
    archive.write("d20/a.ks", "print nonesuch.");
    archive
        .kerbo_within(&["-t 20"], "check .")
        .exits(0)
        .says(&["checked 40 files: no errors, 1 warning"]);
}
