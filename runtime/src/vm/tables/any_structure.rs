//! A structure as the heap and the operators see it, with its type erased.
//!
//! Each [`Structure`] gets this trait, and a `trace` that it cannot forget, from the one
//! implementation here.

use super::{Class, Record, Structure};
use crate::vm::heap::{Trace, Tracer};
use crate::vm::machine::Machine;
use crate::vm::ops::Operator;
use crate::vm::ops::printing::dump;
use crate::vm::stop::Result;
use crate::vm::value::Value;

/// A structure of any type. Every method but `class` has a default that suits most.
///
/// To implement this directly is unsound unless `trace` reports every value that the type holds.
pub trait AnyStructure: 'static {
    fn class() -> &'static Class
    where
        Self: Sized;

    /// For a type that stands for several classes, such as a part that may be an engine. Asked
    /// once, when it is made.
    fn own_class(&self) -> &'static Class
    where
        Self: Sized,
    {
        Self::class()
    }

    /// Must report every value that the structure holds, and its `outside_bytes` if it has any.
    fn trace(&self, tracer: &mut Tracer) {
        tracer.outside_bytes(self.outside_bytes());
    }

    /// The memory that it owns outside the heap, if a script can make that large.
    fn outside_bytes(&self) -> usize {
        0
    }

    /// The printed form. `this` is the structure as a value.
    fn describe(&self, machine: &mut Machine, this: Value) -> Result<String> {
        if self.record().is_some() {
            dump::dump(machine, this)
        } else {
            Ok(this.class().name.to_owned())
        }
    }

    /// The parts of a serialisable structure, for JSON and for its printed form inside a
    /// collection.
    fn record(&self) -> Option<Record> {
        None
    }

    /// Equality with another object. A type that has it must have `content_hash` too.
    fn equals(&self, _other: Value) -> bool {
        false
    }

    /// Alike for all that are equal.
    fn content_hash(&self) -> Option<u64> {
        None
    }

    /// `left operator right`, one of which is this structure; `None` if it has no such operator.
    fn operate(
        &self,
        _machine: &mut Machine,
        _operator: Operator,
        _left: Value,
        _right: Value,
    ) -> Result<Option<Value>> {
        Ok(None)
    }

    fn negate(&self, _machine: &mut Machine) -> Option<Value> {
        None
    }

    /// `None` if the structure cannot be indexed.
    fn get_index(&self, _machine: &mut Machine, _index: Value) -> Result<Option<Value>> {
        Ok(None)
    }

    /// A suffix that is in no table, such as a vessel's resource. `name` is in lower case.
    fn extra_suffix(&self, _machine: &mut Machine, _name: &str) -> Result<Option<Value>> {
        Ok(None)
    }
}

impl<T: Structure> AnyStructure for T {
    fn trace(&self, tracer: &mut Tracer) {
        Trace::trace(self, tracer);
        tracer.outside_bytes(Structure::outside_bytes(self));
    }

    fn class() -> &'static Class {
        <T as Structure>::class()
    }

    fn own_class(&self) -> &'static Class {
        <T as Structure>::own_class(self)
    }

    fn outside_bytes(&self) -> usize {
        <T as Structure>::outside_bytes(self)
    }

    fn describe(&self, machine: &mut Machine, this: Value) -> Result<String> {
        <T as Structure>::describe(self, machine, this)
    }

    fn record(&self) -> Option<Record> {
        <T as Structure>::record(self)
    }

    fn equals(&self, other: Value) -> bool {
        <T as Structure>::equals(self, other)
    }

    fn content_hash(&self) -> Option<u64> {
        <T as Structure>::content_hash(self)
    }

    fn operate(
        &self,
        machine: &mut Machine,
        operator: Operator,
        left: Value,
        right: Value,
    ) -> Result<Option<Value>> {
        <T as Structure>::operate(self, machine, operator, left, right)
    }

    fn negate(&self, machine: &mut Machine) -> Option<Value> {
        <T as Structure>::negate(self, machine)
    }

    fn get_index(&self, machine: &mut Machine, index: Value) -> Result<Option<Value>> {
        <T as Structure>::get_index(self, machine, index)
    }

    fn extra_suffix(&self, machine: &mut Machine, name: &str) -> Result<Option<Value>> {
        <T as Structure>::extra_suffix(self, machine, name)
    }
}
