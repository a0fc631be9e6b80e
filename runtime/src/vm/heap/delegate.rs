//! Delegates: a function's slot, and what it closes over.

use std::cell::Cell;

use super::Heap;
use super::cell::{Handle, Header, Kind};
use crate::vm::program::SlotId;
use crate::vm::value::{Tag, Value};

/// The header holds the function's slot.
#[repr(C)]
pub(super) struct DelegateCell {
    header: Header,
    pub environment: Cell<Value>,
}

#[derive(Clone, Copy)]
pub struct Delegate(pub(super) Handle<DelegateCell>);

impl Delegate {
    #[inline]
    pub fn function(self) -> SlotId {
        SlotId(self.0.header.extra.get())
    }

    /// For a script's function, its innermost captured frame.
    #[inline]
    pub fn environment(self) -> Value {
        self.0.environment.get()
    }
}

impl Heap {
    /// # Safety
    /// `function` must be a slot with code installed, and `environment` what that code expects.
    #[inline]
    pub unsafe fn delegate(&mut self, function: SlotId, environment: Value) -> Delegate {
        let cell =
            self.allocate::<DelegateCell>(Kind::Delegate, function.0, size_of::<DelegateCell>());
        cell.environment.set(environment);
        Delegate(cell)
    }
}

impl From<Delegate> for Value {
    #[inline]
    fn from(delegate: Delegate) -> Self {
        delegate.0.to_value(Tag::Delegate)
    }
}

impl Value {
    #[inline]
    pub fn as_delegate(self) -> Option<Delegate> {
        // SAFETY: the tag names the cell's type.
        unsafe { Handle::from_value(self, Tag::Delegate) }.map(Delegate)
    }
}
