//! The trait that makes a Rust type one of the structures that scripts hold.

use super::{Class, Record};
use crate::vm::heap::Trace;
use crate::vm::machine::Machine;
use crate::vm::ops::Operator;
use crate::vm::ops::printing::dump;
use crate::vm::stop::Result;
use crate::vm::value::Value;

/// A Rust type that scripts can hold. Every method but `class` has a default that suits most.
///
/// A type cannot have a class without saying what it holds:
///
/// ```compile_fail,E0277
/// use kerbo_runtime::builtins::prelude::*;
///
/// struct Forgetful(Value);
///
/// impl Structure for Forgetful {
///     fn class() -> &'static Class {
///         &STRUCTURE
///     }
/// }
/// ```
pub trait Structure: Trace + 'static {
    fn class() -> &'static Class;

    /// For a type that stands for several classes, such as a part that may be an engine. Asked
    /// once, when it is made.
    fn own_class(&self) -> &'static Class {
        Self::class()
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
            Ok(format!("{}: \"\"", this.class().name))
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
