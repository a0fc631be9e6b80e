//! Objects: any Rust type that implements [`AnyStructure`], stored in a cell.

use std::any::TypeId;
use std::mem::needs_drop;
use std::ops::Deref;

use super::Heap;
use super::cell::{Handle, Header, Kind};
use crate::vm::tables::{AnyStructure, Class};
use crate::vm::value::{Tag, Value};

/// The structure follows.
#[repr(C)]
pub(super) struct ObjectHead {
    pub header: Header,
    pub class: &'static Class,
    erased: &'static Erased,
}

/// What is needed to use a structure without knowing its type.
struct Erased {
    type_id: TypeId,
    as_structure: fn(*mut u8) -> *mut dyn AnyStructure,
}

impl Handle<ObjectHead> {
    #[inline]
    pub fn structure<'a>(self) -> &'a dyn AnyStructure {
        // SAFETY: `Heap::object` wrote a structure of the erased type there, which lasts as long as
        // the cell.
        unsafe { &*(self.erased.as_structure)(self.tail()) }
    }

    /// # Safety
    /// The object must never be used again.
    pub unsafe fn drop_structure(self) {
        // SAFETY: the caller's promise.
        unsafe { (self.erased.as_structure)(self.tail()).drop_in_place() }
    }
}

/// A shared structure on the heap. Its changeable parts are `Cell`s or `RefCell`s.
pub struct Gc<T>(Handle<ObjectHead>, std::marker::PhantomData<T>);

impl<T> Clone for Gc<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Gc<T> {}

impl<T> Deref for Gc<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: a `Gc<T>` is made only for a cell that holds a `T`.
        unsafe { &*self.0.tail() }
    }
}

impl Heap {
    #[inline]
    pub fn object<T: AnyStructure>(&mut self, structure: T) -> Gc<T> {
        const { assert!(align_of::<T>() <= align_of::<ObjectHead>()) };
        let erased = const {
            &Erased {
                type_id: TypeId::of::<T>(),
                as_structure: |data| data.cast::<T>(),
            }
        };
        let cell =
            self.allocate::<ObjectHead>(Kind::Object, 0, size_of::<ObjectHead>() + size_of::<T>());
        // SAFETY: the cell has room for the head and a `T`, suitably aligned.
        unsafe {
            (&raw mut (*cell.0.as_ptr()).class).write(structure.own_class());
            (&raw mut (*cell.0.as_ptr()).erased).write(erased);
            cell.tail::<T>().write(structure);
        }
        if needs_drop::<T>() {
            self.objects_to_drop.push(cell);
        }
        Gc(cell, std::marker::PhantomData)
    }
}

impl<T> From<Gc<T>> for Value {
    #[inline]
    fn from(object: Gc<T>) -> Self {
        object.0.to_value(Tag::Object)
    }
}

impl Value {
    #[inline]
    fn as_object(self) -> Option<Handle<ObjectHead>> {
        // SAFETY: every cell starts with a header.
        let cell = unsafe { Handle::<Header>::from_value(self, Tag::Object) }?;
        // Scope frames have the same tag, and no class.
        (cell.kind == Kind::Object).then_some(Handle(cell.0.cast()))
    }

    #[inline]
    pub(crate) fn object_class(self) -> Option<&'static Class> {
        self.as_object().map(|object| object.class)
    }

    #[inline]
    pub fn as_structure(&self) -> Option<&dyn AnyStructure> {
        self.as_object().map(Handle::structure)
    }

    #[inline]
    pub fn downcast<T: AnyStructure>(self) -> Option<Gc<T>> {
        let object = self
            .as_object()
            .filter(|object| object.erased.type_id == TypeId::of::<T>())?;
        Some(Gc(object, std::marker::PhantomData))
    }
}
