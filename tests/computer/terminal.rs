//! The live screen and single keys, through a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, LocalModes, Winsize};

use crate::support::Folder;
use crate::support::unix::{Signal, send};

const ROWS: u16 = 12;
const COLUMNS: u16 = 60;

const DASHBOARD: &str = r#"
    clearscreen.
    print terminal:width + "x" + terminal:height.
    print "ALT 100" at (10, 3).
    terminal:input:haschar.
    print "ready" at (0, 5).
    set key to terminal:input:getchar().
    print "2" at (14, 3).
    if key <> terminal:input:upcursorone { print 1/0. }
"#;

/// A run of kerbo, and the terminal that shows it.
pub struct Session {
    pub child: Child,
    pub keyboard: File,
    device: File,
    received: Receiver<Vec<u8>>,
    terminal: vt100::Parser,
    _archive: Folder,
}

impl Session {
    fn start(script: &str) -> Self {
        let archive = Folder::with_main(script);
        let command = archive.command("run main.ks");
        Self::attach(archive, command)
    }

    pub fn attach(archive: Folder, mut command: Command) -> Self {
        let keyboard = File::from(pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap());
        pty::grantpt(&keyboard)
            .and_then(|()| pty::unlockpt(&keyboard))
            .unwrap();
        let name = pty::ptsname(&keyboard, Vec::new()).unwrap();
        let device = File::from(
            rustix::fs::open(name, OFlags::RDWR | OFlags::NOCTTY, Mode::empty()).unwrap(),
        );
        termios::tcsetwinsize(
            &device,
            Winsize {
                ws_row: ROWS,
                ws_col: COLUMNS,
                ws_xpixel: 0,
                ws_ypixel: 0,
            },
        )
        .unwrap();

        let [input, output, errors] = [(); 3].map(|()| device.try_clone().unwrap());
        let child = command
            .env("TERM", "xterm")
            .stdin(input)
            .stdout(output)
            .stderr(errors)
            .spawn()
            .unwrap();

        let (sender, received) = mpsc::channel();
        let mut display = keyboard.try_clone().unwrap();
        let mut buffer = [0; 4096];
        std::thread::spawn(move || {
            while let Ok(count @ 1..) = display.read(&mut buffer)
                && sender.send(buffer[..count].to_vec()).is_ok()
            {}
        });
        let terminal = vt100::Parser::new(ROWS.try_into().unwrap(), COLUMNS.try_into().unwrap(), 0);
        Self {
            child,
            keyboard,
            device,
            received,
            terminal,
            _archive: archive,
        }
    }

    pub fn wait_until(&mut self, holds: impl Fn(&vt100::Screen) -> bool) {
        while !holds(self.terminal.screen()) {
            let bytes = self.received.recv_timeout(Duration::from_secs(30));
            self.terminal
                .process(&bytes.unwrap_or_else(|_| {
                    panic!("stuck at:\n{}", self.terminal.screen().contents())
                }));
        }
    }

    pub fn echoes(&self) -> bool {
        termios::tcgetattr(&self.device)
            .unwrap()
            .local_modes
            .contains(LocalModes::ECHO | LocalModes::ICANON)
    }

    fn at_the_prompt() -> Self {
        let mut session = Self::start(DASHBOARD);
        session.wait_until(|screen| screen.contents() == "60x12\n\n\n          ALT 100\n\nready");
        assert!(session.terminal.screen().alternate_screen() && !session.echoes());
        session
    }

    fn ends_restored(mut self, status: i32, left_on_screen: &str) {
        self.wait_until(|screen| {
            !screen.alternate_screen() && screen.contents().contains(left_on_screen)
        });
        assert_eq!(self.child.wait().unwrap().code(), Some(status));
        assert!(self.echoes() && !self.terminal.screen().hide_cursor());
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}

#[test]
fn a_key_arrives_at_once_and_the_last_picture_stays() {
    let mut session = Session::at_the_prompt();
    session.keyboard.write_all(b"\x1B[A").unwrap();
    session.ends_restored(0, "ALT 200");
}

#[test]
fn an_error_is_shown_on_the_restored_screen() {
    let mut session = Session::at_the_prompt();
    session.keyboard.write_all(b"x").unwrap();
    session.ends_restored(1, "division by zero");
}

#[test]
fn an_interruption_restores_the_terminal() {
    let session = Session::at_the_prompt();
    send(&session.child, Signal::INT);
    session.ends_restored(130, "ALT 100");
}
