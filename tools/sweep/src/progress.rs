//! How far a sweep has come, on standard error: a bar on a terminal, and a line now and then in a
//! log.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use kerbo_runtime::builtins::computer::terminal::Stream;

const BAR_WIDTH: usize = 30;
const BETWEEN_BARS: Duration = Duration::from_millis(100);
const BETWEEN_LINES: Duration = Duration::from_secs(10);
const ERASE_LINE: &str = "\r\x1B[K";

pub struct Progress {
    done: u64,
    total: u64,
    start: Instant,
    /// `None` while the bar is not on the screen.
    last_shown: Option<Instant>,
    is_terminal: bool,
}

impl Progress {
    pub fn new(total: u64) -> Self {
        let is_terminal = Stream::Errors.enable_escapes();
        let mut progress = Self {
            done: 0,
            total,
            start: Instant::now(),
            last_shown: Some(Instant::now()),
            is_terminal,
        };
        if is_terminal {
            progress.show();
        }
        progress
    }

    pub fn advance(&mut self) {
        self.done += 1;
        let pause = if self.is_terminal {
            BETWEEN_BARS
        } else {
            BETWEEN_LINES
        };
        if self.last_shown.is_none_or(|shown| shown.elapsed() >= pause) {
            self.show();
        }
    }

    /// Takes the bar away until the next run, so that `print` has a clean line.
    pub fn make_room_for<R>(&mut self, print: impl FnOnce() -> R) -> R {
        self.erase();
        print()
    }

    fn erase(&mut self) {
        if self.is_terminal {
            write!(io::stderr(), "{ERASE_LINE}").ok();
            self.last_shown = None;
        }
    }

    fn show(&mut self) {
        let share = self.done as f64 / self.total.max(1) as f64;
        let mut line = format!(
            "[{:BAR_WIDTH$}] {}/{}",
            "#".repeat((share * BAR_WIDTH as f64) as usize),
            self.done,
            self.total
        );
        if self.done > 0 {
            let seconds =
                (self.start.elapsed().as_secs_f64() * (1.0 - share) / share).ceil() as u64;
            line += &format!(", {}:{:02} left", seconds / 60, seconds % 60);
        }
        let text = if self.is_terminal {
            format!("{ERASE_LINE}{line}")
        } else {
            line + "\n"
        };
        io::stderr().write_all(text.as_bytes()).ok();
        self.last_shown = Some(Instant::now());
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.erase();
    }
}
