//! Vectors: three components, mutable and shared.

use std::cell::Cell;

use kerbo_physics::math::Vec3;

use super::Heap;
use super::cell::{Handle, Header, Kind};
use crate::vm::value::{Tag, Value};

#[repr(C)]
pub(super) struct VectorCell {
    header: Header,
    pub components: Cell<[f64; 3]>,
}

#[derive(Clone, Copy)]
pub struct Vector(Handle<VectorCell>);

impl Vector {
    #[inline]
    pub fn get(self) -> Vec3 {
        self.0.components.get().into()
    }

    #[inline]
    pub fn set(self, vector: Vec3) {
        self.0.components.set(vector.to_array());
    }
}

impl Heap {
    #[inline]
    pub fn vector(&mut self, components: Vec3) -> Vector {
        let vector = Vector(self.allocate(Kind::Vector, 0, size_of::<VectorCell>()));
        vector.set(components);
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
