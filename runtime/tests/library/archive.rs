//! The player's folder: what scripts may reach, and what becomes of it.
#![allow(clippy::unwrap_used)]

use std::fs;
use std::path::PathBuf;

use kerbo_runtime::builtins::computer::{ComputerOptions, files};
use kerbo_runtime::builtins::prelude::*;
use tempfile::TempDir;

use crate::support::{assert_fails, call_with, chain, machine_with};

/// An archive with `lib/Orbit.ks`, beside a file that is not the script's to see.
struct Player(TempDir);

impl Player {
    fn new() -> Self {
        let player = Self(TempDir::new().unwrap());
        fs::create_dir_all(player.path("lib")).unwrap();
        fs::write(player.path("lib/Orbit.ks"), "print 1.\r\n").unwrap();
        fs::write(player.path("../private.txt"), "private").unwrap();
        player
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("archive").join(name)
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn names(&self, directory: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(directory)).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    fn options(&self) -> ComputerOptions {
        ComputerOptions {
            archive: Some(self.path("")),
            ..ComputerOptions::default()
        }
    }

    fn machine(&self) -> Box<Machine> {
        machine_with(self.options())
    }
}

fn read(machine: &mut Machine, path: &str) -> String {
    let file = call_with(machine, "open", &[path]).unwrap();
    chain(machine, file, &["readall", "string"])
}

fn listing(machine: &mut Machine, path: &str) -> Vec<String> {
    let directory = call_with(machine, "open", &[path])
        .unwrap()
        .downcast::<files::Item>()
        .unwrap();
    directory
        .listing()
        .unwrap()
        .iter()
        .map(|item| item.name().to_owned())
        .collect()
}

fn source(machine: &mut Machine, path: &str) -> Result<String> {
    let path = path.into_value(machine);
    let resolved = files::resolve_script(machine, path)?;
    files::read_script(machine, &resolved).map(|script| script.text)
}

#[test]
fn no_path_leads_out_of_the_archive() {
    let player = Player::new();
    let machine = &mut *player.machine();
    for path in [
        "../private.txt",
        "0:/../private.txt",
        "lib/../../private.txt",
    ] {
        assert_fails(
            call_with(machine, "open", &[path]),
            "leads out of its volume",
        );
        assert_fails(
            call_with(machine, "logfile", &["x", path]),
            "leads out of its volume",
        );
    }
    assert_fails(
        call_with(machine, "open", &["..\\private.txt"]),
        "backslash",
    );
    assert_eq!(
        call_with(machine, "exists", &["./../private.txt"]),
        Ok(Value::FALSE)
    );
    if cfg!(unix) {
        let absolute = player.0.path().join("private.txt");
        assert_eq!(
            call_with(machine, "exists", &[absolute.to_str().unwrap()]),
            Ok(Value::FALSE)
        );
    }
}

#[cfg(unix)]
#[test]
fn links_are_followed_only_within_the_archive() {
    let player = Player::new();
    for (link, target) in [
        ("out", ".."),
        ("peek", "../private.txt"),
        ("loose", "../new.txt"),
        ("in", "lib"),
    ] {
        std::os::unix::fs::symlink(target, player.path(link)).unwrap();
    }
    let machine = &mut *player.machine();
    for path in ["out/private.txt", "peek", "loose"] {
        assert_fails(
            call_with(machine, "open", &[path]),
            "does not lead into the archive",
        );
        assert_fails(
            call_with(machine, "logfile", &["x", path]),
            "does not lead into the archive",
        );
        assert_fails(
            call_with(machine, "copypath", &["lib/orbit.ks", path]),
            "does not lead into the archive",
        );
        assert_fails(
            call_with(machine, "deletepath", &[path]),
            "does not lead into the archive",
        );
    }
    assert_eq!(listing(machine, "/"), ["in", "lib"]);
    assert_eq!(read(machine, "in/orbit.ks"), "print 1.\n");
    assert_eq!(
        (player.names(".."), player.text("../private.txt")),
        (
            vec!["archive".into(), "private.txt".into()],
            "private".into()
        )
    );
}

#[cfg(unix)]
#[test]
fn moving_a_file_onto_a_link_to_itself_loses_nothing() {
    let player = Player::new();
    std::os::unix::fs::symlink("lib", player.path("in")).unwrap();
    call_with(
        &mut player.machine(),
        "movepath",
        &["lib/orbit.ks", "in/orbit.ks"],
    )
    .unwrap();
    assert_eq!(player.text("lib/Orbit.ks"), "print 1.\r\n");
}

#[test]
fn moving_keeps_hidden_files_and_spares_a_file_moved_onto_itself() {
    let player = Player::new();
    fs::write(player.path("lib/.notes"), "mine").unwrap();
    let machine = &mut *player.machine();
    call_with(machine, "movepath", &["lib/orbit", "archive:/LIB"]).unwrap();
    call_with(machine, "movepath", &["lib", "code"]).unwrap();
    assert_eq!(player.names(""), ["code"]);
    assert_eq!(player.names("code"), [".notes", "Orbit.ks"]);
    assert_eq!(player.text("code/Orbit.ks"), "print 1.\r\n");
    assert_eq!(listing(machine, "code"), ["Orbit.ks"]);
}

#[test]
fn names_match_in_any_case() {
    let player = Player::new();
    let machine = &mut *player.machine();
    call_with(machine, "logfile", &["print 2.", "LIB/orbit"]).unwrap();
    assert_eq!(
        source(machine, "Lib/ORBIT.KS").unwrap(),
        "print 1.\nprint 2.\n"
    );
    assert_eq!(player.names("lib"), ["Orbit.ks"]);
}

#[test]
fn a_read_only_archive_changes_in_memory_alone() {
    let player = Player::new();
    let machine = &mut *machine_with(ComputerOptions {
        read_only: true,
        ..player.options()
    });
    call_with(machine, "logfile", &["more", "lib/orbit.ks"]).unwrap();
    call_with(machine, "movepath", &["lib", "moved"]).unwrap();
    call_with(machine, "createdir", &["lib"]).unwrap();
    assert_eq!(read(machine, "moved/orbit.ks"), "print 1.\nmore\n");
    assert_eq!(listing(machine, "/"), ["lib", "moved"]);
    assert!(listing(machine, "lib").is_empty());
    assert_eq!(
        (player.names(""), player.text("lib/Orbit.ks")),
        (vec!["lib".into()], "print 1.\r\n".into())
    );
}

#[test]
fn carried_files_fill_the_gaps() {
    let player = Player::new();
    let carried = [
        ("lib/Orbit.ks", "old"),
        ("lib/land.ks", "land"),
        ("boot/go.ks", "go"),
    ];
    let carried = carried
        .map(|(name, text)| (name.to_owned(), text.to_owned()))
        .into();
    let machine = &mut *machine_with(ComputerOptions {
        carried,
        ..player.options()
    });
    assert_eq!(listing(machine, "lib"), ["land.ks", "Orbit.ks"]);
    assert_eq!(
        [
            source(machine, "lib/orbit").unwrap(),
            read(machine, "lib/land")
        ],
        ["print 1.\n", "land"]
    );
    call_with(machine, "logfile", &["!", "boot/go"]).unwrap();
    assert_eq!(player.text("boot/go.ks"), "go!\n");
    call_with(machine, "deletepath", &["lib/orbit"]).unwrap();
    assert_eq!(listing(machine, "lib"), ["land.ks"]);
}

#[test]
fn a_refused_write_leaves_the_old_content_and_no_draft() {
    let player = Player::new();
    let machine = &mut *player.machine();
    call_with(machine, "writejson", &["first", "lib/state.json"]).unwrap();
    let mut permissions = fs::metadata(player.path("lib/state.json"))
        .unwrap()
        .permissions();
    permissions.set_readonly(true);
    fs::set_permissions(player.path("lib/state.json"), permissions).unwrap();
    assert_fails(
        call_with(machine, "writejson", &["second", "lib/state.json"]),
        "cannot write Archive:/lib/state.json",
    );
    assert_fails(
        call_with(machine, "create", &["lib/orbit.ks/inner"]),
        "Orbit.ks is a file",
    );
    assert!(player.text("lib/state.json").contains("first"));
    assert_eq!(player.names("lib"), ["Orbit.ks", "state.json"]);
}

#[test]
fn compiled_files_of_version_1_still_run() {
    let player = Player::new();
    let fixture = include_bytes!("fixtures/version_1.ksm");
    fs::write(player.path("old.ksm"), fixture).unwrap();
    fs::write(player.path("cut.ksm"), &fixture[..fixture.len() - 6]).unwrap();
    fs::write(player.path("new.ksm"), b"\x89kerbo\x02").unwrap();
    let machine = &mut *player.machine();
    assert_eq!(source(machine, "old").unwrap(), "print \"Δv\".\n");
    assert_fails(source(machine, "cut"), "damaged");
    assert_fails(source(machine, "new"), "another release");
}

#[test]
fn a_file_that_the_game_compiled_is_read_as_it_is() {
    let player = Player::new();
    let bytes = b"\x1F\x8B\x08\x00 \r\n\xFF";
    fs::write(player.path("lib/Orbit.ksm"), bytes).unwrap();
    let text = source(&mut player.machine(), "lib/orbit").unwrap();
    assert_eq!(*kerbo_runtime::vm::machine::Script::stored(&text), *bytes);
}
