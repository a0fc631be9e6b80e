//! A script's own files that cannot be written, and two runs on one archive.

use crate::support::Folder;
use crate::support::unix::finish;

/// No file can grow beyond 512 bytes, which fails a write as a full disk does.
const LITTLE_ROOM: &[&str] = &["-f 1"];

#[test]
fn a_save_without_room_keeps_the_old_file() {
    let archive = Folder::with(&[
        ("main.ks", r#"writejson("x":padleft(9000), "old.json")."#),
        ("old.json", "{}"),
    ]);
    archive
        .kerbo_within(LITTLE_ROOM, "run main.ks")
        .failed(1, "main.ks:1:1: error: cannot write Archive:/old.json");
    assert_eq!(archive.read("old.json"), "{}");
    assert_eq!(archive.names(), ["main.ks", "old.json"]);
}

#[test]
fn a_log_without_room_ends_in_a_whole_line() {
    let archive = Folder::with_main(r#"until false log "twelve bytes" to a.txt."#);
    archive
        .kerbo_within(LITTLE_ROOM, "run main.ks")
        .failed(1, "cannot write Archive:/a.txt");
    assert!(archive.read("a.txt").ends_with("twelve bytes\n"));
}

#[test]
fn two_runs_lose_no_line_and_see_no_half_of_a_file() {
    let archive = Folder::with_main(
        r#"for i in range(100) {
            log i to "logs/" + i + ".txt".
            writejson(list(i, i), "state.json").
            if readjson("state.json"):length <> 2 print 1 / 0.
        }"#,
    );
    for run in [(); 2].map(|()| {
        archive
            .command("run --engine interp main.ks")
            .spawn()
            .unwrap()
    }) {
        finish(run).printed("");
    }
    for number in 0..100 {
        assert_eq!(
            archive.read(&format!("logs/{number}.txt")),
            format!("{number}\n{number}\n")
        );
    }
    assert_eq!(archive.names(), ["logs", "main.ks", "state.json"]);
}
