//! `kerbo pack`: where it writes, what it lists, and what it refuses.

use crate::support::{Folder, Run};

const MAIN: &str =
    "// Greets.\nrunpath(\"lib/words\").\nlocal name is \"Jeb\".\nprint greet(name).\n";
const WORDS: &str = "function greet {\n    parameter whom.\n    return \"Hello, \" + whom.\n}\n";

fn archive() -> Folder {
    Folder::with(&[("ship/main.ks", MAIN), ("ship/lib/words.ks", WORDS)])
}

fn run_packed(folder: &Folder) -> Run {
    Run::of(
        folder
            .command("run main")
            .current_dir(folder.path().join("out")),
    )
}

/// A function that is much smaller as bytecode than as source.
fn repetitive(name: &str) -> String {
    format!(
        "function {name} {{ {} }}",
        "if false print \"the same words again\".".repeat(40)
    )
}

#[test]
fn files_keep_their_folders_and_their_sizes_are_listed() {
    let folder = archive();
    let run = folder.kerbo("pack ship -o out").exits(0);
    assert_eq!(
        folder.read("out/lib/words.ks"),
        "function greet{parameter a. return\"Hello, \"+a.}"
    );
    run.prints(&["68", "47", "words.ks", "main.ks", "in all"]);
    run_packed(&folder).printed("Hello, Jeb\n");

    let folder = archive();
    folder
        .kerbo("pack ship -o out --format ksm --optimize")
        .exits(0);
    assert!(folder.has("out/lib/words.ksm") && !folder.has("out/main.ks"));
    run_packed(&folder).printed("Hello, Jeb\n");
}

#[test]
fn the_capacity_is_checked() {
    let folder = Folder::with_main("print  1.");
    folder.kerbo("pack main.ks -o out --capacity 8").exits(0);
    folder
        .kerbo("pack main.ks -o out --capacity 7")
        .exits(3)
        .says(&["1 more than"]);
}

#[test]
fn no_source_is_replaced() {
    let folder = archive();
    folder.write("other/main.ks", "// Mine.\n");
    for output in ["ship", "other", "ship/../ship"] {
        folder
            .kerbo(&format!("pack ship -o {output}"))
            .failed(2, "would replace a source");
    }
    assert_eq!(folder.read("ship/main.ks"), MAIN);
    assert_eq!(folder.read("other/main.ks"), "// Mine.\n");
    assert!(!folder.has("other/lib"));
}

#[test]
fn earlier_results_are_replaced_and_not_packed_again() {
    let folder = archive();
    for _ in 0..2 {
        folder.kerbo("pack ship -o ship/packed").exits(0);
    }
    assert!(folder.has("ship/packed/main.ks") && !folder.has("ship/packed/packed"));
}

#[test]
fn a_broken_script_is_reported_and_the_others_are_packed() {
    let folder = archive();
    folder.write("ship/broken.ks", "print (.");
    folder
        .kerbo("pack ship -o out")
        .exits(1)
        .says(&["broken.ks:1:"]);
    assert!(folder.has("out/main.ks") && !folder.has("out/broken.ks"));
}

#[test]
fn a_local_gets_no_name_that_another_file_defines() {
    let folder = Folder::with(&[
        (
            "ship/main.ks",
            "function a { return 1. } lock b to 2. run lib.",
        ),
        (
            "ship/lib.ks",
            "local first is 3. local second is 4. print first + second.",
        ),
    ]);
    folder.kerbo("pack ship -o out").exits(0);
    run_packed(&folder).printed("7\n");
}

#[test]
fn smallest_keeps_as_source_what_would_change_as_bytecode() {
    let main = "run free. run bare. run \"named.ks\". run user.";
    let folder = Folder::with(&[
        ("ship/main.ks", main),
        ("ship/free.ks", &repetitive("one")),
        ("ship/bare.ks", &repetitive("two")),
        ("ship/named.ks", &repetitive("three")),
        ("ship/user.ks", "print one() + two + three()."),
    ]);
    folder.kerbo("pack ship -o out --format smallest").exits(0);
    for name in ["free.ksm", "bare.ks", "named.ks", "user.ks"] {
        assert!(folder.has(&format!("out/{name}")), "{name}");
    }
    run_packed(&folder).printed("0\n");
    let forced = folder.kerbo("pack ship -o forced --format ksm").exits(0);
    forced.says(&[
        "bare.ks may not do the same",
        "`two`",
        "named.ks",
        "its extension",
    ]);
}
