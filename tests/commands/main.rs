//! `kerbo run` and `kerbo build`, used as a player would.
#![cfg(test)]

mod build;
mod encodings;
mod engines;
mod errors;
mod faults;
mod limits;
mod options;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;

const KERBO: &str = env!("CARGO_BIN_EXE_kerbo");

/// With every function compiled, and as an executable's code, but in memory.
const ENGINES: [&str; 3] = ["interp", "eager", "whole"];

struct Folder(TempDir);

#[derive(Debug, PartialEq)]
struct Ran {
    status: Option<i32>,
    printed: String,
    said: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text.as_bytes()));
        folder
    }

    fn with_main(text: &str) -> Self {
        Self::with(&[("main.ks", text)])
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        fs::create_dir_all(self.path().join(name).parent().unwrap()).unwrap();
        fs::write(self.path().join(name), bytes).unwrap();
    }

    fn names(&self) -> Vec<String> {
        let mut names: Vec<_> =
            fs::read_dir(self.path()).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn run(&self, command: &mut Command) -> Ran {
        let output = command.current_dir(self.path()).stdin(Stdio::null()).output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Ran { status: output.status.code(), printed: text(&output.stdout), said: text(&output.stderr) }
    }

    fn kerbo(&self, arguments: &[&str]) -> Ran {
        self.run(Command::new(KERBO).args(arguments))
    }

    /// Runs `main.ks` on each engine, and checks that they agree.
    fn everywhere(&self, arguments: &[&str]) -> Ran {
        let [first, second, third] =
            ENGINES.map(|engine| self.kerbo(&[&["run", "--engine", engine, "main.ks"], arguments].concat()));
        assert_eq!(first, second);
        assert_eq!(first, third);
        first
    }
}

impl Ran {
    #[track_caller]
    fn printed(&self, expected: &str) {
        assert_eq!((self.status, self.printed.as_str()), (Some(0), expected), "{}", self.said);
    }

    #[track_caller]
    fn failed(&self, status: i32, words: &str) {
        assert!(self.status == Some(status) && self.said.contains(words), "{self:#?}");
    }
}
