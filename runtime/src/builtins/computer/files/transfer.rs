//! COPYPATH and MOVEPATH. Each tells whether there was room.

use std::rc::Rc;

use super::{Item, Location};
use crate::builtins::prelude::*;
use crate::vm::heap::Heap;

pub fn copy(heap: &Heap, source: &Item, destination: &Location) -> Result<bool> {
    let transfer = Transfer {
        heap,
        needs_room: true,
        children: Item::listing,
    };
    transfer.copy(source, &target(source, destination)?)
}

pub fn relocate(heap: &Heap, source: &Item, destination: &Location) -> Result<bool> {
    if source.segments.is_empty() {
        fail!("the root of a volume cannot be moved");
    }
    let target = target(source, destination)?;
    if source.contains(&target) {
        return Ok(true);
    }
    if target.contains(source) {
        fail!(
            "{} cannot be moved onto the directory that holds it",
            source.location
        );
    }
    // The source is about to be deleted, so its hidden files must come too.
    let transfer = Transfer {
        heap,
        needs_room: !Rc::ptr_eq(&source.volume, &target.volume),
        children: Item::children,
    };
    Ok(transfer.copy(source, &target)? && source.delete()?)
}

/// Where the copy goes: onto an existing directory means inside it.
fn target(source: &Item, destination: &Location) -> Result<Location> {
    let target = match destination.open()? {
        Some(directory) if !directory.is_file() => directory.join(source.name())?,
        _ => destination.clone(),
    };
    let target = target.spelt()?;
    if source.contains(&target) && !target.contains(source) {
        fail!("{} cannot be put inside itself", source.location);
    }
    Ok(target)
}

struct Transfer<'a> {
    heap: &'a Heap,
    needs_room: bool,
    children: fn(&Item) -> Result<Vec<Item>>,
}

impl Transfer<'_> {
    fn copy(&self, source: &Item, target: &Location) -> Result<bool> {
        if source.is_file() {
            return self.copy_file(source, target);
        }
        let directory = target
            .open_exactly()?
            .map_or_else(|| target.create_directory(), Ok)?;
        if directory.is_file() {
            fail!(
                "the directory {} cannot replace the file {target}",
                source.location
            );
        }
        for child in (self.children)(source)? {
            if !self.copy(&child, &directory.join(child.name())?)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn copy_file(&self, source: &Item, target: &Location) -> Result<bool> {
        let bytes = if target.volume.is_archive() {
            source.read_exactly(self.heap)?
        } else {
            source.read(self.heap)?
        };
        if self.needs_room && !target.has_room_for(&bytes)? {
            target.remember_refusal(bytes.len());
            return Ok(false);
        }
        target.write(&bytes)?;
        target.forget_refusal();
        target.volume.check_memory(self.heap).map(|()| true)
    }
}
