//! Lexicons: hash tables that keep kOS's slot order.
//!
//! Entries lie in an array. A removal frees a slot, and an insertion takes the slot freed last, or
//! a new one. An entry never moves, so an inline cache can remember its position. A small table is
//! searched in order; a larger one also has an index, with open addressing.

use std::cell::Cell;
use std::{ptr, slice};

use super::cell::{Handle, Header, Kind};
use super::keys::{hash_key, is_same_key, ready_hash};
use super::layout::LEXICON_UNINDEXED;
use super::vector::key_changes;
use super::{Heap, Tracer};
use crate::vm::value::{Tag, Value};

/// How string keys are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Matching {
    AnyCase,
    ExactCase,
}

/// In a free slot the key is absent and the value is the next link of the free list.
#[repr(C)]
pub(super) struct Entry {
    key: Cell<Value>,
    pub value: Cell<Value>,
}

#[derive(Clone, Copy)]
struct Bucket {
    hash: u32,
    /// The slot plus one; zero if the bucket is empty.
    link: u32,
}

/// The first bucket to try. It takes the top bits, in which multiplicative hashes of consecutive
/// keys spread evenly.
#[inline]
fn home(hash: u32, bucket_count: usize) -> usize {
    ((u64::from(hash) * bucket_count as u64) >> 32) as usize
}

/// The header holds the head of the free list, as a slot plus one, and a flag for
/// [`Matching::ExactCase`].
#[repr(C)]
pub(super) struct LexiconCell {
    header: Header,
    /// Slots, free ones included.
    pub used: Cell<u32>,
    pub capacity: Cell<u32>,
    pub entries: Cell<*mut Entry>,
    /// Null, or twice `capacity` buckets, which is then a power of two.
    index: Cell<*mut Cell<Bucket>>,
    free_slots: Cell<u32>,
    /// What [`key_changes`] was when the index was built.
    indexed_at: Cell<u32>,
}

#[derive(Clone, Copy)]
pub struct Lexicon(pub(super) Handle<LexiconCell>);

impl Lexicon {
    pub fn len(self) -> usize {
        self.0.used.get() as usize - self.0.free_slots.get() as usize
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn matching(self) -> Matching {
        if self.0.header.flags.get() == 0 {
            Matching::AnyCase
        } else {
            Matching::ExactCase
        }
    }

    /// Empties the table, and sets how it matches from now on.
    pub fn reset(self, matching: Matching) {
        self.0
            .header
            .flags
            .set(u8::from(matching == Matching::ExactCase));
        self.0.header.extra.set(0);
        self.0.used.set(0);
        self.0.free_slots.set(0);
        // Dropping the storage costs nothing, however large the table once was.
        if !self.0.index.replace(ptr::null_mut()).is_null() {
            self.0.capacity.set(0);
            self.0.entries.set(self.0.tail());
        }
    }

    /// Forgets the order in which the slots of an empty table were freed. It keeps its storage.
    pub(crate) fn rewind(self) {
        if self.is_empty() {
            self.0.header.extra.set(0);
            self.0.used.set(0);
            self.0.free_slots.set(0);
        }
    }

    #[inline]
    fn slots(&self) -> &[Entry] {
        // SAFETY: the first `used` entries are initialised. Storage that is outgrown lasts until a
        // safepoint.
        unsafe { slice::from_raw_parts(self.0.entries.get(), self.0.used.get() as usize) }
    }

    #[inline]
    fn buckets(&self) -> &[Cell<Bucket>] {
        match self.0.index.get() {
            index if index.is_null() => &[],
            // SAFETY: `grow` made and filled that many buckets.
            index => unsafe { slice::from_raw_parts(index, 2 * self.0.capacity.get() as usize) },
        }
    }

    /// Keys and values, in slot order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Value, Value)> + use<'_> {
        self.slots()
            .iter()
            .map(|entry| (entry.key.get(), entry.value.get()))
            .filter(|(key, _)| key.is_present())
    }

    /// The key and value in a slot. The key of a free slot is absent.
    #[inline]
    pub fn entry_at(self, slot: usize) -> Option<(Value, Value)> {
        self.slots()
            .get(slot)
            .map(|entry| (entry.key.get(), entry.value.get()))
    }

    /// Where a slot that `find` has returned lies, until a key is added.
    #[inline]
    pub(crate) fn entry_address(self, slot: usize) -> usize {
        self.0.entries.get().wrapping_add(slot) as usize
    }

