//! The player's tools, as commands: tests, sweeps, reports, profiles, the terminal, and the tutorial that shows them.
#![allow(clippy::unwrap_used)]

mod profiles;
mod repl;
mod reports;
mod sweeps;
mod testing;
mod tutorial;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// A folder of scripts, in which commands run.
struct Archive(TempDir);

#[derive(Debug)]
struct Run {
    status: i32,
    output: String,
    errors: String,
}

impl Archive {
    fn of(files: &[(&str, &str)]) -> Self {
        let archive = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| archive.write(name, text));
        archive
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }

    /// Spaces part the arguments, except between single quotes.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_kerbo"));
        for (piece, is_quoted) in arguments.split('\'').zip([false, true].into_iter().cycle()) {
            command.args(if is_quoted { vec![piece] } else { piece.split_whitespace().collect() });
        }
        command.current_dir(self.0.path()).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn kerbo(&self, arguments: &str) -> Run {
        self.kerbo_with_input(arguments, "")
    }

    fn kerbo_with_input(&self, arguments: &str, input: &str) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let ended = child.wait_with_output().unwrap();
        let [output, errors] = [ended.stdout, ended.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: ended.status.code().unwrap(), output, errors }
    }
}

impl Run {
    #[track_caller]
    fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{self:#?}");
        self
    }

    #[track_caller]
    fn prints(self, parts: &[&str]) -> Self {
        assert_in_order(&self.output, parts);
        self
    }

    #[track_caller]
    fn says(self, parts: &[&str]) -> Self {
        assert_in_order(&self.errors, parts);
        self
    }
}

#[track_caller]
fn assert_in_order(text: &str, parts: &[&str]) {
    let mut rest = text;
    for part in parts {
        let Some((_, after)) = rest.split_once(part) else { panic!("no `{part}` at its place in:\n{text}") };
        rest = after;
    }
}
