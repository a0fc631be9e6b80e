//! How a Rust type tells the collector of the values that it holds.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, HashMap, VecDeque};
use std::rc::Rc;

use kerbo_physics::math::{Quat, Vec3};

use super::{Delegate, Gc, Lexicon, List, Text, Tracer, Vector};
use crate::vm::tables::Class;
use crate::vm::value::Value;

/// Derive it: a field that the derive cannot trace is then a compile error.
///
/// ```compile_fail,E0277
/// use kerbo_runtime::builtins::prelude::*;
///
/// struct Untraced(Value);
///
/// #[derive(Trace)]
/// struct Holder(Untraced);
/// ```
///
/// # Safety
/// `trace` must report every value that `self` holds. The collector frees any other.
pub unsafe trait Trace {
    fn trace(&self, tracer: &mut Tracer);
}

/// Implements [`Trace`] for types that can hold no value, such as those of other crates.
macro_rules! holds_no_values {
    ($($type:ty),+ $(,)?) => {$(
        // SAFETY: whoever lists a type here promises that it holds no value.
        unsafe impl $crate::vm::heap::Trace for $type {
            #[inline]
            fn trace(&self, _: &mut $crate::vm::heap::Tracer) {}
        }
    )+};
}
pub(crate) use holds_no_values;

holds_no_values!(
    (),
    bool,
    u8,
    u16,
    u32,
    u64,
    usize,
    i32,
    i64,
    f32,
    f64,
    str,
    String,
    Quat,
    Vec3
);

/// Implements [`Trace`] with a body that reports all that `$this` holds.
macro_rules! trace {
    (|$this:ident, $tracer:ident| $([$($parameters:tt)*] $type:ty => $body:expr;)*) => {$(
        // SAFETY: each body in the list below visits the whole of its type.
        unsafe impl<$($parameters)*> Trace for $type {
            #[inline]
            fn trace(&self, $tracer: &mut Tracer) {
                let $this = self;
                $body
            }
        }
    )*};
}

// SAFETY: a class is static, and holds only names and functions.
unsafe impl Trace for Class {
    fn trace(&self, _: &mut Tracer) {}
}

trace! { |this, tracer|
    [] Value => tracer.value(*this);
    [] Text => tracer.value(*this);
    [] List => tracer.value(*this);
    [] Lexicon => tracer.value(*this);
    [] Vector => tracer.value(*this);
    [] Delegate => tracer.value(*this);
    [T] Gc<T> => tracer.value(*this);

    [T: Trace + ?Sized] &T => T::trace(this, tracer);
    [T: Trace + ?Sized] Box<T> => T::trace(this, tracer);
    [T: Trace + ?Sized] Rc<T> => T::trace(this, tracer);
    [T: Trace + Copy] Cell<T> => this.get().trace(tracer);
    [T: Trace] RefCell<T> => this.borrow().trace(tracer);
    [A: Trace, B: Trace] (A, B) => {
        this.0.trace(tracer);
        this.1.trace(tracer);
    };

    [T: Trace] Option<T> => trace_all(this, tracer);
    [T: Trace] [T] => trace_all(this, tracer);
    [T: Trace, const N: usize] [T; N] => trace_all(this, tracer);
    [T: Trace] Vec<T> => trace_all(this, tracer);
    [T: Trace] VecDeque<T> => trace_all(this, tracer);
    [T: Trace] BTreeSet<T> => trace_all(this, tracer);
    [K: Trace, V: Trace, S] HashMap<K, V, S> => trace_all(this, tracer);
}

#[inline]
fn trace_all(items: impl IntoIterator<Item: Trace>, tracer: &mut Tracer) {
    for item in items {
        item.trace(tracer);
    }
}
