//! Mark and sweep. Stacks are scanned conservatively, the heap exactly; sweeping is left to the
//! allocator.

use std::alloc;
use std::ptr::NonNull;

use super::allocator::{Heap, large_layout};
use super::block::Block;
use super::cell::{Handle, Header, Kind, address_of};
use super::object::ObjectHead;
use super::{Delegate, Frame, Lexicon, List, Text};
use crate::vm::value::Value;

/// Receives the values that something keeps alive.
pub struct Tracer {
    /// These cells are still to be looked into. The stack is explicit, so depth is no danger.
    pending: Vec<usize>,
    /// What structures say that they hold outside the heap.
    outside_bytes: usize,
}

impl Tracer {
    #[inline]
    pub fn value(&mut self, value: impl Into<Value>) {
        let value = value.into();
        if value.is_on_heap() {
            self.pending.push(address_of(value));
        }
    }

    pub fn values<Item: Into<Value>>(&mut self, values: impl IntoIterator<Item = Item>) {
        for value in values {
            self.value(value);
        }
    }

    /// Counts memory that a structure owns outside the heap toward the memory limit.
    pub fn outside_bytes(&mut self, bytes: usize) {
        self.outside_bytes += bytes;
    }

    /// Keeps a buffer, unless `items` is its owner's own tail.
    #[inline]
    pub(super) fn buffer<Item>(&mut self, items: *mut Item, own_tail: *mut Item) {
        if items != own_tail && !items.is_null() {
            // SAFETY: a buffer's items follow its header.
            unsafe { mark(items as usize - size_of::<Header>()) };
        }
    }

    fn drain(&mut self) {
        while let Some(address) = self.pending.pop() {
            // SAFETY: only addresses of live cells are pending, and a header's kind names the
            // cell's type.
            unsafe {
                if !mark(address) {
                    continue;
                }
                match handle::<Header>(address).kind {
                    Kind::Buffer | Kind::Vector => {}
                    Kind::Text => {
                        if let Some(prefix) = Text(handle(address)).as_prefix() {
                            mark(prefix.buffer_address());
                        }
                    }
                    Kind::List => List(handle(address)).trace(self),
                    Kind::Lexicon => Lexicon(handle(address)).trace(self),
                    Kind::Delegate => self.value(Delegate(handle(address)).environment()),
                    Kind::Frame => Frame(handle(address)).trace(self),
                    Kind::Object => handle::<ObjectHead>(address).structure().trace(self),
                }
            }
        }
    }
}

/// # Safety
/// `address` must be that of a `T`.
#[inline]
unsafe fn handle<T>(address: usize) -> Handle<T> {
    // SAFETY: the caller's promise.
    Handle(unsafe { NonNull::new_unchecked(address as *mut T) })
}

/// Marks a cell, and tells whether it was unmarked.
///
/// # Safety
/// `address` must be that of a cell that holds an object.
#[inline]
unsafe fn mark(address: usize) -> bool {
    // SAFETY: every cell starts with a header, and all but the large ones lie in blocks.
    unsafe {
        let header = handle::<Header>(address);
        if header.is_large {
            !header.large_mark.replace(true)
        } else {
            Block::containing(address).mark(address)
        }
    }
}

impl Heap {
    /// Starts a collection from `words`, any of which may be a value or point into a cell.
    pub(crate) fn begin_collection(&mut self, words: impl Iterator<Item = u64>) -> Tracer {
        for (class, run) in self.classes.iter().zip(&self.context.free_runs) {
            if let Some(block) = class
                .blocks
                .get(class.current)
                .filter(|_| run.end.get() != 0)
            {
                block.set_filled_to(run.next.get());
            }
            run.next.set(0);
            run.end.set(0);
        }
        for letter in &self.context.letters {
            letter.set(None);
        }
        let mut pending = Vec::with_capacity(1024);
        for word in words {
            // Many words are zero or small counts.
            let address = (word & Value::ADDRESS_MASK) as usize;
            if address >= 1 << 16 {
                pending.extend(self.object_around(address));
            }
        }
        Tracer {
            pending,
            outside_bytes: 0,
        }
    }

    pub(crate) fn can_collect(&self) -> bool {
        !self.is_collector_broken
    }

    /// After a panic in a collection nothing is known to be free, so no cell is ever used again.
    pub(crate) fn abandon_collection(&mut self) {
        self.is_collector_broken = true;
        for class in &mut self.classes {
            class.current = class.blocks.len();
        }
    }

    fn object_around(&self, address: usize) -> Option<usize> {
        if let Some(block) = self.chunks.block_around(address) {
            return block.object_around(address);
        }
        let (&start, &bytes) = self.large_cells.range(..=address).next_back()?;
        (address < start + bytes).then_some(start)
    }

    /// Frees all that `tracer` does not lead to.
    pub(crate) fn finish_collection(&mut self, mut tracer: Tracer) {
        let blocks = || self.classes.iter().flat_map(|class| &class.blocks);
        let to_poison: Vec<_> = blocks()
            .filter(|_| self.options.stress)
            .map(|&block| (block, block.filled_to()))
            .collect();
        for block in blocks() {
            block.clear_marks();
        }
        tracer.drain();

        self.drop_dead_objects();
        for (block, filled_to) in to_poison {
            block.poison_free_cells(filled_to);
        }
        let live_bytes =
            tracer.outside_bytes + self.sweep_large_cells() + self.release_empty_blocks();
        self.set_live_bytes(live_bytes);
    }

    fn drop_dead_objects(&mut self) {
        let is_dead = |object: &mut Handle<ObjectHead>| {
            let address = object.0.as_ptr() as usize;
            // SAFETY: the object's cell is still intact.
            unsafe {
                if object.header.is_large {
                    !object.header.large_mark.get()
                } else {
                    !Block::containing(address).is_marked(address)
                }
            }
        };
        // Each leaves the list before its drop, so that a panic there cannot make it drop twice.
        for object in self.objects_to_drop.extract_if(.., is_dead) {
            // SAFETY: an unmarked object is never used again.
            unsafe { object.drop_structure() };
        }
    }

    /// Returns the bytes that stay.
    fn sweep_large_cells(&mut self) -> usize {
        self.large_cells.retain(|&address, &mut bytes| {
            // SAFETY: the cell was allocated with this layout, and nothing refers to an unmarked
            // one.
            unsafe {
                let is_live = handle::<Header>(address).large_mark.replace(false);
                if !is_live {
                    alloc::dealloc(address as *mut u8, large_layout(bytes));
                }
                is_live
            }
        });
        self.large_cells.values().sum()
    }

    /// Returns the bytes that stay.
    fn release_empty_blocks(&mut self) -> usize {
        let mut live_bytes = 0;
        for class in &mut self.classes {
            class.current = 0;
            class.blocks.retain(|&block| {
                let bytes = block.marked_bytes();
                if bytes == 0 {
                    block.assign(0);
                    self.unused_blocks.push(block);
                }
                live_bytes += bytes;
                bytes > 0
            });
        }
        live_bytes
    }
}
