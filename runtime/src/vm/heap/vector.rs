//! Vectors: three components, mutable and shared.
//!
//! A vector can change while it is a key, and is then found by its new components. So a hash index
//! flags the vectors that it holds, and is rebuilt once any flagged vector has changed.

use std::cell::Cell;

use kerbo_physics::math::Vec3;

use super::Heap;
use super::cell::{Handle, Header, Kind};
use crate::vm::value::{Tag, Value};

thread_local! {
    /// Counts the changes of flagged vectors. A vector has no way to its heap, but a heap never
    /// leaves its thread. A change in another heap costs only a needless rebuilding.
    static KEY_CHANGES: Cell<u32> = const { Cell::new(0) };
}

#[inline]
pub(super) fn key_changes() -> u32 {
    KEY_CHANGES.get()
}

/// The header has a flag while a hash index may depend on the components.
#[repr(C)]
pub(super) struct VectorCell {
    header: Header,
    pub components: Cell<[f64; 3]>,
}

#[derive(Clone, Copy)]
pub struct Vector(Handle<VectorCell>);

impl Vector {
    /// Adding zero removes a negative zero, on whose sign the engines need not agree.
    #[inline]
    pub fn get(self) -> Vec3 {
        self.0
            .components
            .get()
            .map(|component| component + 0.0)
            .into()
    }

    #[inline]
    pub fn set(self, vector: Vec3) {
        if self.0.header.flags.replace(0) != 0 {
            KEY_CHANGES.set(key_changes().wrapping_add(1));
        }
        self.0.components.set(vector.to_array());
    }

    pub(super) fn flag_as_key(self) {
        self.0.header.flags.set(1);
    }
}

impl Heap {
    #[inline]
    pub fn vector(&mut self, components: Vec3) -> Vector {
        let vector = Vector(self.allocate(Kind::Vector, 0, size_of::<VectorCell>()));
        vector.0.components.set(components.to_array());
        vector
    }
}

impl From<Vector> for Value {
    #[inline]
    fn from(vector: Vector) -> Self {
        vector.0.to_value(Tag::Vector)
    }
}

impl Value {
    #[inline]
    pub fn as_vector(self) -> Option<Vector> {
        // SAFETY: the tag names the cell's type.
        unsafe { Handle::from_value(self, Tag::Vector) }.map(Vector)
    }
}
