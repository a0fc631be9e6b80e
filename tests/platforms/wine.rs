//! Kerbo for Windows, under Wine. `KERBO_FOR_WINDOWS` names it, as `.ci/windows` does.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;

use crate::summaries::examples;
use crate::support::unix::{Signal, finish, send};
use crate::support::{Folder, Run};

crate::tests![
    a_flight_is_the_same_as_on_linux,
    linux_builds_a_program_for_windows,
    the_collector_reads_a_deep_stack,
    paths_may_hold_spaces_and_any_letters,
    no_name_reaches_a_device_or_another_file,
    a_file_keeps_its_own_spelling,
    ctrl_c_ends_a_run_in_good_order,
];

pub fn kerbo() -> Option<PathBuf> {
    std::env::var_os("KERBO_FOR_WINDOWS").map(PathBuf::from)
}

fn wine(folder: &Folder, arguments: &str) -> Run {
    Run::of(&mut folder.command_of(kerbo().unwrap(), arguments))
}

fn run(folder: &Folder, program: &str, arguments: &str) -> Run {
    Run::of(&mut folder.command_of(folder.path().join(program), arguments))
}

fn a_flight_is_the_same_as_on_linux() {
    let folder = Folder::with(&[]);
    for example in examples() {
        let script = example.script();
        let expected = example.flown_here(&folder);
        let by_jit = |options: &str| wine(&folder, &format!("run {script} {options}"));
        assert_eq!(example.flown(&folder, by_jit), expected);
        wine(&folder, &format!("build {script} -o main.exe")).printed("");
        let as_executable = |options: &str| run(&folder, "main.exe", options);
        assert_eq!(example.flown(&folder, as_executable), expected);
    }
}

fn linux_builds_a_program_for_windows() {
    let folder = Folder::with_main("function f { parameter x. return x ^ 3. } print f(2).");
    wine(&folder, "runtime runtime").printed("");
    wine(&folder, "runtime --library library").printed("");
    for options in ["runtime", "runtime -g", "library -g"] {
        let arguments = format!("build main.ks --target x86_64-pc-windows-gnu --runtime {options}");
        folder.kerbo(&arguments).printed("");
        run(&folder, "main.exe", "--native-only").printed("8\n");
    }
}

/// A page of a stack is there only once it has been touched.
fn the_collector_reads_a_deep_stack() {
    let folder = Folder::with_main(
        r#"function down {
            parameter n.
            local pair is list(n, "a" + n).
            if n = 0 return 0.
            return down(n - 1) + pair:length.
        }
        print down(700)."#,
    );
    for engine in ["interp", "eager", "whole"] {
        wine(
            &folder,
            &format!("run main.ks --gc-stress --engine {engine}"),
        )
        .printed("1400\n");
    }
}

fn paths_may_hold_spaces_and_any_letters() {
    let script = r#"parameter word. runpath("库/工具"). log word to "журнал 1.txt"."#;
    let folder = Folder::with(&[
        ("Мои скрипты/взлёт 1.ks", script),
        ("Мои скрипты/库/工具.ks", r#"print "привет"."#),
    ]);
    wine(
        &folder,
        "run 'Мои скрипты\\взлёт 1.ks' --archive 'Мои скрипты' один",
    )
    .printed("привет\n");
    wine(
        &folder,
        "build 'Мои скрипты\\взлёт 1.ks' --archive 'Мои скрипты'",
    )
    .printed("");
    run(&folder, "взлёт 1.exe", "--archive 'Мои скрипты' два").printed("привет\n");
    assert_eq!(folder.read("Мои скрипты/журнал 1.txt"), "один\nдва\n");
}

fn no_name_reaches_a_device_or_another_file() {
    let script = r#"
        for name in list("...", ". .", "kept.txt ", "lib./a.ks", "nul", "what?.txt") {
            if exists("0:/" + name) print name.
            deletepath("0:/" + name).
        }
        log 1 to "aux.txt"."#;
    let folder = Folder::with(&[("main.ks", script), ("kept.txt", ""), ("lib/a.ks", "")]);
    for options in ["", "--archive ."] {
        let run = wine(&folder, &format!("run main.ks {options}"));
        run.failed(1, "Windows keeps that name for a device");
        assert_eq!(run.output, "");
        assert_eq!(folder.names(), ["kept.txt", "lib", "main.ks"]);
        assert!(folder.has("lib/a.ks"));
    }
}

fn a_file_keeps_its_own_spelling() {
    let script = r#"print open("notes.TXT"):name."#;
    let folder = Folder::with(&[("main.ks", script), ("Notes.txt", "")]);
    wine(&folder, "run main.ks").printed("Notes.txt\n");
}

/// Wine turns SIGINT into the console's event.
fn ctrl_c_ends_a_run_in_good_order() {
    let folder = Folder::with_main("until false print 1.");
    let arguments = "run main.ks --max-time 1000000000 --summary summary.json";
    let mut child = folder
        .command_of(kerbo().unwrap(), arguments)
        .spawn()
        .unwrap();
    let mut first_line = String::new();
    BufReader::new(child.stdout.as_mut().unwrap())
        .read_line(&mut first_line)
        .unwrap();
    send(&child, Signal::INT);
    assert_eq!(finish(child).status, Some(130));
    assert_eq!(folder.read_json("summary.json")["outcome"], "interrupted");
}
