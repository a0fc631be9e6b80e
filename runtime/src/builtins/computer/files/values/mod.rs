//! Paths, volumes, files and their contents as scripts see them.

mod content;
mod item;
mod path;
mod volume;

pub use content::{FILE_CONTENT, FileContent};
pub use item::{VOLUME_DIRECTORY, VOLUME_FILE, VOLUME_ITEM, item_or_false};
pub use path::PATH;
pub use volume::{ARCHIVE, LOCAL_VOLUME, VARIABLES, VOLUME, VolumeValue};

use super::{Item, Location};
use crate::builtins::prelude::*;

/// Where a volume, file or directory is.
pub(super) fn location_of(value: Value) -> Option<Location> {
    let root = value
        .downcast::<VolumeValue>()
        .map(|volume| Location::root(&volume.0));
    root.or_else(|| value.downcast::<Item>().map(|item| item.location.clone()))
}
