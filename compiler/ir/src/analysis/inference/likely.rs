//! What is guessed of one value.

use kerbo_runtime::vm::abi::MAX_SLOTS;
use kerbo_runtime::vm::program::SlotId;
use kerbo_runtime::vm::tables::{Class, Type};

use crate::ir::Kinds;

/// A few things that a value may be, until there are too many to tell apart.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Candidates {
    /// Sorted, so that equal sets are equal.
    members: [u32; Self::CAPACITY],
    count: u8,
    has_overflowed: bool,
}

impl Candidates {
    const CAPACITY: usize = 4;

    pub fn of(member: u32) -> Self {
        Self {
            members: [member, 0, 0, 0],
            count: 1,
            has_overflowed: false,
        }
    }

    /// Empty if none has been seen, or too many.
    pub fn members(&self) -> &[u32] {
        &self.members[..self.count.into()]
    }

    pub fn has_overflowed(self) -> bool {
        self.has_overflowed
    }

    pub fn or(mut self, other: Self) -> Self {
        let overflowed = Self {
            has_overflowed: true,
            ..Self::default()
        };
        if self.has_overflowed || other.has_overflowed {
            return overflowed;
        }
        for member in other.members() {
            if let Err(position) = self.members().binary_search(member) {
                if usize::from(self.count) == Self::CAPACITY {
                    return overflowed;
                }
                self.members[position..].rotate_right(1);
                self.members[position] = *member;
                self.count += 1;
            }
        }
        self
    }
}

/// A function that a delegate may call, and how many of its arguments BIND has fixed.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub function: SlotId,
    pub bound: u32,
}

impl Target {
    /// A delegate that is bound again and again must not make new targets for ever.
    pub const MOST_BOUND: u32 = 8;

    pub fn packed(self) -> u32 {
        self.bound.min(Self::MOST_BOUND) * MAX_SLOTS + self.function.0 % MAX_SLOTS
    }

    fn unpack(packed: u32) -> Self {
        Self {
            function: SlotId(packed % MAX_SLOTS),
            bound: packed / MAX_SLOTS,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum ObjectClass {
    #[default]
    Unseen,
    One(&'static Class),
    Several,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Likely {
    /// Empty if nothing is known.
    pub kinds: Kinds,
    /// The value may also come from somewhere of which nothing is known.
    pub(super) is_open: bool,
    /// It is a new collection to which items will be added.
    pub(super) has_items: bool,
    pub(super) targets: Candidates,
    /// The places in the source that may have made the collection.
    pub(super) allocation_sites: Candidates,
    pub(super) class: ObjectClass,
}

impl Likely {
    pub(super) fn of(kinds: Kinds) -> Self {
        Self {
            kinds: kinds & Kinds::VISIBLE,
            ..Self::default()
        }
    }

    pub(super) fn of_function(function: SlotId) -> Self {
        Self {
            targets: Candidates::of(Target { function, bound: 0 }.packed()),
            ..Self::of(Kinds::DELEGATE)
        }
    }

    pub(super) fn of_type(declared: Type) -> Self {
        declared.class().map(Self::of_class).unwrap_or_default()
    }

    pub(super) fn of_class(class: &'static Class) -> Self {
        let kinds = Kinds::of_class(class);
        let class = if kinds == Kinds::OBJECT {
            ObjectClass::One(class)
        } else {
            ObjectClass::Unseen
        };
        Self {
            class,
            ..Self::of(kinds)
        }
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self {
            kinds: self.kinds | other.kinds,
            is_open: self.is_open || other.is_open,
            has_items: self.has_items || other.has_items,
            targets: self.targets.or(other.targets),
            allocation_sites: self.allocation_sites.or(other.allocation_sites),
            class: match (self.class, other.class) {
                (ObjectClass::Unseen, any) | (any, ObjectClass::Unseen) => any,
                (own, other) if own == other => own,
                _ => ObjectClass::Several,
            },
        }
    }

    pub(super) fn opened(self) -> Self {
        Self {
            is_open: true,
            ..self
        }
    }

    pub(super) fn targets(&self) -> impl Iterator<Item = Target> {
        self.targets
            .members()
            .iter()
            .map(|&packed| Target::unpack(packed))
    }

    /// The one function that the value has been seen to be a delegate of.
    pub fn function(self) -> Option<SlotId> {
        let &[packed] = self.targets.members() else {
            return None;
        };
        let target = Target::unpack(packed);
        (target.bound == 0).then_some(target.function)
    }

    pub fn class(self) -> Option<&'static Class> {
        if self.kinds == Kinds::OBJECT {
            self.object_class()
        } else {
            None
        }
    }

    /// The class that the value has whenever it is an object.
    #[doc(hidden)]
    pub fn object_class(self) -> Option<&'static Class> {
        match self.class {
            ObjectClass::One(class) => Some(class),
            ObjectClass::Unseen | ObjectClass::Several => None,
        }
    }

    /// Whether every source of the value has been seen, so that another kind would be a surprise.
    #[doc(hidden)]
    pub fn is_complete(self) -> bool {
        !self.kinds.is_empty() && !self.is_open
    }

    #[doc(hidden)]
    pub fn has_items(self) -> bool {
        self.has_items
    }

    /// Whether `kind` has been seen, or nothing has.
    pub fn admits(self, kind: Kinds) -> bool {
        self.kinds.is_empty() || self.kinds.overlaps(kind)
    }
}
