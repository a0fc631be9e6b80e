//! The terminal: plain lines in a pipe, and on a real terminal a live screen from the first
//! CLEARSCREEN or PRINT AT.

mod host;
mod keyboard;
mod keys;
mod live;
mod screen;
pub mod tables;
mod transcript;

use std::io::{self, BufWriter, Write};
use std::rc::Rc;

#[doc(hidden)]
pub use host::Stream;
pub use keyboard::Keyboard;
use live::LiveScreen;
use rustc_hash::FxHashSet;
use screen::Screen;
pub use screen::Size;
pub use transcript::Transcript;

use crate::builtins::prelude::*;
use crate::vm::stop::Reason;

/// A loop over many files could give a note for each. Nobody reads further than this.
const MAX_NOTES: usize = 100;

/// A flight can print a megabyte, and each write to a file or a pipe is a system call.
const BUFFER_BYTES: usize = 32 << 10;

/// What a line that is no part of the script's output is about.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MessageKind {
    /// The line starts with `note: `.
    Note,
    /// The line is a HUDTEXT, and starts with `HUD: `.
    Hud,
    /// The line came through [`Terminal::tell`], as a rendered warning does.
    Other,
}

/// Takes the lines that would go to standard error, without their line ends.
#[doc(hidden)]
pub type MessageSink = Rc<dyn Fn(MessageKind, &str)>;

pub struct Terminal {
    sink: BufWriter<Box<dyn Write>>,
    mode: Mode,
    /// Until the script sets it, that of the real terminal or of the game's.
    size: Option<Size>,
    notes: FxHashSet<String>,
    last_banner: String,
    merges_messages: bool,
    pub(crate) message_sink: Option<MessageSink>,
    #[doc(hidden)]
    pub listener: Option<Listener>,
}

/// Is told of each line that a script prints or shows.
type Listener = Rc<dyn Fn(&mut Machine, &str)>;

enum Mode {
    /// A pipe or a file.
    Plain,
    /// A real terminal that has only been printed to. The screen follows along, in case it goes
    /// live.
    Scrolling(Screen),
    Live(LiveScreen),
}

impl Terminal {
    pub(super) fn new(output: Option<Box<dyn Write>>) -> Self {
        let is_real = output.is_none() && Stream::Output.enable_escapes();
        Self {
            sink: BufWriter::with_capacity(
                BUFFER_BYTES,
                output.unwrap_or_else(|| Box::new(io::stdout())),
            ),
            mode: if is_real {
                Mode::Scrolling(Screen::default())
            } else {
                Mode::Plain
            },
            size: None,
            notes: FxHashSet::default(),
            last_banner: String::new(),
            merges_messages: false,
            message_sink: None,
            listener: None,
        }
    }

    pub fn size(&self) -> Size {
        let real = || {
            if matches!(self.mode, Mode::Plain) {
                None
            } else {
                host::window_size()
            }
        };
        self.size
            .or_else(real)
            .unwrap_or(Size::OF_THE_GAME)
            .clamped()
    }

    pub fn resize(&mut self, size: Size) {
        self.size = Some(size.clamped());
    }

    pub fn print(&mut self, text: &str) -> Result<()> {
        let size = self.size();
        match &mut self.mode {
            Mode::Plain => self
                .sink
                .write_all(text.as_bytes())
                .and_then(|()| self.sink.write_all(b"\n")),
            Mode::Scrolling(screen) => {
                screen.print(text, size);
                let bell = screen.take_bell();
                writeln!(self.sink, "{}{bell}", screen::printable(text))
                    .and_then(|()| self.sink.flush())
            }
            Mode::Live(live) => {
                live.change(|screen| screen.print(text, size));
                Ok(())
            }
        }
        .map_err(output_failed)
    }

    /// In a pipe, this is one more line.
    pub fn print_at(&mut self, text: &str, column: usize, row: usize) -> Result<()> {
        let size = self.size();
        match self.go_live()? {
            Some(live) => live.change(|screen| screen.print_at(text, column, row, size)),
            None => self.print(text)?,
        }
        Ok(())
    }

    pub fn clear(&mut self) -> Result<()> {
        if let Some(live) = self.go_live()? {
            live.change(Screen::clear);
        }
        Ok(())
    }

    fn go_live(&mut self) -> Result<Option<&mut LiveScreen>> {
        if let Mode::Scrolling(screen) = &mut self.mode {
            self.mode =
                Mode::Live(LiveScreen::open(std::mem::take(screen)).map_err(output_failed)?);
        }
        Ok(if let Mode::Live(live) = &mut self.mode {
            Some(live)
        } else {
            None
        })
    }

    /// Shows HUDTEXT: at the foot of a live screen, else on standard error unless it repeats the
    /// last.
    pub fn show_banner(&mut self, text: &str) -> Result<()> {
        if text == self.last_banner {
            return Ok(());
        }
        text.clone_into(&mut self.last_banner);
        let banner = format!("HUD: {}", screen::printable(text));
        let Mode::Live(live) = &mut self.mode else {
            return self.send(MessageKind::Hud, &banner);
        };
        live.change(|screen| screen.banner = banner.replace('\n', " "));
        Ok(())
    }

    /// Tells the player something on standard error, once.
    pub fn note(&mut self, message: &str) -> Result<()> {
        let is_new = self.notes.len() < MAX_NOTES && self.notes.insert(message.to_owned());
        if is_new {
            self.send(MessageKind::Note, &format!("note: {message}"))
        } else {
            Ok(())
        }
    }

    /// From now on, nothing is written to standard error. The output is flushed before each line.
    #[doc(hidden)]
    pub fn send_messages_to(&mut self, sink: MessageSink) {
        self.message_sink = Some(sink);
    }

    /// For one of many runs at once, whose messages would be a jumble on standard error.
    pub fn merge_messages_into_output(&mut self) {
        self.merges_messages = true;
    }

    /// Writes a line to standard error, after what was printed. A live screen holds it back until
    /// it closes.
    pub fn tell(&mut self, line: &str) -> Result<()> {
        self.send(MessageKind::Other, line)
    }

    fn send(&mut self, kind: MessageKind, line: &str) -> Result<()> {
        if self.merges_messages {
            return self.print(line);
        }
        if let Some(sink) = self.message_sink.clone() {
            self.flush()?;
            sink(kind, line);
            return Ok(());
        }
        if let Mode::Live(live) = &mut self.mode {
            live.held_back.push(line.to_owned());
            return Ok(());
        }
        self.flush()?;
        writeln!(io::stderr(), "{line}").map_err(output_failed)
    }

    pub fn flush(&mut self) -> Result<()> {
        self.sink.flush().map_err(output_failed)
    }

    /// Flushes, and gives the player's screen back with the last picture left on it.
    pub fn finish(&mut self) -> Result<()> {
        if matches!(self.mode, Mode::Live(_)) {
            self.mode = Mode::Scrolling(Screen::default());
        }
        self.flush()
    }
}

fn output_failed(error: io::Error) -> Stop {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Reason::Interrupted.into(),
        _ => Reason::Output(format!("cannot write the output: {error}")).into(),
    }
}
