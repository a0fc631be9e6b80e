//! The suffixes of files and directories.

use super::FileContent;
use crate::builtins::computer::files::Item;
use crate::builtins::computer::files::path::{self, extension};
use crate::builtins::prelude::*;
use crate::builtins::structures::collections::enumerable::Enumerable;
use crate::builtins::structures::iterator;

class! {
    /// A file or a directory.
    pub VOLUME_ITEM = "VolumeItem": STRUCTURE, |machine, this: Gc<Item>| {
        /// The name, with its extension.
        "name" -> &str => this.name();
        /// What follows the last period of the name.
        "extension" -> &str => extension(this.name());
        /// The bytes in the file, or in all the files under the directory.
        "size" -> u64 => this.size()?;
        /// Whether it is a file.
        "isfile" -> bool => this.is_file();
    }
}

class! {
    /// A file.
    pub VOLUME_FILE = "VolumeFile": VOLUME_ITEM, |machine, this: Gc<Item>| {
        /// What the file holds now.
        "readall" -> FileContent => FileContent::new(machine, &this.read(&machine.heap)?, &this.location.to_string())?;
        /// Adds a String or a FileContent at the end, and tells whether there was room.
        "write"(content: Value) -> bool => append(machine, &this, &bytes_of(content)?)?;
        /// Adds a line at the end, and tells whether there was room.
        "writeln"(line: String) -> bool => append(machine, &this, (line + "\n").as_bytes())?;
        /// Empties the file.
        "clear"() => {
            this.write(&[])?;
        };
    }
}

class! {
    /// A directory.
    pub VOLUME_DIRECTORY = "VolumeDirectory": VOLUME_ITEM, |machine, this: Gc<Item>| {
        /// A lexicon of what it holds, by name.
        "lexicon" | "lex" | "list" -> Lexicon => by_name(machine, &this)?;
        /// An iterator over what it holds.
        "iterator"() -> iterator::Iterator => iterate(machine, &this)?;
    }
}

pub fn item_or_false(item: Option<Item>, machine: &mut Machine) -> Value {
    item.map_or(Value::FALSE, |item| item.into_value(machine))
}

pub(super) fn by_name(machine: &mut Machine, directory: &Item) -> Result<Lexicon> {
    let lexicon = machine.heap.lexicon(0);
    for item in directory.listing()? {
        let name = item.name().into_value(machine);
        let item = item.into_value(machine);
        lexicon.set(&mut machine.heap, name, item);
    }
    Ok(lexicon)
}

fn iterate(machine: &mut Machine, directory: &Item) -> Result<iterator::Iterator> {
    let items: Vec<Value> = directory
        .listing()?
        .into_iter()
        .map(|item| item.into_value(machine))
        .collect();
    Ok(iterator::Iterator::new(
        Enumerable::List(machine.heap.list(items)).items(),
    ))
}

fn append(machine: &Machine, file: &Item, bytes: &[u8]) -> Result<bool> {
    file.volume.check_memory(&machine.heap)?;
    file.append(bytes)
}

fn bytes_of(content: Value) -> Result<Vec<u8>> {
    match (content.as_text(), content.downcast::<FileContent>()) {
        (Some(text), _) => Ok(text.to_string().into_bytes()),
        (_, Some(content)) => Ok(content.bytes()),
        _ => fail!(
            "WRITE needs a String or a FileContent, not {}",
            content.class().with_article()
        ),
    }
}

impl Structure for Item {
    fn class() -> &'static Class {
        &VOLUME_ITEM
    }

    fn own_class(&self) -> &'static Class {
        if self.is_file() {
            &VOLUME_FILE
        } else {
            &VOLUME_DIRECTORY
        }
    }

    fn outside_bytes(&self) -> usize {
        path::weight(&self.segments)
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok(if self.segments.is_empty() {
            "Root directory"
        } else {
            self.name()
        }
        .to_owned())
    }
}
