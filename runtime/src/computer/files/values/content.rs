//! FileContent: what a file held when it was read.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use crate::computer::files::compiled::{Category, compress, decompress};
use crate::computer::files::decode;
use crate::prelude::*;
use crate::structures::iterator;
use crate::structures::serial::{Field, Record};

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
        "string" -> String => decode(&this.bytes());
        /// A list of the bytes.
        "binary" -> List => {
            machine.heap.reserve(this.bytes.len() * size_of::<Value>())?;
            machine.heap.list(this.bytes.units().iter().map(|&byte| Value::number(byte.into())))
        };
        /// An iterator over the lines.
        "iterator" -> iterator::Iterator => {
            let text = kerbo_encoding::unify_line_ends(decode(&this.bytes()));
            iterator::Iterator::over(machine, text.lines())
        };
    }
}

pub struct FileContent {
    /// One to a code unit. On the heap, they count toward the next collection and the memory limit.
    bytes: Text,
}

impl FileContent {
    pub const SAVED_AS: &str = "kOS.Safe.Persistence.FileContent";

    pub fn new(machine: &mut Machine, bytes: &[u8]) -> Result<Self> {
        machine.heap.reserve_text(bytes.len())?;
        let fill = |units: &mut [u16]| units.iter_mut().zip(bytes).for_each(|(unit, &byte)| *unit = byte.into());
        Ok(Self { bytes: machine.heap.text_with(bytes.len(), fill) })
    }

    /// From the form that JSON holds: gzip, then base 64 with `,` for `/`.
    pub fn from_saved(machine: &mut Machine, saved: &str) -> Result<Self> {
        let bytes = BASE64_STANDARD.decode(saved.replace(',', "/")).ok().and_then(|packed| decompress(&packed).ok());
        Self::new(machine, &bytes.ok_or_else(|| Stop::error("a FileContent is damaged"))?)
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.bytes.units().iter().map(|&unit| unit as u8).collect()
    }
}

impl Structure for FileContent {
    fn class() -> &'static Class {
        &FILE_CONTENT
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.bytes);
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok("File content".to_owned())
    }

    fn record(&self) -> Option<Record> {
        let saved = BASE64_STANDARD.encode(compress(&self.bytes())).replace('/', ",");
        Some(Record::of_fields(Self::SAVED_AS, [("content", Field::Text(saved))]))
    }
}
