//! Every output of every command: an older file is replaced whole and in its place, or not at all.
#![cfg(target_os = "linux")]

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::support::{Folder, Run};

/// Each way to ask for a file. The file's name comes next.
const OUTPUTS: [&str; 8] = [
    "run main.ks --summary",
    "run main.ks --report",
    "run main.ks --telemetry",
    "sweep main.ks --report",
    "sweep main.ks --csv",
    "test --junit",
    "test --lcov",
    "build main.ks --emit obj -o",
];

/// `link` leads to the file `old` by way of another folder, and `dangling` to no file.
fn project() -> Folder {
    let folder = Folder::with(&[
        ("main.ks", "wait 200. print 1."),
        ("a_test.ks", "function test_a { runpath(\"main\"). }"),
        ("old", "old"),
    ]);
    let path = folder.path();
    fs::set_permissions(path.join("old"), Permissions::from_mode(0o640)).unwrap();
    fs::create_dir(path.join("links")).unwrap();
    symlink("../old", path.join("links/middle")).unwrap();
    symlink("links/middle", path.join("link")).unwrap();
    symlink("new", path.join("dangling")).unwrap();
    folder
}

#[track_caller]
fn assert_untouched(folder: &Folder, command: &str) {
    assert_eq!(folder.read("old"), "old", "{command}");
    assert_eq!(folder.names(), project().names(), "{command}");
}

#[test]
fn a_refusal_of_one_output_leaves_the_other_as_it_was() {
    let pairs = [
        ("run main.ks", "--summary", "--telemetry"),
        ("run main.ks", "--summary", "--report"),
        ("run main.ks", "--telemetry", "--report"),
        ("sweep main.ks", "--csv", "--report"),
        ("test", "--junit", "--lcov"),
    ];
    let folder = project();
    for (command, one, other) in pairs {
        for (good, bad) in [(one, other), (other, one)] {
            for name in ["old", "link", "dangling", "new"] {
                let command = format!("{command} {good} {name} {bad} nowhere/out");
                folder.kerbo(&command).failed(2, "cannot write nowhere/out");
                assert_untouched(&folder, &command);
            }
        }
    }
}

#[test]
fn a_full_disk_leaves_the_file_as_it_was() {
    let folder = project();
    for output in OUTPUTS {
        for name in ["old", "link", "dangling", "new"] {
            let command = format!("{output} {name}");
            folder
                .kerbo_within(&["-f 0"], &command)
                .failed(2, &format!("cannot write {name}: File too large"));
            assert_untouched(&folder, &command);
        }
    }
}

#[test]
fn a_disk_that_fills_among_the_rows_leaves_the_file_as_it_was() {
    let folder = project();
    for command in [
        "run main.ks --telemetry link",
        "sweep main.ks --samples 999 --csv link",
    ] {
        folder
            .kerbo_within(&["-f 20"], command)
            .failed(2, "cannot write link");
        assert_untouched(&folder, command);
    }
}

#[test]
fn a_full_disk_keeps_the_old_manual_pages() {
    let folder = Folder::with(&[("kerbo.1", "old"), ("kerbo-run.1", "old")]);
    folder.kerbo_within(&["-f 0"], "man .").exits(2);
    assert_eq!(folder.names(), ["kerbo-run.1", "kerbo.1"]);
    assert_eq!(
        folder.read("kerbo.1") + &folder.read("kerbo-run.1"),
        "oldold"
    );
}

#[test]
fn a_link_stays_a_link_and_its_file_keeps_its_permissions() {
    for output in OUTPUTS {
        let folder = project();
        for (link, file) in [("link", "old"), ("dangling", "new")] {
            folder.kerbo(&format!("{output} {link}")).exits(0);
            assert!(folder.path().join(link).is_symlink(), "{output}");
            assert!(folder.path().join(file).metadata().unwrap().len() > 10);
        }
        let mode = |name| {
            let metadata = folder.path().join(name).metadata().unwrap();
            metadata.permissions().mode() & 0o777
        };
        assert_eq!([mode("old"), mode("new")], [0o640, mode("main.ks")]);
    }
}

#[test]
fn a_hard_link_does_not_cost_a_script() {
    for output in OUTPUTS {
        let folder = project();
        fs::hard_link(folder.path().join("main.ks"), folder.path().join("out")).unwrap();
        folder.kerbo(&format!("{output} out")).exits(0);
        assert_eq!(folder.read("main.ks"), project().read("main.ks"));
    }
}

#[test]
fn two_outputs_cannot_meet_at_the_end_of_a_dangling_link() {
    project()
        .kerbo("run main.ks --summary dangling --report new")
        .failed(2, "two options name that file");
}

#[test]
fn standard_output_that_goes_to_a_file_is_added_to() {
    let folder = project();
    let log = File::options().append(true).open(folder.path().join("old"));
    let mut command = folder.command("run main.ks --summary /dev/stdout");
    Run::of(command.stdout(log.unwrap())).exits(0);
    assert!(folder.read("old").starts_with("old1\n{"));
}
