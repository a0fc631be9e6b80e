//! What the terminal needs from the operating system.

use std::env;
use std::io::{self, IsTerminal};

pub use platform::{SingleKeys, window_size};

/// One of the process's own outputs.
#[derive(Clone, Copy)]
pub enum Stream {
    Output,
    Errors,
}

impl Stream {
    /// Makes it obey escape sequences, if it is a terminal that can, and tells whether it does.
    pub fn enable_escapes(self) -> bool {
        let is_terminal = match self {
            Self::Output => io::stdout().is_terminal(),
            Self::Errors => io::stderr().is_terminal(),
        };
        is_terminal
            && env::var_os("TERM").is_none_or(|kind| kind != "dumb")
            && platform::enable_escapes(self)
    }
}

#[cfg(unix)]
mod platform {
    use std::io::{stdin, stdout};

    use rustix::termios::{self, LocalModes, OptionalActions, SpecialCodeIndex, Termios};

    use super::Stream;
    use crate::builtins::computer::terminal::Size;

    pub fn enable_escapes(_: Stream) -> bool {
        true
    }

    pub fn window_size() -> Option<Size> {
        let window = termios::tcgetwinsize(stdout())
            .ok()
            .filter(|window| window.ws_col > 0 && window.ws_row > 0)?;
        Some(Size {
            columns: window.ws_col.into(),
            rows: window.ws_row.into(),
        })
    }

    /// While this lives, the terminal hands over each key at once and does not echo it. Ctrl-C
    /// still interrupts.
    pub struct SingleKeys(Termios);

    impl SingleKeys {
        pub fn enable() -> Option<Self> {
            let original = termios::tcgetattr(stdin()).ok()?;
            let mut changed = original.clone();
            changed
                .local_modes
                .remove(LocalModes::ICANON | LocalModes::ECHO);
            changed.special_codes[SpecialCodeIndex::VMIN] = 1;
            changed.special_codes[SpecialCodeIndex::VTIME] = 0;
            termios::tcsetattr(stdin(), OptionalActions::Now, &changed)
                .ok()
                .map(|()| Self(original))
        }
    }

    impl Drop for SingleKeys {
        fn drop(&mut self) {
            // A terminal that has gone needs no restoring.
            let _ = termios::tcsetattr(stdin(), OptionalActions::Now, &self.0);
        }
    }
}

#[cfg(windows)]
mod platform {
    use winapi_util::{HandleRef, console};

    use super::Stream;
    use crate::builtins::computer::terminal::Size;

    /// The bits of a console's modes, as `SetConsoleMode` names them.
    const ENABLE_LINE_INPUT: u32 = 0x2;
    const ENABLE_ECHO_INPUT: u32 = 0x4;
    const ENABLE_VIRTUAL_TERMINAL_INPUT: u32 = 0x200;
    const ENABLE_VIRTUAL_TERMINAL_PROCESSING: u32 = 0x4;

    pub fn enable_escapes(stream: Stream) -> bool {
        let handle = match stream {
            Stream::Output => HandleRef::stdout(),
            Stream::Errors => HandleRef::stderr(),
        };
        match console::mode(&handle) {
            Ok(mode) => {
                console::set_mode(&handle, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING).is_ok()
            }
            // A terminal that is no console is an emulator on a pipe, such as Git Bash's.
            Err(_) => true,
        }
    }

    pub fn window_size() -> Option<Size> {
        let window = console::screen_buffer_info(HandleRef::stdout())
            .ok()?
            .window_rect();
        Some(Size {
            columns: usize::try_from(window.right - window.left).ok()? + 1,
            rows: usize::try_from(window.bottom - window.top).ok()? + 1,
        })
    }

    /// While this lives, the console hands over each key at once and does not echo it. It spells
    /// arrows and the like as other terminals do. Ctrl-C still interrupts.
    pub struct SingleKeys(u32);

    impl SingleKeys {
        pub fn enable() -> Option<Self> {
            let original = console::mode(HandleRef::stdin()).ok()?;
            let single = original & !(ENABLE_LINE_INPUT | ENABLE_ECHO_INPUT);
            console::set_mode(HandleRef::stdin(), single | ENABLE_VIRTUAL_TERMINAL_INPUT)
                .or_else(|_| console::set_mode(HandleRef::stdin(), single))
                .ok()
                .map(|()| Self(original))
        }
    }

    impl Drop for SingleKeys {
        fn drop(&mut self) {
            // A console that has gone needs no restoring.
            let _ = console::set_mode(HandleRef::stdin(), self.0);
        }
    }
}
