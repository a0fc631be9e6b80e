//! Scope frames: the variables of a scope that a function, lock or trigger captures.

use std::cell::Cell;
use std::ptr::NonNull;
use std::slice;

use super::cell::{Handle, Header, Kind, address_of};
use super::{Heap, Tracer};
use crate::vm::value::{Tag, Value};

/// The variables follow the cell, and the header counts them.
#[repr(C)]
pub(super) struct FrameCell {
    header: Header,
    pub parent: Cell<Value>,
}

#[derive(Clone, Copy)]
pub struct Frame(pub(super) Handle<FrameCell>);

impl Frame {
    /// # Safety
    /// `value` must be a frame. Scripts never hold one, so only an engine can know that.
    #[inline]
    pub unsafe fn from_value(value: Value) -> Self {
        // SAFETY: the caller's promise.
        Self(Handle(unsafe {
            NonNull::new_unchecked(address_of(value) as *mut FrameCell)
        }))
    }

    #[inline]
    pub fn parent(self) -> Value {
        self.0.parent.get()
    }

    #[inline]
    pub fn variables(&self) -> &[Cell<Value>] {
        // SAFETY: `Heap::frame` initialised that many.
        unsafe { slice::from_raw_parts(self.0.tail(), self.0.header.extra.get() as usize) }
    }

    pub(super) fn trace(self, tracer: &mut Tracer) {
        tracer.value(self.parent());
        tracer.values(self.variables().iter().map(Cell::get));
    }
}

impl Heap {
    /// A frame of `size` absent variables.
    #[inline]
    pub fn frame(&mut self, parent: Value, size: u32) -> Value {
        let bytes = size_of::<FrameCell>() + size as usize * size_of::<Value>();
        let frame = Frame(self.allocate(Kind::Frame, size, bytes));
        frame.0.parent.set(parent);
        for variable in frame.variables() {
            variable.set(Value::ABSENT);
        }
        frame.0.to_value(Tag::Object)
    }
}
