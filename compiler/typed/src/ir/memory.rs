//! What loads and stores can reach, and which of those places may be the same.

use kerbo_runtime::builtins::fast::Memory;
use kerbo_runtime::vm::program::SlotId;
use serde::{Deserialize, Serialize};

use super::Type;

/// A constant key of a lexicon. Within a function, spellings that differ only in case share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Key(pub u32);

/// A place in memory. The operands that locate it are listed in brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Field {
    /// A string constant, and the key that it would be in a lexicon.
    Text(SlotId, Key),
    Global(SlotId),
    /// The opcode count beyond which a safepoint calls the runtime.
    Deadline,
    /// The opcode count at the last safepoint, which the clock shows.
    Spent,
    /// The opcode count while the runtime has it.
    Counter,
    /// What the latest kernel has given besides its result.
    SecondResult,
    /// One of the values that the other version has handed over.
    Resumed(u32),
    /// Where the general version keeps a value between its blocks.
    Home(u32),
    /// (address, position)
    Argument,

    /// (frame) The variable at an index. The second number stands for its declaration.
    Captured(u32, u32),
    /// (frame)
    ParentFrame,
    /// (delegate)
    Environment,
    /// (delegate) The slot of its function.
    Function,

    /// (list)
    Length,
    /// (list)
    Changes,
    /// (list) The address of the first item.
    Items,
    /// (items, position)
    Item,
    /// (entry) The value of a lexicon's entry, whose key may be known.
    Entry(Option<Key>),
    /// (text)
    TextLength,
    /// (text) Zero until something has needed it.
    TextHash,
    /// (units, position)
    Unit,
    /// (text) From a position on, one, two or four units of a string that is too short for a buffer.
    ShortUnits(u8, u8),
    /// (vector)
    Component(u8),
    /// (direction) A part of its quaternion.
    Rotation(u8),
    /// (object) The list that holds the items of a queue or stack.
    Storage,
    /// (queue) How many items of its storage have been taken.
    Taken,
}

impl Field {
    /// The types of the operands that locate the field.
    pub fn locators(self) -> &'static [Type] {
        use Field::*;
        match self {
            Text(..) | Global(_) | Deadline | Spent | Counter | SecondResult => &[],
            Resumed(_) | Home(_) => &[],
            Argument | Item | Unit => &[Type::Address, Type::Int],
            Captured(..) | ParentFrame | Rotation(_) | Storage | Taken => &[Type::Object],
            Environment | Function => &[Type::Delegate],
            Length | Changes | Items => &[Type::List],
            Entry(_) => &[Type::Address],
            TextLength | TextHash | ShortUnits(..) => &[Type::Text],
            Component(_) => &[Type::Vector],
        }
    }

    pub fn ty(self) -> Type {
        use Field::*;
        match self {
            Text(..) | Global(_) | Resumed(_) | Home(_) | Argument => Type::Value,
            Captured(..) | ParentFrame | Environment | Item | Entry(_) => Type::Value,
            Deadline | Spent | Counter | Function | Length | Changes | TextLength => Type::Int,
            TextHash | Unit | ShortUnits(..) | Taken => Type::Int,
            Items => Type::Address,
            Component(_) | Rotation(_) | SecondResult => Type::Float,
            Storage => Type::List,
        }
    }

    /// Empty for a field that never changes, or that is volatile.
    pub fn class(self) -> Memory {
        use Field::*;
        match self {
            Global(_) | Captured(..) => Memory::VARIABLES,
            Length | Items => Memory::LENGTHS,
            Changes => Memory::CHANGES,
            Item => Memory::ITEMS,
            Entry(_) => Memory::ENTRIES,
            Component(_) => Memory::VECTORS,
            Taken => Memory::OTHER,
            Text(..) | Deadline | Spent | Counter | Resumed(_) | Home(_) | Argument => {
                Memory::empty()
            }
            ParentFrame | Environment | Function | TextLength | TextHash => Memory::empty(),
            Unit | ShortUnits(..) | Rotation(_) | Storage | SecondResult => Memory::empty(),
        }
    }

    pub fn is_variable(self) -> bool {
        self.class() == Memory::VARIABLES
    }

    /// Whether each load must stay where it is.
    pub fn is_volatile(self) -> bool {
        use Field::*;
        matches!(
            self,
            Deadline | Spent | Counter | SecondResult | Resumed(_) | Home(_) | Argument | TextHash
        )
    }

    /// Whether a store to `other` may change this field, whatever locates the two.
    pub fn may_alias(self, other: Self) -> bool {
        match (self, other) {
            (Self::Entry(Some(key)), Self::Entry(Some(other))) => key == other,
            (Self::Entry(_), Self::Entry(_)) => true,
            _ => self == other,
        }
    }
}

/// A new heap cell. The operands that fill it are listed in brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cell {
    /// (x, y, z)
    Vector,
    /// (items…) With room for this many more.
    List(u32),
    /// (key, value, key, value…) The keys are string constants, all different.
    Lexicon,
    /// (parent) A frame of this many absent variables.
    Frame(u32),
    /// (environment)
    Delegate(SlotId),
}

impl Cell {
    pub fn ty(self) -> Type {
        match self {
            Self::Vector => Type::Vector,
            Self::List(_) => Type::List,
            Self::Lexicon => Type::Lexicon,
            Self::Frame(_) => Type::Object,
            Self::Delegate(_) => Type::Delegate,
        }
    }

    /// The classes that hold what the operands put into the cell.
    pub fn contents(self) -> Memory {
        match self {
            Self::Vector => Memory::VECTORS,
            Self::List(_) => Memory::LISTS,
            Self::Lexicon => Memory::LEXICONS,
            Self::Frame(_) | Self::Delegate(_) => Memory::empty(),
        }
    }
}
