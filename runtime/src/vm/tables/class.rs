//! Classes, which are kOS's structure types.

use super::Builtin;
use crate::vm::heap::Text;
use crate::vm::library::{Installed, Library, Primitive};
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
        name.equals_ascii(self.name)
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

impl Value {
    #[inline]
    pub fn class(self) -> &'static Class {
        if let Some(class) = self.object_class() {
            class
        } else if self.as_list().is_some() {
            Primitive::List.class()
        } else if self.as_lexicon().is_some() {
            Primitive::Lexicon.class()
        } else if self.as_text().is_some() {
            Primitive::String.class()
        } else if self.as_vector().is_some() {
            Primitive::Vector.class()
        } else if let Some(held) = self.as_delegate() {
            Installed::delegate_class(held)
        } else if self.is_number() {
            Primitive::Scalar.class()
        } else {
            Primitive::Boolean.class()
        }
    }
}
