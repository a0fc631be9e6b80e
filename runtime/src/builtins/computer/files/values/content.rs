//! FileContent: what a file held when it was read.

use std::io;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use crate::builtins::computer::files::compiled::{Category, compress, decompress};
use crate::builtins::computer::files::store::check_size;
use crate::builtins::computer::files::text;
use crate::builtins::prelude::*;
use crate::builtins::structures::iterator::{self, Walk};
use crate::builtins::structures::serial::{Field, Record};

class! {
    /// What a file held when it was read.
    pub FILE_CONTENT = "FileContent": STRUCTURE, |machine, this: Gc<FileContent>| {
        /// The number of bytes.
        "length" -> usize => this.bytes.len();
        /// Whether there are no bytes.
        "empty" -> bool => this.bytes.is_empty();
        /// `ASCII`, `BINARY`, `KSM` or `TOOSHORT`, going by the first bytes.
        "type" -> &str => Category::of(&this.bytes()).name();
        /// The content as text.
        "string" -> Text => this.text(machine)?;
        /// A list of the bytes.
        "binary" -> List => {
            machine.heap.reserve(this.bytes.len() * size_of::<Value>())?;
            machine.heap.list(this.bytes.units().iter().map(|&byte| Value::number(byte.into())))
        };
        /// An iterator over the lines.
        "iterator" -> iterator::Iterator => iterator::Iterator::new(Lines { text: this.text(machine)?, position: 0 });
    }
}

#[derive(Trace)]
pub struct FileContent {
    /// One to a code unit. On the heap, they count toward the next collection and the memory limit.
    bytes: Text,
    /// Where they came from, for messages.
    origin: Text,
}

impl FileContent {
    pub const SAVED_AS: &str = "kOS.Safe.Persistence.FileContent";

    pub fn new(machine: &mut Machine, bytes: &[u8], origin: &str) -> Result<Self> {
        machine.heap.reserve_text(bytes.len())?;
        let fill = |units: &mut [u16]| {
            for (unit, &byte) in units.iter_mut().zip(bytes) {
                *unit = byte.into();
            }
        };
        Ok(Self {
            bytes: machine.heap.text_with(bytes.len(), fill),
            origin: machine.heap.text(origin),
        })
    }

    /// From the form that JSON holds: gzip, then base 64 with `,` for `/`.
    pub fn from_saved(machine: &mut Machine, saved: &str) -> Result<Self> {
        let damaged = || Stop::error("a FileContent is damaged");
        let packed = BASE64_STANDARD
            .decode(saved.replace(',', "/"))
            .map_err(|_| damaged())?;
        let mut room = Ok(());
        let bytes = decompress(&packed, |length| {
            room = machine.heap.reserve_text(length);
            if room.is_ok() {
                check_size(length as u64)
            } else {
                Err(io::ErrorKind::OutOfMemory.into())
            }
        });
        room?;
        Self::new(
            machine,
            &bytes.map_err(|_| damaged())?,
            "a saved FileContent",
        )
    }

    fn text(&self, machine: &mut Machine) -> Result<Text> {
        machine.heap.reserve_text(self.bytes.len())?;
        let text = text::read(machine, &self.bytes(), &self.origin.to_string())?;
        Ok(machine.heap.text(&text))
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.bytes.units().iter().map(|&unit| unit as u8).collect()
    }
}

impl Structure for FileContent {
    fn class() -> &'static Class {
        &FILE_CONTENT
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok("File content".to_owned())
    }

    fn record(&self) -> Option<Record> {
        let saved = BASE64_STANDARD
            .encode(compress(&self.bytes()))
            .replace('/', ",");
        Some(Record::of_fields(
            Self::SAVED_AS,
            [("content", Field::Text(saved))],
        ))
    }
}

/// The lines of a text, which end with LF, CRLF or a lone CR.
#[derive(Trace)]
struct Lines {
    text: Text,
    position: usize,
}

impl Walk for Lines {
    fn step(&mut self, machine: &mut Machine) -> Result<Option<Value>> {
        const CRLF: [u16; 2] = [b'\r' as u16, b'\n' as u16];
        let Some(rest @ [_, ..]) = self.text.units().get(self.position..) else {
            return Ok(None);
        };
        let length = rest
            .iter()
            .position(|unit| CRLF.contains(unit))
            .unwrap_or(rest.len());
        self.position += length
            + if rest[length..].starts_with(&CRLF) {
                CRLF.len()
            } else {
                1
            };
        Ok(Some(machine.heap.text_of_units(&rest[..length]).into()))
    }

    fn trace(&self, tracer: &mut Tracer) {
        Trace::trace(self, tracer);
    }
}
