//! What native code may know of the built-ins: their fast forms, and what they can change.
//!
//! A built-in with a fast form is either an [`Intrinsic`], which the optimiser spells out, or has a
//! [`Kernel`], a typed entry that is called directly. Both must agree with its table entry.

mod forms;
mod kernels;
mod words;

use std::sync::LazyLock;

use bitflags::bitflags;
pub use forms::{Intrinsic, delegate_form, forms_named, function_form, setter_form, suffix_form};
pub use kernels::{Kernel, Signature};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
pub use words::Word;

use crate::builtins::structures::collections::{queue, set, stack};
use crate::builtins::structures::{delegate, direction, iterator, pid};
use crate::vm::abi::Context;
use crate::vm::heap::layout;
use crate::vm::tables::{CLASSES, Class, api};

bitflags! {
    /// The alias classes. A write to one leaves all that is known of the others true.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
    #[serde(transparent)]
    pub struct Memory: u8 {
        /// Globals and captured variables.
        const VARIABLES = 1;
        /// The lengths of lists, and where their items lie.
        const LENGTHS = 1 << 1;
        /// The counts by which FOR notices that its list was changed.
        const CHANGES = 1 << 2;
        const ITEMS = 1 << 3;
        /// Which keys lexicons have, and where their entries lie.
        const KEYS = 1 << 4;
        /// The values of lexicons' entries.
        const ENTRIES = 1 << 5;
        const VECTORS = 1 << 6;
        /// The state of all other structures, and of the machine.
        const OTHER = 1 << 7;
    }
}

impl Memory {
    pub const NOTHING: Self = Self::empty();
    /// All that a built-in can change without running script code.
    pub const STRUCTURES: Self = Self::all().difference(Self::VARIABLES);
    pub const LISTS: Self = Self::LENGTHS.union(Self::CHANGES).union(Self::ITEMS);
    pub const LEXICONS: Self = Self::KEYS.union(Self::ENTRIES);
}

/// The classes of objects that native code can test for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum KnownClass {
    Queue,
    Stack,
    UniqueSet,
    Iterator,
    Direction,
    PidLoop,
}

impl KnownClass {
    pub const ALL: [Self; 6] = [
        Self::Queue,
        Self::Stack,
        Self::UniqueSet,
        Self::Iterator,
        Self::Direction,
        Self::PidLoop,
    ];

    pub fn class(self) -> &'static Class {
        match self {
            Self::Queue => &queue::QUEUE,
            Self::Stack => &stack::STACK,
            Self::UniqueSet => &set::UNIQUE_SET,
            Self::Iterator => &iterator::ITERATOR,
            Self::Direction => &direction::DIRECTION,
            Self::PidLoop => &pid::PID_LOOP,
        }
    }

    /// Where the context holds the address of the class.
    pub const fn offset(self) -> usize {
        crate::vm::abi::offsets::library_address(self as usize)
    }
}

/// Where a queue or a stack has the list of its items, as an address with no tag.
pub const STORAGE: usize = layout::OBJECT_SIZE + queue::Queue::ITEMS;
/// Where a queue has the count of its list's items that have left.
pub const TAKEN: usize = layout::OBJECT_SIZE + queue::Queue::GONE;
/// Where a direction has the four parts of its quaternion.
pub const ROTATION: usize =
    layout::OBJECT_SIZE + std::mem::offset_of!(direction::Direction, rotation);

const _: () = assert!(queue::Queue::ITEMS == stack::Stack::ITEMS);

/// Gives a new context the addresses of the known classes, and then of the kernels.
pub(super) fn install(context: &Context) {
    const { assert!(KnownClass::ALL.len() + Kernel::ALL.len() <= Context::LIBRARY_ADDRESSES) };
    let classes = KnownClass::ALL.map(|known| std::ptr::from_ref(known.class()) as usize);
    let kernels = Kernel::ALL.iter().map(|kernel| kernel.address());
    for (cell, address) in context
        .library_addresses
        .iter()
        .zip(classes.into_iter().chain(kernels))
    {
        cell.set(address);
    }
}

/// What the suffixes of one name are, over all classes.
#[derive(Clone, Copy, Default)]
struct Namesakes {
    has_method: bool,
    has_other: bool,
}

fn namesakes(name: &str) -> Option<Namesakes> {
    static BY_NAME: LazyLock<FxHashMap<&str, Namesakes>> = LazyLock::new(|| {
        let mut by_name = FxHashMap::<_, Namesakes>::default();
        for suffix in CLASSES
            .iter()
            .copied()
            .flatten()
            .flat_map(|class| class.suffixes)
        {
            for &name in suffix.names {
                let all = by_name.entry(name).or_default();
                all.has_method |= suffix.is_method();
                all.has_other |= !suffix.is_method();
            }
        }
        by_name
    });
    BY_NAME.get(name).copied()
}

/// Whether any structure has a suffix of this name, modelled or not.
pub fn is_any_suffix(name: &str) -> bool {
    namesakes(name).is_some() || api::is_any_suffix(name)
}

pub fn is_delegate_suffix(name: &str) -> bool {
    delegate::DELEGATE.has_suffix(name)
}

/// Whether a call of this suffix runs no script code, on anything but a lexicon. A property might
/// give a delegate, which would then be called.
pub fn is_always_method(name: &str) -> bool {
    namesakes(name).is_some_and(|all| !all.has_other)
}

/// What `object:name` may change. Reading a property leaves collections and vectors alone.
pub fn suffix_writes(name: &str) -> Memory {
    if namesakes(name).is_some_and(|all| all.has_method) {
        Memory::STRUCTURES
    } else {
        Memory::OTHER
    }
}
