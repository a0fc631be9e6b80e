//! The suffixes of paths.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::VolumeValue;
use crate::builtins::computer::files::Path;
use crate::builtins::computer::files::path::{self, VolumeId, extension};
use crate::builtins::prelude::*;
use crate::builtins::structures::serial::{Field, Record};

class! {
    /// A volume and the names that lead to something on it, which need not exist.
    pub PATH = "Path": STRUCTURE, |machine, this: Gc<Path>| {
        /// The volume.
        "volume" -> VolumeValue => VolumeValue(machine.computer.files.volume(&this.volume)?);
        /// A list of the names.
        "segments" -> Vec<String> => this.segments.clone();
        /// The number of names.
        "length" -> usize => this.segments.len();
        /// The last name.
        "name" -> &str => this.name();
        /// What follows the last period of the last name.
        "extension" -> &str => extension(this.name());
        /// Whether the last name has an extension.
        "hasextension" -> bool => !extension(this.name()).is_empty();
        /// The root of the volume.
        "root" -> Path => this.root();
        /// The path without its last name.
        "parent" -> Path => this.parent()?;
        /// Whether `other` lies somewhere under this path.
        "isparent"(other: Gc<Path>) -> bool => this.is_parent_of(&other);
        /// The path with another last name.
        "changename"(name: String) -> Path => this.with_name(&name)?;
        /// The path with another extension.
        "changeextension"(extension: String) -> Path => this.with_extension(&extension)?;
        /// The path with more names after it.
        "combine"(names: Varargs) -> Path => names.iter().try_fold(Path::clone(&this), |path, &name| match name.as_text() {
            Some(name) => path.combine(&name.to_string()),
            None => fail!("the arguments of COMBINE must be Strings, not {}", name.class().with_article()),
        })?;
    }
}

impl Path {
    pub const SAVED_AS: &str = "kOS.Safe.PathValue";
}

impl Structure for Path {
    fn class() -> &'static Class {
        &PATH
    }

    fn outside_bytes(&self) -> usize {
        let volume = if let VolumeId::Name(name) = &self.volume {
            name.len()
        } else {
            0
        };
        volume + path::weight(&self.segments)
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok(self.to_string())
    }

    fn equals(&self, other: Value) -> bool {
        other
            .downcast::<Self>()
            .is_some_and(|other| *other == *self)
    }

    fn content_hash(&self) -> Option<u64> {
        Some(FxBuildHasher.hash_one(self))
    }

    fn record(&self) -> Option<Record> {
        Some(Record::of_fields(
            Self::SAVED_AS,
            [("path", Field::Text(self.to_string()))],
        ))
    }
}
