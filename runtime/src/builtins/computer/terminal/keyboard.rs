//! TERMINAL:INPUT, fed from standard input once a script asks for it.
//!
//! Piped input is typed a line at a time, when the script looks for a key. So a run does not depend
//! on how fast the pipe fills, and the CLEAR before a prompt does not swallow the answers to later
//! ones.

use std::collections::VecDeque;
use std::io::{self, IsTerminal, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::time::Duration;

use super::host::SingleKeys;
use super::keys::{self, ENTER};
use crate::builtins::prelude::*;
use crate::vm::interrupt::Interrupt;

/// How long a pipe may take to deliver before it counts as having no key ready.
const PATIENCE: Duration = Duration::from_millis(200);

/// A script that looks for a key in this many ticks after the input has ended is waiting for one.
/// It is a Kerbin day.
const MAX_TICKS_AFTER_END: u64 = 1_080_000;

/// An endless pipe is read no further than this.
const LINES_READ_AHEAD: usize = 256;

pub struct Keyboard {
    /// Until it is first needed. `None` is standard input.
    source: Option<Box<dyn Read + Send>>,
    feed: Option<Feed>,
    typed: VecDeque<u16>,
    /// A scenario's key presses that are still to come. One that was taken early is left empty.
    expected: VecDeque<Vec<u16>>,
    /// The same for those whose condition has been met, each with the number of its event.
    cued: VecDeque<(usize, Vec<u16>)>,
    interrupt: Interrupt,
    /// How many ticks have looked for a key since the input ended.
    ticks_after_end: u64,
    /// The last of them.
    last_tick: u64,
}

impl Keyboard {
    pub fn new(source: Option<Box<dyn Read + Send>>, interrupted: Option<fn() -> bool>) -> Self {
        Self {
            source,
            feed: None,
            typed: VecDeque::new(),
            expected: VecDeque::new(),
            cued: VecDeque::new(),
            interrupt: Interrupt::from_function(interrupted),
            ticks_after_end: 0,
            last_tick: 0,
        }
    }

    /// A keyboard whose whole input is `text`. It needs no thread and no terminal.
    #[doc(hidden)]
    pub fn with_text(text: &str) -> Self {
        Self {
            feed: Some(Feed::of_text(text)),
            ..Self::new(None, None)
        }
    }

    /// Announces keys that a scenario will press. A script that waits for a key gets them early, as
    /// its time stands still.
    pub fn expect(&mut self, text: &str) {
        self.expected.push_back(keys::parse(text));
    }

    /// Presses the keys that were announced first.
    pub fn press_expected(&mut self) {
        self.typed
            .extend(self.expected.pop_front().unwrap_or_default());
    }

    /// Announces the keys of an event whose condition has just been met. They come before any others.
    #[doc(hidden)]
    pub fn cue(&mut self, event: usize, text: &str) {
        self.cued.push_back((event, keys::parse(text)));
    }

    /// Presses an event's keys, unless they have been taken already.
    #[doc(hidden)]
    pub fn press_cued(&mut self, event: usize) {
        let position = self.cued.iter().position(|&(own, _)| own == event);
        if let Some((_, keys)) = position.and_then(|position| self.cued.remove(position)) {
            self.typed.extend(keys);
        }
    }

    pub fn has_key(&mut self, tick: u64) -> Result<bool> {
        if self.typed.is_empty() {
            let patience = self.feed()?.patience;
            self.receive(patience)?;
        }
        if self.has_ended() && self.expected.is_empty() && tick != self.last_tick {
            self.ticks_after_end += 1;
            self.last_tick = tick;
            if self.ticks_after_end == MAX_TICKS_AFTER_END + 1 {
                return Err(input_ended());
            }
        }
        Ok(!self.typed.is_empty())
    }

    /// The next key. Game time stands still while it waits.
    pub fn take_key(&mut self) -> Result<u16> {
        self.take_key_unless(&self.interrupt.clone())
    }

    pub(super) fn take_key_unless(&mut self, interrupt: &Interrupt) -> Result<u16> {
        loop {
            if let Some(key) = self.typed.pop_front() {
                return Ok(key);
            } else if let Some((_, keys)) = self.cued.pop_front() {
                self.typed.extend(keys);
                continue;
            } else if let Some(keys) = self.expected.iter_mut().find(|keys| !keys.is_empty()) {
                self.typed.extend(std::mem::take(keys));
                continue;
            }
            interrupt.check()?;
            self.interrupt.check()?;
            if self.has_ended() {
                return Err(input_ended());
            }
            self.receive(PATIENCE)?;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.typed.is_empty()
    }

    pub fn clear(&mut self) {
        self.typed.clear();
        if let Some(feed) = self.feed.as_ref().filter(|feed| feed.is_terminal) {
            feed.lines.try_iter().for_each(drop);
        }
    }

    /// Lets the player's terminal read lines again.
    pub fn release(&mut self) {
        if let Some(feed) = &mut self.feed {
            feed.single_keys = None;
        }
    }

    fn has_ended(&self) -> bool {
        self.typed.is_empty() && self.feed.as_ref().is_some_and(|feed| feed.has_ended)
    }

    fn feed(&mut self) -> Result<&mut Feed> {
        let feed = self
            .feed
            .take()
            .map_or_else(|| Feed::open(self.source.take()), Ok);
        Ok(self
            .feed
            .insert(feed.map_err(|error| Stop::error(format!("cannot read the input: {error}")))?))
    }

    fn receive(&mut self, patience: Duration) -> Result<()> {
        let feed = self.feed()?;
        if feed.is_terminal && feed.single_keys.is_none() {
            feed.single_keys = SingleKeys::enable();
        }
        let received = feed.lines.recv_timeout(patience);
        feed.has_ended = received == Err(RecvTimeoutError::Disconnected);
        feed.patience = if received.is_ok() && !feed.is_terminal {
            PATIENCE
        } else {
            Duration::ZERO
        };
        self.typed.extend(received.unwrap_or_default());
        Ok(())
    }
}

fn input_ended() -> Stop {
    Stop::error("the script is waiting for a key, but the input has ended")
        .help("run it in a terminal, or pipe its keys to standard input")
}

/// A thread that reads the input.
struct Feed {
    lines: Receiver<Vec<u16>>,
    is_terminal: bool,
    single_keys: Option<SingleKeys>,
    has_ended: bool,
    /// How long the next look waits. A pipe that has been silent once is not waited for again until
    /// it speaks.
    patience: Duration,
}

impl Feed {
    fn of_text(text: &str) -> Self {
        let (sender, lines) = mpsc::channel();
        for line in keys::parse(text).split_inclusive(|&key| key == ENTER) {
            // The receiver is alive, so this cannot fail.
            sender.send(line.to_vec()).ok();
        }
        Self {
            lines,
            is_terminal: false,
            single_keys: None,
            has_ended: false,
            patience: Duration::ZERO,
        }
    }

    fn open(source: Option<Box<dyn Read + Send>>) -> io::Result<Self> {
        let is_terminal = source.is_none() && io::stdin().is_terminal();
        // On Windows, a read that began before this would still wait for a whole line.
        let single_keys = is_terminal.then(SingleKeys::enable).flatten();
        let source = source.unwrap_or_else(|| Box::new(io::stdin()));
        let (sender, lines) = mpsc::sync_channel(LINES_READ_AHEAD);
        std::thread::Builder::new().spawn(move || forward(source, &sender))?;
        let patience = if is_terminal {
            Duration::ZERO
        } else {
            PATIENCE
        };
        Ok(Self {
            lines,
            is_terminal,
            single_keys,
            has_ended: false,
            patience,
        })
    }
}

/// Sends what arrives, split after each Enter, until the input ends or nobody listens.
fn forward(mut source: impl Read, sender: &SyncSender<Vec<u16>>) -> Option<()> {
    let mut buffer = [0; 4096];
    let mut pending = Vec::new();
    loop {
        match source.read(&mut buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            read => pending.extend(&buffer[..read.ok().filter(|&count| count > 0)?]),
        }
        // A character that is cut short waits for the rest of its bytes.
        let cut = str::from_utf8(&pending)
            .err()
            .filter(|error| error.error_len().is_none());
        let rest = pending.split_off(cut.map_or(pending.len(), |error| error.valid_up_to()));
        let keys = keys::parse(&String::from_utf8_lossy(&std::mem::replace(
            &mut pending,
            rest,
        )));
        keys.split_inclusive(|&key| key == ENTER)
            .try_for_each(|line| sender.send(line.to_vec()))
            .ok()?;
    }
}
