//! Reading, listing and adding to the files and directories that exist.

use std::io;
use std::rc::Rc;

use super::compiled::Category;
use super::store::{Kind, Store, check_size};
use super::{Location, Volume};
use crate::builtins::prelude::*;
use crate::vm::heap::Heap;

/// A file or directory that was found. It may have gone since.
#[derive(Clone, Trace)]
pub struct Item {
    pub location: Location,
    pub(super) kind: Kind,
}

impl std::ops::Deref for Item {
    type Target = Location;

    fn deref(&self) -> &Location {
        &self.location
    }
}

impl Item {
    pub fn root(volume: &Rc<Volume>) -> Self {
        Self {
            location: Location::root(volume),
            kind: Kind::Directory,
        }
    }

    pub fn is_file(&self) -> bool {
        self.kind == Kind::File
    }

    fn inspect<T>(
        &self,
        question: impl FnOnce(&dyn Store, &[String]) -> io::Result<T>,
    ) -> Result<T> {
        question(&**self.volume.store.borrow(), &self.segments)
            .map_err(|error| self.refusal("read", &error))
    }

    /// Of a directory, that of all the files in and under it.
    pub fn size(&self) -> Result<u64> {
        match self.kind {
            Kind::File => self.inspect(|store, path| store.size(path)),
            Kind::Directory => self.listing()?.iter().map(Self::size).sum(),
        }
    }

    /// All that a directory holds. The archive has directories first, and names in order.
    pub fn children(&self) -> Result<Vec<Self>> {
        let mut entries = self.inspect(|store, path| store.entries(path))?;
        if self.volume.is_archive() {
            entries.sort_by_cached_key(|(kind, name)| (*kind, name.to_lowercase(), name.clone()));
        }
        let entries = entries.into_iter().filter(|(_, name)| !name.contains('\\'));
        entries
            .map(|(kind, name)| {
                Ok(Self {
                    location: self.join(&name)?,
                    kind,
                })
            })
            .collect()
    }

    /// The children, without the archive's hidden ones such as `.git`.
    pub fn listing(&self) -> Result<Vec<Self>> {
        let mut children = self.children()?;
        children.retain(|child| !(self.volume.is_archive() && child.name().starts_with('.')));
        Ok(children)
    }

    /// Fails if the file would not fit in the script's memory.
    pub fn read_exactly(&self, heap: &Heap) -> Result<Vec<u8>> {
        let size = self.inspect(|store, path| {
            store
                .size(path)
                .and_then(|size| check_size(size).map(|()| size))
        })?;
        heap.reserve(size as usize)?;
        self.inspect(|store, path| store.read(path))
    }

    /// The archive gives a text's CR LF as LF.
    pub fn read(&self, heap: &Heap) -> Result<Vec<u8>> {
        let bytes = self.read_exactly(heap)?;
        if !self.volume.is_archive() || !Category::of(&bytes).is_text() || !bytes.contains(&b'\r') {
            return Ok(bytes);
        }
        let kept = (0..bytes.len()).filter(|&position| !bytes[position..].starts_with(b"\r\n"));
        Ok(kept.map(|position| bytes[position]).collect())
    }

    /// Tells whether there was room, which takes a byte to spare
    /// (`volume/capacity_limits_writes.ks`).
    pub fn append(&self, bytes: &[u8]) -> Result<bool> {
        if self
            .volume
            .free_space()
            .is_some_and(|free| free <= bytes.len() as u64)
        {
            return Ok(false);
        }
        let appended = self.volume.store.borrow_mut().append(&self.segments, bytes);
        appended.map_err(|error| self.refusal("write", &error))?;
        self.volume.count_bytes(0, bytes.len());
        Ok(true)
    }
}
