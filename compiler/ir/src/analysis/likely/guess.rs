//! What is guessed of one value.

use kerbo_runtime::vm::program::{RoutineId, SlotId};
use kerbo_runtime::vm::tables::{Class, Type};

use crate::analysis::Kinds;

/// Which one of some things a value is, as far as is known.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Which<T> {
    #[default]
    Unseen,
    One(T),
    Several,
}

impl<T: PartialEq + Copy> Which<T> {
    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Unseen, any) | (any, Self::Unseen) => any,
            _ if self == other => self,
            _ => Self::Several,
        }
    }

    pub fn one(self) -> Option<T> {
        if let Self::One(one) = self {
            Some(one)
        } else {
            None
        }
    }
}

/// The place in the source that makes a collection: its routine, and its offset in the file.
pub(super) type Birthplace = (RoutineId, u32);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Likely {
    /// Empty if nothing is known.
    pub kinds: Kinds,
    pub(super) function: Which<SlotId>,
    pub(super) class: Which<&'static Class>,
    pub(super) collection: Which<Birthplace>,
}

impl Likely {
    pub(super) fn of(kinds: Kinds) -> Self {
        Self {
            kinds: kinds - Kinds::ABSENT - Kinds::INTERNAL,
            ..Self::default()
        }
    }

    pub(super) fn of_function(function: SlotId) -> Self {
        Self {
            function: Which::One(function),
            ..Self::of(Kinds::DELEGATE)
        }
    }

    pub(super) fn of_type(declared: Type) -> Self {
        declared.class().map(Self::of_class).unwrap_or_default()
    }

    pub(super) fn of_class(class: &'static Class) -> Self {
        let kinds = Kinds::of_class(class);
        Self {
            class: if kinds == Kinds::OBJECT {
                Which::One(class)
            } else {
                Which::Unseen
            },
            ..Self::of(kinds)
        }
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self {
            kinds: self.kinds | other.kinds,
            function: self.function.or(other.function),
            class: self.class.or(other.class),
            collection: self.collection.or(other.collection),
        }
    }

    /// The one function that the value has been seen to be a delegate of.
    pub fn function(self) -> Option<SlotId> {
        self.function.one()
    }

    pub fn class(self) -> Option<&'static Class> {
        self.class.one().filter(|_| self.kinds == Kinds::OBJECT)
    }

    /// Whether `kind` has been seen, or nothing has.
    pub fn admits(self, kind: Kinds) -> bool {
        self.kinds == Kinds::NONE || self.kinds.overlaps(kind)
    }
}
