//! The release archive, packed around the binary under test.
#![cfg(unix)]
#![allow(clippy::unwrap_used)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

fn printed_by(command: &mut Command) -> String {
    let ended = command.output().unwrap();
    assert!(ended.status.success(), "{ended:?}");
    String::from_utf8(ended.stdout).unwrap()
}

#[test]
fn the_archive_unpacks_to_a_working_prefix() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    // A debug binary would take long to compress, so a script that calls it is packed.
    fs::write(
        path("wrapper"),
        format!("#!/bin/sh\nexec '{}' \"$@\"\n", env!("CARGO_BIN_EXE_kerbo")),
    )
    .unwrap();
    fs::set_permissions(path("wrapper"), fs::Permissions::from_mode(0o755)).unwrap();

    let mut release = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/packaging/release"));
    let archive = printed_by(
        release
            .arg(path("with space"))
            .env("KERBO_BINARY", path("wrapper")),
    );
    assert_eq!(path("with space").read_dir().unwrap().count(), 1);
    printed_by(
        Command::new("tar")
            .args(["-xzf", archive.trim_end(), "--strip-components", "1"])
            .current_dir(&folder),
    );

    assert!(printed_by(Command::new(path("bin/kerbo")).arg("--version")).starts_with("kerbo "));
    for (name, words) in [
        ("share/man/man1/kerbo.1", "Kerboscript"),
        ("share/man/man1/kerbo-run.1", "\\-\\-max\\-time"),
        ("share/bash-completion/completions/kerbo", "--max-time"),
        ("share/zsh/site-functions/_kerbo", "--max-time"),
        ("share/fish/vendor_completions.d/kerbo.fish", "max-time"),
        ("share/doc/kerbo/README.md", "Kerboscript"),
        ("share/doc/kerbo/LICENSE-MIT", "MIT"),
        ("share/doc/kerbo/LICENSE-APACHE", "Apache"),
        ("share/doc/kerbo/third-party/CRATES", "cranelift-codegen"),
    ] {
        assert!(
            fs::read_to_string(path(name)).unwrap().contains(words),
            "{name}"
        );
    }
    let runtimes: Vec<_> = path("lib/kerbo").read_dir().unwrap().collect();
    let [Ok(runtime)] = &runtimes[..] else {
        panic!("{runtimes:?}")
    };
    fs::write(path("main.ks"), "print 42.").unwrap();
    let mut build = Command::new(path("bin/kerbo"));
    build
        .args(["build", "main.ks", "--runtime"])
        .arg(runtime.path());
    printed_by(build.current_dir(&folder));
    assert_eq!(printed_by(&mut Command::new(path("main"))), "42\n");

    let mut notices = path("share/doc/kerbo/third-party").read_dir().unwrap();
    assert!(notices.any(|notice| {
        notice
            .unwrap()
            .file_name()
            .to_string_lossy()
            .starts_with("cranelift-codegen")
    }));
}
