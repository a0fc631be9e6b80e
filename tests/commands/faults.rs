//! Signals, closed pipes, full disks and slips in naming an output, for each command and each file
//! that it writes.
#![cfg(target_os = "linux")]

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::{FileTypeExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};

use crate::support::unix::{Signal, finish, send};
use crate::support::{ENGINES, Folder, Run};

const RECORDS: &str = "--summary end.json --telemetry rows.csv --report page.html";

/// Each way to ask for a file that is written in one piece. The file's name comes next.
const WHOLE_FILES: [&str; 6] = [
    "run main.ks --summary",
    "run main.ks --report",
    "sweep main.ks --report",
    "test --junit",
    "test --lcov",
    "build main.ks --emit obj -o",
];
const LINE_FILES: [&str; 2] = ["run main.ks --telemetry", "sweep main.ks --csv"];

fn project() -> Folder {
    Folder::with(&[
        ("main.ks", "print 1."),
        ("a_test.ks", "function test_a { runpath(\"main\"). }"),
    ])
}

/// Returns once the command has printed its first line.
fn start(command: &mut Command) -> Child {
    let mut child = command.spawn().unwrap();
    assert!(
        BufReader::new(child.stdout.as_mut().unwrap())
            .read_line(&mut String::new())
            .unwrap()
            > 0
    );
    child
}

/// Standard input stays open, so that its end cannot be what stops the command.
fn interrupt(mut child: Child, signal: Signal) -> Run {
    let _keyboard = child.stdin.take();
    send(&child, signal);
    send(&child, signal);
    finish(child).exits(130)
}

fn assert_records_of_an_interruption(folder: &Folder) {
    assert_eq!(folder.read_json("end.json")["outcome"], "interrupted");
    assert!(
        folder.read("rows.csv").ends_with('\n') && folder.read("page.html").contains("</html>")
    );
}

#[test]
fn a_signal_in_a_loop_a_wait_or_at_the_keyboard_still_writes_the_records() {
    let waits = [
        "until false { }",
        "until false wait 100.",
        "terminal:input:getchar().",
    ];
    for (script, signal) in waits
        .into_iter()
        .flat_map(|script| [(script, Signal::INT), (script, Signal::TERM)])
    {
        for engine in ENGINES {
            let folder = Folder::with_main(&format!("print 1. {script}"));
            interrupt(
                start(&mut folder.command(&format!("run --engine {engine} main.ks {RECORDS}"))),
                signal,
            );
            assert_records_of_an_interruption(&folder);
        }
    }
}

#[test]
fn an_executable_meets_a_signal_and_a_closed_pipe_as_run_does() {
    let folder = Folder::with_main("until false print 1.");
    folder.kerbo("build main.ks").exits(0);
    let program = || folder.command_of(folder.path().join("main"), RECORDS);
    interrupt(start(&mut program()), Signal::TERM);
    assert_records_of_an_interruption(&folder);
    for mut command in [program(), folder.command(&format!("run main.ks {RECORDS}"))] {
        folder.write("end.json", "");
        let mut child = start(&mut command);
        drop(child.stdout.take());
        assert_eq!(finish(child).exits(130).errors, "");
        assert_records_of_an_interruption(&folder);
    }
}

