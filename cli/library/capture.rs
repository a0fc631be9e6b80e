//! Keeps what a run prints and notes, within bounds, since a script can go on for ever.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

const MOST_OUTPUT_BYTES: usize = 256 << 20;
const MOST_NOTES: usize = 10_000;

/// Its clones share their contents.
#[derive(Clone, Default)]
pub struct Capture(Rc<RefCell<Contents>>);

#[derive(Default)]
struct Contents {
    output: Vec<u8>,
    notes: Vec<String>,
}

impl Capture {
    pub fn output(&self) -> String {
        String::from_utf8_lossy(&self.0.borrow().output).into_owned()
    }

    pub fn notes(&self) -> Vec<String> {
        self.0.borrow().notes.clone()
    }

    pub fn add_note(&self, note: &str) {
        let notes = &mut self.0.borrow_mut().notes;
        if notes.len() < MOST_NOTES {
            notes.push(note.to_owned());
        }
    }
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let output = &mut self.0.borrow_mut().output;
        if output.len() + bytes.len() > MOST_OUTPUT_BYTES {
            let limit = MOST_OUTPUT_BYTES >> 20;
            return Err(io::Error::other(format!(
                "no more than {limit} MiB can be captured"
            )));
        }
        output.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
