//! Lists: growable arrays that count their changes, so that an iterator can notice them.

use std::cell::Cell;
use std::ops::Range;
use std::slice;

use super::cell::{Handle, Header, Kind};
use super::layout::MOST_ITEMS;
use super::{Heap, Tracer};
use crate::vm::value::{Tag, Value};

/// The header counts changes. The items start in the cell's tail, and move to a buffer when they
/// outgrow it.
#[repr(C)]
pub(super) struct ListCell {
    header: Header,
    pub length: Cell<u32>,
    pub capacity: Cell<u32>,
    pub items: Cell<*mut Cell<Value>>,
}

#[derive(Clone, Copy)]
pub struct List(pub(super) Handle<ListCell>);

impl List {
    #[inline]
    pub fn len(self) -> usize {
        self.0.length.get() as usize
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// Grows with every change. The length is part of it, so that adding an item has no more to do.
    /// Setting an item only marks the count's lowest byte, which is carried into the rest here.
    #[inline]
    pub fn version(self) -> u32 {
        let changes = self.0.header.extra.get().wrapping_add(0xFF) & !0xFF;
        self.0.header.extra.set(changes);
        changes.wrapping_add(self.0.length.get())
    }

    #[inline]
    fn cells(&self) -> &[Cell<Value>] {
        // SAFETY: the first `length` items are initialised. Storage that is outgrown lasts until a
        // safepoint.
        unsafe { slice::from_raw_parts(self.0.items.get(), self.len()) }
    }

    #[inline]
    pub fn get(self, index: usize) -> Option<Value> {
        self.cells().get(index).map(Cell::get)
    }

    /// Tells whether `index` was in range.
    #[inline]
    pub fn set(self, index: usize, item: Value) -> bool {
        let Some(cell) = self.cells().get(index) else {
            return false;
        };
        cell.set(item);
        self.0.header.extra.set(self.0.header.extra.get() | 1);
        true
    }

    #[inline]
    pub fn iter(
        &self,
    ) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator + Clone + use<'_> {
        self.cells().iter().map(Cell::get)
    }

    /// For passing the items as arguments. Valid until the list changes.
    pub fn items_address(self) -> *const Value {
        self.0.items.get().cast()
    }

    pub fn to_vec(self) -> Vec<Value> {
        self.iter().collect()
    }

    #[inline]
    pub fn push(self, heap: &mut Heap, item: Value) {
        let length = self.0.length.get();
        if length == self.0.capacity.get() {
            self.grow(heap);
        }
        // SAFETY: there is room for one more.
        unsafe {
            self.0
                .items
                .get()
                .add(length as usize)
                .write(Cell::new(item))
        };
        self.0.length.set(length + 1);
    }

    #[inline(never)]
    pub(crate) fn grow(self, heap: &mut Heap) {
        // With its header, each of the small buffers fills a size class.
        let capacity = match self.len() {
            0..7 => 7,
            7..15 => 15,
            length @ 15..4095 => 4 * length + 3,
            length => 2 * length + 1,
        };
        if capacity > MOST_ITEMS {
            std::alloc::handle_alloc_error(std::alloc::Layout::new::<u64>())
        }
        let capacity = capacity as u32;
        let items = heap.buffer::<Cell<Value>>(capacity as usize);
        // SAFETY: the new buffer is larger than the old storage, and apart from it.
        unsafe { items.copy_from_nonoverlapping(self.0.items.get(), self.len()) };
        self.0.items.set(items);
        self.0.capacity.set(capacity);
    }

    /// Tells whether `index` was in range, which includes the end.
    pub fn insert(self, heap: &mut Heap, index: usize, item: Value) -> bool {
        let Some(following) = self.len().checked_sub(index) else {
            return false;
        };
        self.push(heap, item);
        // SAFETY: both ranges lie within the new length.
        unsafe {
            self.0
                .items
                .get()
                .add(index)
                .copy_to(self.0.items.get().add(index + 1), following)
        };
        self.set(index, item)
    }

    #[inline]
    pub fn remove(self, index: usize) -> Option<Value> {
        let item = self.get(index)?;
        let following = self.len() - index - 1;
        if following > 0 {
            // SAFETY: both ranges lie within the length.
            unsafe {
                self.0
                    .items
                    .get()
                    .add(index + 1)
                    .copy_to(self.0.items.get().add(index), following)
            };
        }
        self.truncate(self.len() - 1);
        Some(item)
    }

    #[inline]
    pub fn truncate(self, length: usize) {
        let removed = self.len().saturating_sub(length) as u32;
        self.0.length.set(self.0.length.get() - removed);
        self.0.header.extra.set(
            self.0
                .header
                .extra
                .get()
                .wrapping_add((removed | 0xFF).wrapping_add(1)),
        );
    }

    #[inline]
    pub(super) fn trace(self, tracer: &mut Tracer) {
        tracer.buffer(self.0.items.get(), self.0.tail());
        // Backwards, so that the first item is the first to be marked, as it was to be allocated.
        tracer.values(self.iter().rev());
    }
}

impl Heap {
    #[inline]
    pub fn list_with_capacity(&mut self, capacity: usize) -> List {
        let capacity = capacity.min(MOST_ITEMS);
        let cell = self.allocate::<ListCell>(
            Kind::List,
            0,
            size_of::<ListCell>() + capacity * size_of::<Value>(),
        );
        cell.length.set(0);
        cell.capacity.set(capacity as u32);
        cell.items.set(cell.tail());
        List(cell)
    }

    /// A new list of the items at `positions`, as far as there are any.
    #[inline]
    pub(crate) fn copy_of(&mut self, list: List, positions: Range<usize>) -> List {
        let items = list
            .cells()
            .get(positions.start..positions.end.min(list.len()))
            .unwrap_or_default();
        let copy = self.list_with_capacity(items.len());
        // SAFETY: the new list has room for that many, apart from the old one's.
        unsafe {
            copy.0
                .items
                .get()
                .copy_from_nonoverlapping(items.as_ptr(), items.len())
        };
        copy.0.length.set(items.len() as u32);
        copy
    }

    #[inline]
    pub fn list(&mut self, items: impl IntoIterator<Item = Value>) -> List {
        let items = items.into_iter();
        let list = self.list_with_capacity(items.size_hint().0);
        items.for_each(|item| list.push(self, item));
        list
    }
}

impl From<List> for Value {
    #[inline]
    fn from(list: List) -> Self {
        list.0.to_value(Tag::List)
    }
}

impl Value {
    #[inline]
    pub fn as_list(self) -> Option<List> {
        // SAFETY: the tag names the cell's type.
        unsafe { Handle::from_value(self, Tag::List) }.map(List)
    }
}
