//! What the terminal needs from the operating system.

pub use platform::{SingleKeys, window_size};

pub fn understands_escapes() -> bool {
    std::env::var_os("TERM").is_none_or(|kind| kind != "dumb")
}

#[cfg(unix)]
mod platform {
    use std::io::{stdin, stdout};

    use rustix::termios::{self, LocalModes, OptionalActions, SpecialCodeIndex, Termios};

    use crate::builtins::computer::terminal::Size;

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

/// Elsewhere the screen has the game's size, and keys arrive a line at a time.
#[cfg(not(unix))]
mod platform {
    use crate::builtins::computer::terminal::Size;

    pub fn window_size() -> Option<Size> {
        None
    }

    pub struct SingleKeys;

    impl SingleKeys {
        pub fn enable() -> Option<Self> {
            None
        }
    }
}
