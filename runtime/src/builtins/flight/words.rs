//! Settings that scripts give as strings, such as a SAS mode, and the string that stands for no
//! value.

use crate::builtins::prelude::*;

/// The settings of one kind, each with its name. A setting's first name is the one that is read
/// back.
pub struct Words<T: 'static> {
    /// Completes "… is not".
    pub what: &'static str,
    pub names: &'static [(&'static str, T)],
}

impl<T: Copy + PartialEq> Words<T> {
    pub fn name(&self, setting: T) -> &'static str {
        self.names
            .iter()
            .find(|(_, known)| *known == setting)
            .map_or("", |(name, _)| name)
    }

    /// The names that a script may give.
    pub(super) fn accepted(&self) -> Vec<&'static str> {
        self.names.iter().map(|(name, _)| *name).collect()
    }

    /// The names that a script may read back.
    pub(super) fn shown(&self) -> Vec<&'static str> {
        let mut names: Vec<_> = self.names.iter().map(|&(_, it)| self.name(it)).collect();
        names.dedup();
        names
    }

    pub fn parse(&self, word: &str) -> Result<T> {
        let found = self
            .names
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(word));
        found.map(|&(_, setting)| setting).ok_or_else(|| {
            let names = self.accepted();
            Stop::error(format!("\"{word}\" is not {}", self.what))
                .help(format!("use one of {}", names.join(", ")))
        })
    }
}

/// A value, or the string "None".
pub struct OrNone<T>(pub Option<T>);

impl<T: IntoValue> IntoValue for OrNone<T> {
    const TYPE: Type = Type::Any;

    fn into_value(self, machine: &mut Machine) -> Value {
        match self.0 {
            Some(value) => value.into_value(machine),
            None => "None".into_value(machine),
        }
    }
}
