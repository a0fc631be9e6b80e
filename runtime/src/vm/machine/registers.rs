//! The interpreter's registers, which the collector scans like the stack.
#![allow(unsafe_code)]

use std::cell::Cell;

use crate::vm::value::Value;

#[derive(Default)]
pub struct RegisterStack {
    cells: Option<Box<[Cell<Value>]>>,
    /// Only the engine that pushed registers may lower this, or the collector misses their values.
    pub top: Cell<usize>,
}

impl RegisterStack {
    const CAPACITY: usize = 4 << 20;

    /// Room for `count` more registers, which the caller gives back by restoring `top`.
    #[inline]
    pub fn push(&mut self, count: usize) -> Option<*mut Value> {
        // SAFETY: zeroes are numbers.
        let cells = self
            .cells
            .get_or_insert_with(|| unsafe { Box::new_zeroed_slice(Self::CAPACITY).assume_init() });
        let top = self.top.get();
        let registers = cells.get(top..top + count)?;
        self.top.set(top + count);
        Some(registers.as_ptr() as *mut Value)
    }

    pub(super) fn in_use(&self) -> impl Iterator<Item = u64> {
        self.cells
            .iter()
            .flat_map(|cells| &cells[..self.top.get()])
            .map(|cell| cell.get().bits())
    }
}
