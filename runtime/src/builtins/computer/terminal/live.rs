//! The live screen: the terminal's alternate one, repainted by a thread at a pace that an eye can
//! follow.
//!
//! A script may print a million times a second, or compute for a minute after one print. Neither
//! waits for the terminal, and neither leaves the picture stale.

use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::host;
use super::screen::{Screen, Size};

const FRAME: Duration = Duration::from_millis(30);

/// The alternate screen, with no cursor and no wrapping.
const ENTER: &str = "\x1B[?1049h\x1B[?25l\x1B[?7l";
const LEAVE: &str = "\x1B[?7h\x1B[?25h\x1B[?1049l";

pub struct LiveScreen {
    screen: Arc<Mutex<Screen>>,
    /// Dropping the sender stops the thread.
    painter: Option<(Sender<()>, JoinHandle<io::Result<()>>)>,
    /// Lines for standard error, which would spoil the picture.
    pub held_back: Vec<String>,
}

impl LiveScreen {
    pub fn open(screen: Screen) -> io::Result<Self> {
        let screen = Arc::new(Mutex::new(screen));
        let (running, stopped) = mpsc::channel();
        let shared = Arc::clone(&screen);
        let painter = thread::Builder::new().spawn(move || {
            send(ENTER)?;
            let mut shown = Picture::default();
            while stopped.recv_timeout(FRAME) == Err(RecvTimeoutError::Timeout) {
                let changes = shown.update(&mut lock(&shared));
                send(&changes)?;
            }
            send(LEAVE)
        })?;
        Ok(Self {
            screen,
            painter: Some((running, painter)),
            held_back: Vec::new(),
        })
    }

    pub fn change(&self, change: impl FnOnce(&mut Screen)) {
        change(&mut lock(&self.screen));
    }
}

impl Drop for LiveScreen {
    /// Errors are ignored: a terminal that has gone needs no restoring.
    fn drop(&mut self) {
        if let Some((running, painter)) = self.painter.take() {
            drop(running);
            let _ = painter.join();
        }
        let mut screen = lock(&self.screen);
        let _ = send(&(screen.transcript() + screen.take_bell()));
        let _ = self
            .held_back
            .iter()
            .try_for_each(|line| writeln!(io::stderr(), "{line}"));
    }
}

fn lock(screen: &Mutex<Screen>) -> MutexGuard<'_, Screen> {
    screen.lock().unwrap_or_else(PoisonError::into_inner)
}

fn send(text: &str) -> io::Result<()> {
    let mut terminal = io::stdout().lock();
    terminal
        .write_all(text.as_bytes())
        .and_then(|()| terminal.flush())
}

/// What the real terminal shows.
#[derive(Default)]
struct Picture {
    size: Option<Size>,
    rows: Vec<String>,
}

impl Picture {
    /// What to send so that it shows `screen`.
    fn update(&mut self, screen: &mut Screen) -> String {
        let size = host::window_size().unwrap_or(Size::OF_THE_GAME);
        if self.size.replace(size) != Some(size) {
            self.rows.clear();
        }
        let mut rows = screen.view(size);
        if let Some(foot) = rows.last_mut().filter(|foot| foot.trim().is_empty()) {
            *foot = screen.banner.chars().take(size.columns).collect();
        }
        let changed = rows
            .iter()
            .enumerate()
            .filter(|&(row, text)| self.rows.get(row) != Some(text));
        let changes: String = changed
            .map(|(row, text)| format!("\x1B[{};1H\x1B[K{text}", row + 1))
            .collect();
        self.rows = rows;
        changes + screen.take_bell()
    }
}
