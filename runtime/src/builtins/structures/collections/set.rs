//! Unique sets. They keep a lexicon's slot order, but mind the case of strings
//! (`collections/uniqueset_equality.ks`).

use std::cell::Cell;

use super::enumerable::COLLECTION;
use crate::builtins::prelude::*;
use crate::builtins::structures::serial::Record;
use crate::vm::heap::{Heap, Matching};

functions! { pub FUNCTIONS: Pure, |machine| {
    /// A set of the arguments.
    "uniqueset"(items: Varargs) -> UniqueSet => UniqueSet::new(&mut machine.heap, items.iter().copied());
}}

class! {
    /// Items without repeats. Strings that differ in case are different items.
    pub UNIQUE_SET = "UniqueSet": COLLECTION, |machine, this: Gc<UniqueSet>| {
        /// Adds an item, unless it is there.
        "add"(item: Value) => this.add(&mut machine.heap, item);
        /// Removes an item, and tells whether it was there.
        "remove"(item: Value) -> bool => this.remove(item);
        /// A new set of the same items.
        "copy"() -> UniqueSet => UniqueSet::new(&mut machine.heap, this.iter());
    }
}

#[derive(Trace)]
pub struct UniqueSet {
    /// As keys.
    pub(crate) members: Lexicon,
    changes: Cell<u32>,
    /// No slot before this holds a member. It lets a script take the first member again and again.
    first_slot: Cell<usize>,
}

impl UniqueSet {
    pub const SAVED_AS: &str = "kOS.Safe.Encapsulation.UniqueSetValue";

    pub fn new(heap: &mut Heap, items: impl IntoIterator<Item = Value>) -> Self {
        let set = Self {
            members: heap.lexicon(0),
            changes: Cell::new(0),
            first_slot: Cell::new(0),
        };
        set.clear();
        for item in items {
            set.add(heap, item);
        }
        set
    }

    pub fn iter(&self) -> impl Iterator<Item = Value> {
        self.members.iter().map(|(member, _)| member)
    }

    /// The first member at or after a slot, with its own slot.
    pub(super) fn member_from(&self, start: usize) -> Option<(usize, Value)> {
        let candidates = start.max(self.first_slot.get())..;
        let mut slots = candidates.map_while(|slot| Some((slot, self.members.entry_at(slot)?.0)));
        let (slot, member) = slots.find(|(_, member)| member.is_present())?;
        if start == 0 {
            self.first_slot.set(slot);
        }
        Some((slot, member))
    }

    pub(super) fn version(&self) -> u32 {
        self.changes.get()
    }

    fn touch(&self) {
        self.changes.set(self.changes.get().wrapping_add(1));
    }

    pub(crate) fn add(&self, heap: &mut Heap, item: Value) {
        if self.members.set(heap, item, Value::ZERO) {
            self.touch();
            if self.first_slot.get() > 0 {
                let slot = self.members.find(item).unwrap_or(0);
                self.first_slot.set(slot.min(self.first_slot.get()));
            }
        }
    }

    pub(crate) fn remove(&self, item: Value) -> bool {
        let was_there = self.members.remove(item);
        if was_there {
            self.touch();
        }
        if self.members.is_empty() {
            self.members.rewind();
            self.first_slot.set(0);
        }
        was_there
    }

    pub(super) fn clear(&self) {
        self.members.reset(Matching::ExactCase);
        self.first_slot.set(0);
        self.touch();
    }
}

impl Structure for UniqueSet {
    fn class() -> &'static Class {
        &UNIQUE_SET
    }

    fn record(&self) -> Option<Record> {
        Some(Record::of_items(Self::SAVED_AS, "UNIQUESET", self.iter()))
    }
}
