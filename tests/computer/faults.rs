//! Files that cannot be written, and two runs on one archive.

use std::fs::{self, File};
use std::process::{Command, Stdio};

use tempfile::TempDir;

use crate::{kerbo_run, run};

/// Runs `script` where no file can grow beyond so many blocks of 512 bytes, which fails a write as a full disk does.
fn run_with_room(script: &str, blocks: u32, arguments: &[&str]) -> (TempDir, Option<i32>, String) {
    let (archive, kerbo) = kerbo_run(&[("main.ks", script), ("old.json", "{}")]);
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("ulimit -f {blocks}; exec \"$@\""), "sh"]);
    shell.arg(kerbo.get_program()).args(kerbo.get_args()).args(arguments);
    let ended = shell.current_dir(archive.path()).output().unwrap();
    (archive, ended.status.code(), String::from_utf8(ended.stderr).unwrap())
}

fn read(archive: &TempDir, name: &str) -> String {
    fs::read_to_string(archive.path().join(name)).unwrap()
}

fn file_count(archive: &TempDir) -> usize {
    archive.path().read_dir().unwrap().count()
}

#[test]
fn a_save_without_room_keeps_the_old_file() {
    let (archive, status, errors) = run_with_room("writejson(\"x\":padleft(9000), \"old.json\").", 1, &[]);
    assert!(status != Some(0) && errors.contains("main.ks:1:1: error: cannot write Archive:/old.json"), "{errors}");
    assert_eq!((read(&archive, "old.json").as_str(), file_count(&archive)), ("{}", 2));
}

#[test]
fn a_log_without_room_ends_in_a_whole_line() {
    let (archive, _, errors) = run_with_room("until false log \"twelve bytes\" to a.txt.", 1, &[]);
    assert!(errors.contains("cannot write Archive:/a.txt"), "{errors}");
    assert!(read(&archive, "a.txt").ends_with("twelve bytes\n"));
}

#[test]
fn telemetry_without_room_ends_in_a_whole_row_and_the_summary_is_written() {
    let (archive, status, errors) = run_with_room("wait 200.", 20, &["--telemetry", "t.csv", "--summary", "s.json"]);
    assert!(status == Some(2) && errors.contains("cannot write t.csv"), "{errors}");
    assert!(read(&archive, "t.csv").ends_with('\n') && read(&archive, "s.json").contains("\"ended\""));
}

#[test]
fn a_summary_without_room_leaves_no_file() {
    let (archive, status, errors) = run_with_room("print 1.", 0, &["--summary", "s.json"]);
    assert!(status == Some(2) && errors.contains("cannot write s.json"), "{errors}");
    assert_eq!(file_count(&archive), 2);
}

#[test]
fn an_unwritable_folder_is_found_before_the_flight() {
    let ended = run(&[("main.ks", "print 1.")], &["--summary", "main.ks/s.json"], "");
    assert_eq!((ended.status, ended.output.as_str()), (Some(2), ""));
    assert!(ended.errors.contains("cannot write main.ks/s.json"), "{}", ended.errors);
}

#[test]
fn a_full_standard_output_is_a_failure() {
    let (archive, _) = kerbo_run(&[("main.ks", "print missing.")]);
    for line in ["vessel probe", "completions bash", "check main.ks --format json", "build main.ks --emit ir"] {
        let mut kerbo = Command::new(env!("CARGO_BIN_EXE_kerbo"));
        kerbo.args(line.split(' ')).current_dir(archive.path());
        let ended = kerbo.stdout(File::options().write(true).open("/dev/full").unwrap()).output().unwrap();
        assert_eq!(ended.status.code(), Some(2), "{line}");
    }
}

#[test]
fn two_runs_lose_no_line_and_see_no_half_of_a_file() {
    let script = r#"
        for i in range(100) {
            log i to "logs/" + i + ".txt".
            writejson(list(i, i), "state.json").
            if readjson("state.json"):length <> 2 print 1 / 0.
        }
    "#;
    let (archive, mut command) = kerbo_run(&[("main.ks", script)]);
    command.args(["--engine", "interp"]).stdin(Stdio::null());
    let runs = [command.spawn(), command.spawn()];
    assert_eq!(runs.map(|run| run.unwrap().wait().unwrap().code()), [Some(0); 2]);
    for number in 0..100 {
        assert_eq!(read(&archive, &format!("logs/{number}.txt")), format!("{number}\n{number}\n"));
    }
    assert_eq!(file_count(&archive), 3);
}

#[test]
fn long_paths_count_toward_the_memory_limit() {
    let script = r#"
        local long is path("":padright(99):replace(" ", "x":padright(250) + "/")).
        local kept is list().
        for count in range(2000) { kept:add(long:parent). }
    "#;
    assert_eq!(run(&[("main.ks", script)], &["--max-memory", "128M"], "").status, Some(0));
    assert_eq!(run(&[("main.ks", script)], &["--max-memory", "8M"], "").status, Some(3));
}
