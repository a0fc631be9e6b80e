//! What all heap cells share: a header, and a typed handle.

use std::cell::Cell;
use std::ops::Deref;
use std::ptr::NonNull;

use crate::vm::value::{Tag, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    /// Storage that its one owner traces.
    Buffer = 1,
    Text,
    List,
    Lexicon,
    Vector,
    Delegate,
    Frame,
    Object,
}

#[repr(C)]
pub(super) struct Header {
    pub kind: Kind,
    /// A large cell lies in no block, so it keeps its own mark.
    pub is_large: bool,
    pub large_mark: Cell<bool>,
    pub flags: Cell<u8>,
    /// Each kind has its own use for this.
    pub extra: Cell<u32>,
}

/// A pointer to a live cell. It is kept alive by being on the script's stack or by being traced.
#[repr(transparent)]
pub(super) struct Handle<T>(pub NonNull<T>);

impl<T> Handle<T> {
    /// # Safety
    /// A value with `tag` must point to a `T`.
    #[inline]
    pub unsafe fn from_value(value: Value, tag: Tag) -> Option<Self> {
        // SAFETY: only `to_value` and its native twins make tagged values, from addresses that are
        // not null.
        value
            .has_tag(tag)
            .then(|| Self(unsafe { NonNull::new_unchecked(address_of(value) as *mut T) }))
    }

    #[inline]
    pub fn to_value(self, tag: Tag) -> Value {
        Value::from_bits(tag.bits() | self.0.as_ptr() as u64)
    }

    /// The address just past the `T`, where a cell's variable part lies.
    #[inline]
    pub fn tail<Item>(self) -> *mut Item {
        self.0.as_ptr().wrapping_add(1).cast()
    }
}

#[inline]
pub(super) fn address_of(value: Value) -> usize {
    (value.bits() & Value::ADDRESS_MASK) as usize
}

impl<T> Clone for Handle<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Handle<T> {}

impl<T> Deref for Handle<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: the cell is initialised, never moves, and is changed only through `Cell`s.
        unsafe { self.0.as_ref() }
    }
}