#[test]
fn interrupted_tests_keep_the_results_so_far() {
    let folder = Folder::with(&[(
        "a_test.ks",
        "function test_a { } function test_b { until false { } }",
    )]);
    let child = start(&mut folder.command("test --max-time 1e15 --junit out.xml"));
    interrupt(child, Signal::TERM).prints(&["1 passed, 0 failed, 1 interrupted."]);
    assert!(folder.read("out.xml").contains(r#"<testsuites tests="1""#));
}

#[test]
fn a_signal_ends_a_repl_that_waits_for_its_pipe() {
    let folder = project();
    let mut child = folder.command("repl").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"wait 100. print 1.\n").unwrap();
    BufReader::new(child.stdout.take().unwrap())
        .read_line(&mut String::new())
        .unwrap();
    send(&child, Signal::TERM);
    drop(input);
    assert_eq!(child.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
}

#[test]
fn ctrl_c_during_the_link_leaves_no_temporary_file() {
    let folder = Folder::with(&[("main.ks", ""), ("linker", "kill -INT $PPID $$")]);
    let run = Run::of(
        folder
            .command("build main.ks")
            .env("CC", "sh linker")
            .env("TMPDIR", folder.path()),
    );
    assert_eq!(run.exits(130).errors, "");
    assert_eq!(folder.names(), ["linker", "main.ks"]);
}

/// A pipe that nobody reads.
fn closed_pipe() -> std::io::PipeWriter {
    std::io::pipe().unwrap().1
}

#[test]
fn a_closed_pipe_costs_no_file_and_no_verdict() {
    let folder = project();
    Run::of(folder.command("test --junit out.xml").stdout(closed_pipe())).exits(130);
    assert!(folder.read("out.xml").contains("test_a"));

    let mut child =
        start(&mut folder.command("sweep main.ks --samples 1000000000 --report page.html"));
    drop(child.stdout.take());
    finish(child).exits(130);
    assert!(folder.read("page.html").contains("</html>"));

    folder.write("main.ks", "print");
    for (command, status) in [
        ("check --format json main.ks", 1),
        ("run main.ks", 1),
        ("vessel probe", 0),
    ] {
        Run::of(
            folder
                .command(command)
                .stdout(closed_pipe())
                .stderr(closed_pipe()),
        )
        .exits(status);
    }
}

#[test]
fn a_full_standard_output_is_no_fault_of_the_script() {
    let folder = project();
    folder.write("typo.ks", "print missing.");
    let printing = [
        "vessel probe",
        "completions bash",
        "check typo.ks --format json",
        "build main.ks --emit ir",
    ];
    for command in ["run main.ks", "test", "sweep main.ks", "repl"]
        .into_iter()
        .chain(printing)
    {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let script = File::open(folder.path().join("main.ks")).unwrap();
        finish(
            folder
                .command(command)
                .stdin(script)
                .stdout(full)
                .spawn()
                .unwrap(),
        )
        .failed(2, "No space left");
    }
}

#[test]
fn a_full_disk_ends_a_sweep_after_a_whole_row() {
    let folder = project();
    folder
        .kerbo_within(&["-f 4"], "sweep main.ks --samples 99 --csv out")
        .failed(2, "cannot write out");
    assert!(folder.read("out").ends_with(",\n"));
}

#[test]
fn a_full_disk_ends_telemetry_after_a_whole_row_and_the_summary_is_written() {
    let folder = Folder::with_main("wait 200.");
    folder
        .kerbo_within(&["-f 20"], "run main.ks --telemetry out --summary end.json")
        .failed(2, "cannot write out");
    assert!(folder.read("out").ends_with('\n'));
    assert_eq!(folder.read_json("end.json")["outcome"], "ended");
}

#[test]
fn records_that_cannot_be_written_hide_neither_each_other_nor_the_error_of_the_script() {
    let run = Folder::with_main("print 1 / 0.")
        .kerbo_within(&["-f 0"], &format!("run main.ks {RECORDS}"));
    run.exits(2).says(&[
        "division by zero",
        "write rows.csv",
        "write end.json",
        "write page.html",
    ]);
}

#[test]
fn a_bad_path_is_found_before_the_work_and_costs_no_file() {
    let folder = project();
    symlink("main.ks", folder.path().join("link")).unwrap();
    for command in WHOLE_FILES.into_iter().chain(LINE_FILES) {
        for path in ["nowhere/out", "main.ks/out", ".", "link"] {
            let run = folder
                .kerbo(&format!("{command} {path}"))
                .exits(2)
                .says(&["cannot write", path]);
            assert_eq!(run.output, "", "{command}");
        }
    }
    let refused = folder
        .kerbo("build main.ks -o nowhere/out")
        .exits(2)
        .says(&["cannot write nowhere/out"]);
    assert!(!refused.errors.contains(".kerbo"), "{}", refused.errors);
    folder.write("old", "old");
    for command in [
        "run main.ks --summary",
        "run main.ks --telemetry",
        "sweep main.ks --csv",
    ] {
        folder
            .kerbo(&format!("{command} old --report nowhere/out"))
            .exits(2);
        folder
            .kerbo(&format!("{command} old --report ./old"))
            .failed(2, "two options name that file");
    }
    folder
        .kerbo("run old --summary old")
        .failed(2, "it is an input");
    folder
        .kerbo("run main.ks --summary scenario.toml")
        .failed(2, "that is a vessel or scenario");
    assert_eq!(
        [folder.read("main.ks"), folder.read("old")],
        ["print 1.", "old"]
    );
}

#[test]
fn a_special_file_is_written_to_and_never_replaced() {
    let folder = project();
    folder
        .kerbo("run main.ks --summary /dev/stdout")
        .exits(0)
        .prints(&["1\n", "\"ended\""]);
    Run::of(&mut folder.command_of("mkfifo", "pipe")).exits(0);
    let reader = folder.command_of("cat", "pipe").spawn().unwrap();
    folder.kerbo("build main.ks --emit ir -o pipe").exits(0);
    finish(reader).prints(&["print"]);
    folder
        .kerbo("build main.ks -o pipe")
        .failed(2, "must be an ordinary file");
    assert!(
        folder
            .path()
            .join("pipe")
            .metadata()
            .unwrap()
            .file_type()
            .is_fifo()
    );
}
