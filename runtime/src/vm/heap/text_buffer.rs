//! Long strings that grow, as in `set log to log + line.`
//!
//! Such a string is a prefix of a buffer with room to spare. Adding to the longest prefix writes
//! into that room and gives a new, longer prefix. No unit that a string can see is ever changed, so
//! the shorter ones stay valid.

use std::cell::Cell;

use super::cell::{Handle, Header, Kind};
use super::text::TextCell;
use super::{Heap, Text};
use crate::vm::stop::Result;

/// Copying anything shorter costs no more than keeping a buffer.
pub(super) const SHORTEST_IN_BUFFER: usize = 256;

/// The units follow the cell, and the header counts those that have been written.
#[repr(C)]
pub(super) struct BufferCell {
    header: Header,
    capacity: Cell<usize>,
}

#[repr(C)]
pub(super) struct PrefixCell {
    text: TextCell,
    pub buffer: Handle<BufferCell>,
}

impl PrefixCell {
    #[inline]
    pub fn units(&self) -> *const u16 {
        self.buffer.tail()
    }

    pub fn buffer_address(&self) -> usize {
        self.buffer.0.as_ptr() as usize
    }
}

impl Heap {
    #[inline(never)]
    pub(super) fn append_in_buffer(&mut self, left: Text, right: &[u16]) -> Result<Text> {
        let length = left.len() + right.len();
        let ended_by_left = left
            .as_prefix()
            .map(|prefix| prefix.buffer)
            .filter(|buffer| buffer.written() == left.len());
        let buffer = match ended_by_left {
            Some(buffer) if length <= buffer.capacity.get() => buffer,
            // Only a string that has been added to before is expected to grow further.
            Some(_) => self.new_buffer(left.units(), length, length / 2)?,
            None => self.new_buffer(left.units(), length, 0)?,
        };
        buffer.write(right);

        let cell = self.allocate::<PrefixCell>(Kind::Text, length as u32, size_of::<PrefixCell>());
        // SAFETY: the cell has room for the field.
        unsafe { (&raw mut (*cell.0.as_ptr()).buffer).write(buffer) };
        cell.text.hash.set(0);
        cell.text.header.flags.set(1);
        Ok(Text(Handle(cell.0.cast())))
    }

    /// Starts with `first`, and has room for `needed` units and up to `spare` more.
    fn new_buffer(
        &mut self,
        first: &[u16],
        needed: usize,
        spare: usize,
    ) -> Result<Handle<BufferCell>> {
        self.reserve_text(needed)?;
        let capacity = if self.reserve_text(needed + spare).is_ok() {
            needed + spare
        } else {
            needed
        };
        let buffer =
            self.allocate::<BufferCell>(Kind::Buffer, 0, size_of::<BufferCell>() + 2 * capacity);
        buffer.capacity.set(capacity);
        buffer.write(first);
        Ok(buffer)
    }
}

impl Handle<BufferCell> {
    fn written(self) -> usize {
        self.header.extra.get() as usize
    }

    /// Leaves out what does not fit.
    fn write(self, units: &[u16]) {
        let count = units.len().min(self.capacity.get() - self.written());
        // SAFETY: the room is within the capacity, and no string reaches into it, so `units` lies
        // elsewhere.
        unsafe {
            self.tail::<u16>()
                .add(self.written())
                .copy_from_nonoverlapping(units.as_ptr(), count)
        };
        self.header.extra.set((self.written() + count) as u32);
    }
}
