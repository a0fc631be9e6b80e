//! A volume: the archive, or a processor's disk.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use kerbo_encoding::is_same_name;

use super::refusals::Refusals;
use super::spellings::Spellings;
use super::store::{Folder, Memory, Overlay, Store};
use super::{Item, Location, path};
use crate::builtins::prelude::*;
use crate::vm::heap::Heap;
use crate::vm::machine::Script;

pub struct Volume {
    name: RefCell<String>,
    /// In bytes. The archive has none.
    capacity: Cell<Option<u64>>,
    /// The bytes in the files of a disk.
    used: Cell<u64>,
    /// Where the player has the archive.
    folder: Option<PathBuf>,
    pub(super) store: RefCell<Box<dyn Store>>,
    pub(super) spellings: RefCell<Spellings>,
    pub(super) refusals: RefCell<Refusals>,
}

impl Volume {
    /// `folder` laid over the `carried` texts. With `read_only`, or with no folder, changes stay in
    /// memory.
    pub fn archive(
        folder: Option<PathBuf>,
        read_only: bool,
        carried: BTreeMap<String, String>,
    ) -> Rc<Self> {
        let mut below = Memory::default();
        for (name, text) in carried {
            // A file whose name no path can hold is out of a script's reach anyway.
            if let Ok(segments) = path::combine(&[], &name) {
                below.write(&segments, &Script::stored(&text)).ok();
            }
        }
        let mut store: Box<dyn Store> = Box::new(below);
        if let Some(folder) = &folder {
            store = Box::new(Overlay::new(Box::new(Folder::new(folder.clone())), store));
        }
        if read_only {
            store = Box::new(Overlay::new(Box::new(Memory::default()), store));
        }
        Self::new("Archive", None, folder, store)
    }

    /// An archive that is wholly in memory. The keys are paths within it, such as `lib/orbit.ks`.
    #[doc(hidden)]
    pub fn archive_in_memory(files: &BTreeMap<String, Vec<u8>>) -> Result<Rc<Self>> {
        let archive = Self::archive(None, false, BTreeMap::new());
        for (path, bytes) in files {
            let location = Location::root(&archive).join(path)?;
            if location.open_exactly()?.is_some_and(|item| item.is_file()) {
                fail!("cannot write {location}: another of the paths names the same file");
            }
            location.write(bytes)?;
        }
        Ok(archive)
    }

    /// Every file as it is now, by its path within the volume.
    #[doc(hidden)]
    pub fn contents(self: &Rc<Self>) -> Result<BTreeMap<String, Vec<u8>>> {
        let mut files = BTreeMap::new();
        let mut unvisited = vec![Item::root(self)];
        while let Some(item) = unvisited.pop() {
            if item.is_file() {
                let bytes = self.store.borrow().read(&item.segments);
                let bytes = bytes.map_err(|error| item.refusal("read", &error))?;
                files.insert(item.segments.join("/"), bytes);
            } else {
                unvisited.extend(item.children()?);
            }
        }
        Ok(files)
    }

    /// An empty disk with no name.
    pub fn disk(capacity: u64) -> Rc<Self> {
        Self::new("", Some(capacity), None, Box::new(Memory::default()))
    }

    fn new(
        name: &str,
        capacity: Option<u64>,
        folder: Option<PathBuf>,
        store: Box<dyn Store>,
    ) -> Rc<Self> {
        let name = name.to_owned().into();
        let capacity = capacity.into();
        let store = store.into();
        Rc::new(Self {
            name,
            capacity,
            used: Cell::new(0),
            folder,
            store,
            spellings: RefCell::default(),
            refusals: RefCell::default(),
        })
    }

    pub fn is_archive(&self) -> bool {
        self.capacity().is_none()
    }

    pub fn capacity(&self) -> Option<u64> {
        self.capacity.get()
    }

    /// Has no effect on the archive.
    pub fn set_capacity(&self, bytes: u64) {
        self.capacity.update(|capacity| capacity.and(Some(bytes)));
    }

    pub fn folder(&self) -> Option<&PathBuf> {
        self.folder.as_ref()
    }

    pub fn name(&self) -> String {
        self.name.borrow().clone()
    }

    pub fn is_named(&self, name: &str) -> bool {
        is_same_name(&self.name.borrow(), name)
    }

    pub fn rename(&self, name: String) -> Result<()> {
        if self.is_archive() {
            fail!("the archive cannot be renamed");
        }
        self.name.replace(name);
        Ok(())
    }

    /// `None` if there is no limit.
    pub fn free_space(&self) -> Option<u64> {
        self.capacity()
            .map(|capacity| capacity.saturating_sub(self.used.get()))
    }

    /// Files in memory count toward the script's limit: empty ones take no room, and the archive
    /// has no capacity.
    pub(super) fn check_memory(&self, heap: &Heap) -> Result<()> {
        heap.reserve(self.store.borrow().bytes_in_memory())
    }

    pub(super) fn count_bytes(&self, removed: u64, added: usize) {
        self.used
            .update(|used| used.saturating_sub(removed) + added as u64);
    }
}
