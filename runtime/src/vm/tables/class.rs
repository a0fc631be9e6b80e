//! Classes, which are kOS's structure types, and the trait that gives a Rust type one.

use super::Builtin;
use crate::builtins::structures::serial::Record;
use crate::builtins::structures::{delegate, dump, lexicon, list, string, structure, vector};
use crate::vm::heap::{Text, Tracer};
use crate::vm::machine::Machine;
use crate::vm::ops::Operator;
use crate::vm::stop::Result;
use crate::vm::value::Value;

pub struct Class {
    /// As TYPENAME gives it.
    pub name: &'static str,
    pub documentation: &'static str,
    pub parent: Option<&'static Class>,
    pub suffixes: &'static [Builtin],
}

impl Class {
    /// This class, then its ancestors.
    pub fn lineage(&'static self) -> impl Iterator<Item = &'static Self> {
        std::iter::successors(Some(self), |class| class.parent)
    }

    /// In any letter case.
    pub fn is_named(&self, name: Text) -> bool {
        let is_same = |(own, &unit): (u8, &u16)| {
            u8::try_from(unit).is_ok_and(|byte| byte.eq_ignore_ascii_case(&own))
        };
        self.name.len() == name.len() && self.name.bytes().zip(name.units()).all(is_same)
    }

    fn all_suffixes(&'static self) -> impl Iterator<Item = &'static Builtin> {
        self.lineage().flat_map(|class| class.suffixes)
    }

    /// `name` is in lower case.
    pub fn suffix(&'static self, name: &str) -> Option<&'static Builtin> {
        self.all_suffixes()
            .find(|suffix| suffix.names.contains(&name))
    }

    pub(crate) fn suffix_spelt(&'static self, name: Text) -> Option<&'static Builtin> {
        let is_same = |own: &&str| {
            own.len() == name.len() && own.bytes().map(u16::from).eq(name.units().iter().copied())
        };
        self.all_suffixes()
            .find(|suffix| suffix.names.iter().any(is_same))
    }

    /// Whether kOS has the suffix, modelled or not.
    pub fn has_suffix(&'static self, name: &str) -> bool {
        self.suffix(name).is_some()
            || self
                .lineage()
                .any(|class| super::api::has_suffix(class.name, name))
    }

    /// Sorted, with those that kOS has and kerbo does not model.
    pub fn suffix_names(&'static self) -> Vec<&'static str> {
        let own = self.all_suffixes().flat_map(|suffix| suffix.names).copied();
        let mut names: Vec<_> = own
            .chain(
                self.lineage()
                    .flat_map(|class| super::api::suffixes_of(class.name)),
            )
            .collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// "a List" or "an Iterator".
    pub fn with_article(&self) -> String {
        let article = if self.name.starts_with(['A', 'E', 'I', 'O']) {
            "an"
        } else {
            "a"
        };
        format!("{article} {}", self.name)
    }
}

impl PartialEq for Class {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl std::fmt::Debug for Class {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.name)
    }
}

/// A Rust type that scripts can hold. Every method but `class` has a default that suits most.
pub trait Structure: 'static {
    fn class() -> &'static Class
    where
        Self: Sized;

    /// For a type that stands for several classes, such as a part that may be an engine. Asked once, when it is made.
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

    /// The parts of a serialisable structure, for JSON and for its printed form inside a collection.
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

impl Value {
    #[inline]
    pub fn class(self) -> &'static Class {
        if let Some(class) = self.object_class() {
            class
        } else if self.as_list().is_some() {
            &list::LIST
        } else if self.as_lexicon().is_some() {
            &lexicon::LEXICON
        } else if self.as_text().is_some() {
            &string::STRING
        } else if self.as_vector().is_some() {
            &vector::VECTOR
        } else if let Some(held) = self.as_delegate() {
            delegate::class_of(held)
        } else if self.is_number() {
            &structure::SCALAR
        } else {
            &structure::BOOLEAN
        }
    }
}
