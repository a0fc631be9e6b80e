//! What the test binaries share: a folder of a player's files, and the commands that run in it.
#![allow(dead_code, reason = "each binary uses a part")]

#[cfg(unix)]
pub mod unix;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

pub const KERBO: &str = env!("CARGO_BIN_EXE_kerbo");

/// Interpreted, with every function compiled, and as an executable's code, but in memory.
pub const ENGINES: [&str; 3] = ["interp", "eager", "whole"];

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A command on pipes. Spaces part the arguments, except between single quotes. A program
/// for Windows runs under Wine where it must.
pub fn command_in(folder: &Path, program: impl AsRef<Path>, arguments: &str) -> Command {
    let program = program.as_ref();
    let mut command = Command::new(program);
    if !cfg!(windows) && program.extension().is_some_and(|it| it == "exe") {
        command = Command::new("wine");
        command.arg(program);
    }
    for (piece, is_quoted) in arguments.split('\'').zip([false, true].into_iter().cycle()) {
        command.args(if is_quoted {
            vec![piece]
        } else {
            piece.split_whitespace().collect()
        });
    }
    command
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

/// A temporary folder.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::Builder::new().prefix("kerbo").tempdir().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn with_main(text: &str) -> Self {
        Self::with(&[("main.ks", text)])
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let file = self.path().join(name);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, content).unwrap();
    }

    /// The file is sparse, so its size costs nothing.
    pub fn write_zeroes(&self, name: &str, count: u64) {
        self.write(name, "");
        fs::File::create(self.path().join(name))
            .unwrap()
            .set_len(count)
            .unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn read_json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    pub fn has(&self, name: &str) -> bool {
        self.path().join(name).exists()
    }

    /// In order, with the hidden ones.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.path()).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn command_of(&self, program: impl AsRef<Path>, arguments: &str) -> Command {
        command_in(self.path(), program, arguments)
    }

    pub fn command(&self, arguments: &str) -> Command {
        self.command_of(KERBO, arguments)
    }

    pub fn kerbo(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    /// In 768 MiB of address space, of which the stacks reserve 256, and 20 s of processor time,
    /// where Linux allows.
    pub fn kerbo_capped(&self, arguments: &str) -> Run {
        #[cfg(target_os = "linux")]
        return self.kerbo_within(&["-v 786432", "-t 20"], arguments);
        #[cfg(not(target_os = "linux"))]
        self.kerbo(arguments)
    }

    pub fn kerbo_with_input(&self, arguments: &str, input: &str) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        child
            .stdin
            .take()
            .unwrap()
            .write_all(input.as_bytes())
            .unwrap();
        child.wait_with_output().unwrap().into()
    }

    /// Runs `main.ks` on each engine, and checks that they agree.
    pub fn everywhere(&self, arguments: &str) -> Run {
        on_every_engine(arguments, |arguments| self.kerbo(arguments))
    }
}

/// Gives `kerbo` the arguments that run `main.ks` on each engine, and checks that the runs agree.
pub fn on_every_engine(arguments: &str, kerbo: impl Fn(&str) -> Run) -> Run {
    let [first, second, third] =
        ENGINES.map(|engine| kerbo(&format!("run --engine {engine} main.ks {arguments}")));
    assert_eq!(first, second);
    assert_eq!(first, third);
    first
}

/// A command that has ended.
#[derive(Debug, PartialEq)]
pub struct Run {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl From<Output> for Run {
    fn from(ended: Output) -> Self {
        let [output, errors] =
            [ended.stdout, ended.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self {
            status: ended.status.code(),
            output,
            errors,
        }
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let child = command.stdin(Stdio::null()).spawn().unwrap();
        #[cfg(unix)]
        return unix::finish(child);
        #[cfg(not(unix))]
        child.wait_with_output().unwrap().into()
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{self:#?}");
        self
    }

    /// Standard output holds these parts, in order.
    #[track_caller]
    pub fn prints(self, parts: &[&str]) -> Self {
        assert_in_order(&self.output, parts);
        self
    }

    /// Standard error holds these parts, in order.
    #[track_caller]
    pub fn says(self, parts: &[&str]) -> Self {
        assert_in_order(&self.errors, parts);
        self
    }

    /// It succeeded, with exactly this output.
    #[track_caller]
    pub fn printed(&self, expected: &str) {
        assert_eq!(
            (self.status, self.output.as_str()),
            (Some(0), expected),
            "{}",
            self.errors
        );
    }

    /// It has this status, and these words on standard error.
    #[track_caller]
    pub fn failed(&self, status: i32, words: &str) {
        assert!(
            self.status == Some(status) && self.errors.contains(words),
            "{self:#?}"
        );
    }
}

#[track_caller]
pub fn assert_in_order(text: &str, parts: &[&str]) {
    let mut rest = text;
    for part in parts {
        let Some((_, after)) = rest.split_once(part) else {
            panic!("no `{part}` at its place in:\n{text}")
        };
        rest = after;
    }
}