    /// Replaces the value in a slot that `find` has returned.
    #[inline]
    pub fn set_at(self, slot: usize, value: Value) {
        if let Some(entry) = self
            .slots()
            .get(slot)
            .filter(|entry| entry.key.get().is_present())
        {
            entry.value.set(value);
        }
    }

    /// Swaps a string key for `twin` if they are spelt alike, so that caches can compare addresses.
    pub(crate) fn share_key(self, slot: usize, twin: Value) {
        if let Some(entry) = self
            .slots()
            .get(slot)
            .filter(|entry| is_same_key(entry.key.get(), twin, Matching::ExactCase))
        {
            entry.key.set(twin);
        }
    }

    /// The slot that holds `key`. The usual search, for the very bits of a number or a string, calls
    /// nothing.
    #[inline(always)]
    pub fn find(self, key: Value) -> Option<usize> {
        let (slots, buckets) = (self.slots(), self.buckets());
        if buckets.is_empty() {
            let identical = slots.iter().position(|entry| entry.key.get() == key);
            return identical.or_else(|| self.find_same(key));
        }
        let Some(hash) = ready_hash(key) else {
            return self.find_same(key);
        };
        let mut position = home(hash, buckets.len());
        loop {
            let bucket = buckets.get(position)?.get();
            let slot = (bucket.link as usize).checked_sub(1)?;
            if bucket.hash == hash {
                let is_identical = slots.get(slot)?.key.get() == key;
                return if is_identical {
                    Some(slot)
                } else {
                    self.find_same(key)
                };
            }
            position = (position + 1) & (buckets.len() - 1);
        }
    }

    #[inline(never)]
    fn find_same(self, key: Value) -> Option<usize> {
        if self.0.index.get().is_null() {
            let is_same = |entry: &Entry| is_same_key(entry.key.get(), key, self.matching());
            return self.slots().iter().position(is_same);
        }
        self.find_bucket(key).map(|bucket| self.slot_of(bucket))
    }

    #[inline]
    fn slot_of(self, bucket: usize) -> usize {
        self.buckets()[bucket].get().link as usize - 1
    }

    #[inline]
    fn find_bucket(self, key: Value) -> Option<usize> {
        // Only a search for a vector can be misled by one that has changed.
        if key.has_tag(Tag::Vector) && self.0.indexed_at.get() != key_changes() {
            self.build_index();
        }
        let buckets = self.buckets();
        let hash = hash_key(key);
        let mask = buckets.len().checked_sub(1)?;
        let mut position = home(hash, buckets.len());
        loop {
            let bucket = buckets[position].get();
            let slot = (bucket.link as usize).checked_sub(1)?;
            if bucket.hash == hash
                && is_same_key(self.slots()[slot].key.get(), key, self.matching())
            {
                return Some(position);
            }
            position = (position + 1) & mask;
        }
    }

    #[inline]
    pub fn get(self, key: Value) -> Option<Value> {
        self.find(key).map(|slot| self.slots()[slot].value.get())
    }

    /// Sets the value of `key`, and tells whether the key is new.
    #[inline]
    pub fn set(self, heap: &mut Heap, key: Value, value: Value) -> bool {
        let found = self.find(key);
        match found {
            Some(slot) => self.set_at(slot, value),
            None => self.insert_new(heap, key, value),
        }
        found.is_none()
    }

    /// Adds a key that is known not to be there.
    pub fn insert_new(self, heap: &mut Heap, key: Value, value: Value) {
        // Caches find a key by its address and ignore case, so a table that minds case has keys of
        // its own.
        let key = match (self.matching(), key.as_text()) {
            (Matching::ExactCase, Some(text)) => heap.text_of_units(text.units()).into(),
            _ => key,
        };
        let slot = self.take_slot(heap);
        // SAFETY: the slot is within the capacity.
        unsafe {
            self.0.entries.get().add(slot).write(Entry {
                key: Cell::new(key),
                value: Cell::new(value),
            })
        };
        if !self.0.index.get().is_null() {
            self.add_to_index(key, slot);
        }
    }

    fn take_slot(self, heap: &mut Heap) -> usize {
        if let Some(slot) = (self.0.header.extra.get() as usize).checked_sub(1) {
            self.0
                .header
                .extra
                .set(self.slots()[slot].value.get().as_counter());
            self.0.free_slots.set(self.0.free_slots.get() - 1);
            return slot;
        }
        if self.0.used.get() == self.0.capacity.get() {
            self.grow(heap);
        }
        self.0.used.replace(self.0.used.get() + 1) as usize
    }

