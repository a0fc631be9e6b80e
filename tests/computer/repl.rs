//! `kerbo repl`, through a pseudo-terminal.

use std::io::Write;
use std::path::Path;

use crate::support::Folder;
use crate::support::unix::{Signal, send};
use crate::terminal::Session;

const UP: &str = "\x1B[A";

impl Session {
    fn repl(history: &Path) -> Self {
        let archive = Folder::with(&[]);
        let mut command = archive.command("repl");
        command.env("KERBO_HISTORY", history);
        let mut session = Self::attach(archive, command);
        session.types("", "on the launch pad.\nkerbo>");
        session
    }

    /// Presses `keys`, and waits until the screen ends with `shown`.
    fn types(&mut self, keys: &str, shown: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self.wait_until(|screen| screen.contents().trim_end().ends_with(shown));
    }

    fn leaves(mut self) {
        self.keyboard.write_all(b"\x04").unwrap();
        assert_eq!(self.child.wait().unwrap().code(), Some(0));
        assert!(self.echoes());
    }
}

#[test]
fn lines_are_completed_continued_and_remembered() {
    let home = Folder::with(&[]);
    let mut session = Session::repl(&home.path().join("history"));
    session.types("function quadruple {\r", "function quadruple {");
    session.types("parameter x. return 4 * x. }\r", "4 * x. }\nkerbo>");
    session.types("quadr\t", "kerbo> quadruple");
    session.types("(ship:body:radiu\t", "quadruple(ship:body:radius");
    session.types(")\r", "2400000\nkerbo>");
    session.types("1/0\r", "finite number\nkerbo>");
    session.types(&format!("{UP}{UP} + 1\r"), "2400001\nkerbo>");
    session.leaves();

    let mut session = Session::repl(&home.path().join("history"));
    session.types(UP, "kerbo> quadruple(ship:body:radius) + 1");
    session.types("\x03", "on the launch pad.\nkerbo>");
    session.leaves();
}

#[test]
fn time_passes_at_the_prompt_unless_it_is_paused() {
    let mut session = Session::repl(Path::new(""));
    session.types("set before to time:seconds.\r", "time:seconds.\nkerbo>");
    session.types("time:seconds > before\r", "True\nkerbo>");
    session.types(":pause\r", ":pause\nkerbo>");
    session.types("set before to time:seconds.\r", "time:seconds.\nkerbo>");
    session.types("time:seconds > before\r", "False\nkerbo>");
    session.leaves();
}

#[test]
fn an_interruption_stops_only_the_line() {
    let mut session = Session::repl(Path::new(""));
    for answer in ["42", "84"] {
        session.types(
            &format!("set n to {answer}. print n. until false {{}}\r"),
            &format!("{{}}\n{answer}"),
        );
        send(&session.child, Signal::INT);
        session.types("", "Stopped.\nkerbo>");
    }
    session.types("n + 1\r", "85\nkerbo>");
    session.leaves();
}
