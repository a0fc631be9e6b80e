//! The suffixes of volumes. Their paths start at the volume's root, whatever the current directory
//! is.

use std::rc::Rc;

use super::item::{by_name, item_or_false};
use crate::builtins::computer::files::{Item, Location, Volume, reach};
use crate::builtins::prelude::*;

variables! { pub VARIABLES: Local, |machine, name| {
    /// Volume 0: the player's folder of scripts.
    "archive" -> VolumeValue => {
        let archive = Rc::clone(machine.computer.files.archive());
        reach(machine, &archive)?;
        VolumeValue(archive)
    };
}}

class! {
    /// A place for files.
    pub VOLUME = "Volume": STRUCTURE, |machine, this: Gc<VolumeValue>| {
        /// The name, which paths may use in place of the number.
        "name" -> String => this.0.name(), set(name: String) => this.0.rename(name)?;
        /// Whether NAME can be set.
        "renameable" -> bool => !this.0.is_archive();
        /// The bytes that it can hold, or -1 for no limit.
        "capacity" -> i64 => or_unlimited(this.0.capacity());
        /// The bytes that are not in use, or -1 for no limit.
        "freespace" -> i64 => or_unlimited(this.0.free_space());
        /// The charge that it draws in the game, per second.
        "powerrequirement" -> f64 => this.0.capacity().map_or(ARCHIVE_POWER, |bytes| bytes as f64 * POWER_PER_BYTE);
        /// The root directory.
        "root" -> Item => Item::root(&this.0);
        /// A lexicon of what is in the root directory, by name.
        "files" -> Lexicon => by_name(machine, &Item::root(&this.0))?;
        /// Whether there is a file or directory at `path`.
        "exists"(path: String) -> bool => this.at(machine, &path)?.open()?.is_some();
        /// The file or directory at `path`, or False.
        "open"(path: String) -> Value => item_or_false(this.at(machine, &path)?.open()?, machine);
        /// Makes an empty file.
        "create"(path: String) -> Item => this.at(machine, &path)?.create_file()?;
        /// Makes a directory.
        "createdir"(path: String) -> Item => this.at(machine, &path)?.create_directory()?;
        /// Deletes a file or a whole directory, and tells whether there was one.
        "delete"(path: String) -> bool => this.at(machine, &path)?.delete()?;
    }
}

class! {
    /// Volume 0.
    pub ARCHIVE = "Archive": VOLUME, |machine, this: Value| {}
}

class! {
    /// A processor's own disk.
    pub LOCAL_VOLUME = "LocalVolume": VOLUME, |machine, this: Value| {}
}

const ARCHIVE_POWER: f64 = 0.2;
const POWER_PER_BYTE: f64 = 4e-6;

#[derive(Trace)]
pub struct VolumeValue(pub Rc<Volume>);

impl VolumeValue {
    fn at(&self, machine: &Machine, path: &str) -> Result<Location> {
        self.0.check_memory(&machine.heap)?;
        Location::root(&self.0).join(path)
    }
}

fn or_unlimited(bytes: Option<u64>) -> i64 {
    bytes.map_or(-1, |bytes| bytes as i64)
}

impl Structure for VolumeValue {
    fn class() -> &'static Class {
        &VOLUME
    }

    fn own_class(&self) -> &'static Class {
        if self.0.is_archive() {
            &ARCHIVE
        } else {
            &LOCAL_VOLUME
        }
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok(format!(
            "Volume({}, {})",
            self.0.name(),
            or_unlimited(self.0.capacity())
        ))
    }

    fn equals(&self, other: Value) -> bool {
        other
            .downcast::<Self>()
            .is_some_and(|other| Rc::ptr_eq(&other.0, &self.0))
    }

    fn content_hash(&self) -> Option<u64> {
        Some(Rc::as_ptr(&self.0) as u64)
    }
}