    fn add_to_index(self, key: Value, slot: usize) {
        if let Some(vector) = key.as_vector() {
            vector.flag_as_key();
        }
        let new = Bucket {
            hash: hash_key(key),
            link: slot as u32 + 1,
        };
        let buckets = self.buckets();
        let mut position = home(new.hash, buckets.len());
        while buckets[position].get().link != 0 {
            position = (position + 1) & (buckets.len() - 1);
        }
        buckets[position].set(new);
    }

    /// Called only when no slot is free.
    #[inline(never)]
    fn grow(self, heap: &mut Heap) {
        let used = self.0.used.get() as usize;
        let capacity = (used + 1).next_power_of_two().max(4);
        let entries = heap.buffer::<Entry>(capacity);
        // SAFETY: the new buffer is larger than the old storage, and apart from it.
        unsafe { entries.copy_from_nonoverlapping(self.0.entries.get(), used) };
        self.0.entries.set(entries);
        self.0.capacity.set(capacity as u32);
        if capacity > LEXICON_UNINDEXED {
            self.0.index.set(heap.buffer(2 * capacity));
            self.build_index();
        }
    }

    /// Fills the index afresh, if there is one.
    #[inline(never)]
    fn build_index(self) {
        let index = self.0.index.get();
        if index.is_null() {
            return;
        }
        // SAFETY: the buffer holds that many buckets, and zeroes are empty ones.
        unsafe { index.write_bytes(0, 2 * self.0.capacity.get() as usize) };
        self.0.indexed_at.set(key_changes());
        for (slot, entry) in self.slots().iter().enumerate() {
            if entry.key.get().is_present() {
                self.add_to_index(entry.key.get(), slot);
            }
        }
    }

    /// Tells whether `key` was there.
    pub fn remove(self, key: Value) -> bool {
        let found = if self.0.index.get().is_null() {
            self.find(key)
        } else {
            self.find_bucket(key).map(|bucket| {
                let slot = self.slot_of(bucket);
                self.remove_bucket(bucket);
                slot
            })
        };
        let Some(slot) = found else {
            return false;
        };
        let entry = &self.slots()[slot];
        entry.key.set(Value::ABSENT);
        entry
            .value
            .set(Value::counter(self.0.header.extra.replace(slot as u32 + 1)));
        self.0.free_slots.set(self.0.free_slots.get() + 1);
        true
    }

    /// Closes the gap by moving later buckets back, so that no tombstones pile up.
    fn remove_bucket(self, mut gap: usize) {
        let buckets = self.buckets();
        let mask = buckets.len() - 1;
        let mut position = (gap + 1) & mask;
        while buckets[position].get().link != 0 {
            let from_home =
                position.wrapping_sub(home(buckets[position].get().hash, buckets.len())) & mask;
            if from_home >= position.wrapping_sub(gap) & mask {
                buckets[gap].set(buckets[position].get());
                gap = position;
            }
            position = (position + 1) & mask;
        }
        buckets[gap].set(Bucket { hash: 0, link: 0 });
    }

    pub(super) fn trace(self, tracer: &mut Tracer) {
        tracer.buffer(self.0.entries.get(), self.0.tail());
        tracer.buffer(self.0.index.get(), ptr::null_mut());
        for entry in self.slots() {
            tracer.values([entry.key.get(), entry.value.get()]);
        }
    }
}

impl Heap {
    /// An empty lexicon that ignores case, with room for about `expected` entries.
    pub fn lexicon(&mut self, expected: usize) -> Lexicon {
        let capacity = expected.min(LEXICON_UNINDEXED);
        let cell = self.allocate::<LexiconCell>(
            Kind::Lexicon,
            0,
            size_of::<LexiconCell>() + capacity * size_of::<Entry>(),
        );
        cell.used.set(0);
        cell.capacity.set(capacity as u32);
        cell.entries.set(cell.tail());
        cell.index.set(ptr::null_mut());
        cell.free_slots.set(0);
        cell.indexed_at.set(0);
        Lexicon(cell)
    }
}

impl From<Lexicon> for Value {
    #[inline]
    fn from(lexicon: Lexicon) -> Self {
        lexicon.0.to_value(Tag::Lexicon)
    }
}

impl Value {
    #[inline]
    pub fn as_lexicon(self) -> Option<Lexicon> {
        // SAFETY: the tag names the cell's type.
        unsafe { Handle::from_value(self, Tag::Lexicon) }.map(Lexicon)
    }
}
