//! The operations. Each one's operands are listed in brackets, and its result type is the
//! instruction's own.

use kerbo_runtime::builtins::fast::{Kernel, KnownClass, Memory};
use kerbo_runtime::vm::abi::MathHelper;
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::program::SlotId;
use serde::{Deserialize, Serialize};

use super::{Cell, Field, Key, Point, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Op {
    /// A constant is in no block, and can be used anywhere.
    Constant(u64),
    Parameter,

    /// (unboxed) The script value.
    Box,
    /// (value) Unboxes what is known to be of the type. Any value can be unboxed as a Float.
    Unbox,
    /// (anything) What a check would give, where only a branch has shown that it would pass.
    /// Neither it nor anything that uses it can therefore move above that branch.
    Assume,
    /// (word) The same 64 bits as another type.
    Reinterpret,
    /// (anything) The same value, which may have a register of its own.
    Copy,
    /// (value or float)
    Is(Type),
    /// (value) Whether it is not the marker of an absent variable.
    IsPresent,
    /// (address)
    IsNull,
    /// (object)
    IsClass(KnownClass),

    /// (opcode count, live values…)
    Checkpoint(Point),
    /// (opcode count, state) The same checkpoint, but leaving by it first shows the count.
    ShowOnExit,
    /// (opcode count) Makes up for a store of the clock's count that was put off. The clock should
    /// have shown it already, so checkpoints outlast this.
    Show,
    /// (condition, state) Leaves unless the condition holds.
    Guard,
    /// (value or float, state) Unboxes it, and leaves if it is of another type.
    Check,
    /// (address, state) Gives the address, and leaves if it is null.
    CheckNotNull,
    /// (object, state) Gives the object, and leaves if it is of another class.
    CheckClass(KnownClass),
    /// (position, length, state) Gives the position, and leaves unless it is within the length.
    CheckIndex,
    /// (number, state) Converts it, and leaves unless it is a whole number of 32 bits.
    CheckInteger,
    /// (integer, state) Gives the integer, and leaves unless it has 32 bits.
    CheckNarrow,
    /// (lexicon, state) As `FindKey`, but leaves if the key is not there.
    CheckKey(SlotId),

    /// This and the next seven work on floats or on integers, as the result type says.
    Add,
    Subtract,
    Multiply,
    /// It has the sign of the dividend. An integer divisor is not zero.
    Remainder,
    Negate,
    Abs,
    /// (first, second) The first if it is less, else the second.
    Min,
    /// (first, second) The first if it is greater, else the second.
    Max,
    /// This and the next seven work on floats.
    Divide,
    /// (a, b, c) `a * b + c`, rounded once.
    MultiplyAdd,
    Sqrt,
    Floor,
    Ceiling,
    /// Rounds half to even.
    Round,
    RoundToSingle,
    Math(MathHelper),
    /// (dividend, divisor) Of integers, rounded down. The divisor is a positive constant.
    FloorDivide,
    /// (dividend, divisor) Of integers that are not negative.
    UnsignedDivide,
    /// (dividend, divisor) Of integers that are not negative.
    UnsignedRemainder,
    /// (left, right) Of the bits of integers or Booleans.
    And,
    /// (integer, position) The position is taken modulo 64.
    HasBit,
    /// (left, right) Two floats, or two words of one type.
    Compare(Condition),
    Not,
    /// (condition, then, otherwise)
    Select,

    /// (integer)
    ToFloat,
    /// (float) Rounds half to even, as an index does. What is far out of range stays out of range.
    ToIndex,
    /// (whole number) The nearest integer of 64 bits.
    Saturate,

    /// (locators…)
    Load(Field),
    /// (locators…, value)
    Store(Field),
    New(Cell),
    /// A boxed cell that only checkpoints use. It is made if one of them is left by.
    Virtual(Cell),
    /// (list, value) Adds an item, and grows the list if it must.
    Push,
    /// (list) Notes that an item has been set, for any FOR loop that is going through the list.
    MarkChanged,
    /// (lexicon) The address of a constant key's entry, or null. The slot is an inline cache.
    FindKey(SlotId, Key),
    /// (text) The address of its first UTF-16 unit.
    Units,
    /// (unit) The string of just that unit.
    Letter,

    /// (words…) A typed entry of the runtime, which cannot fail.
    Kernel(Kernel),
    /// (values…) An operation with the language's whole meaning, and what it may change.
    Generic(Generic, Memory),
    /// (opcode count, delegate, arguments…) Calls the delegate's function, which may be known.
    Call(Option<SlotId>),
    /// (call) The opcode count after it.
    CountAfter,
    /// Whether calls may nest deeper, from within this many inlined calls.
    HasRoom(u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Condition {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// Less, for unsigned integers.
    Below,
}

impl Condition {
    pub fn of(operator: Operator) -> Option<Self> {
        Some(match operator {
            Operator::Equal => Self::Equal,
            Operator::NotEqual => Self::NotEqual,
            Operator::Less => Self::Less,
            Operator::LessOrEqual => Self::LessOrEqual,
            Operator::Greater => Self::Greater,
            Operator::GreaterOrEqual => Self::GreaterOrEqual,
            _ => return None,
        })
    }

    /// The condition with its operands changed round. `Below` has none.
    pub fn swapped(self) -> Option<Self> {
        Some(match self {
            Self::Equal | Self::NotEqual => self,
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
            Self::Below => return None,
        })
    }

    /// The opposite condition, where neither operand is a NaN. `Below` has none.
    pub fn negated(self) -> Option<Self> {
        Some(match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
            Self::Below => return None,
        })
    }

    pub fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        match self {
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::Less | Self::Below => left < right,
            Self::LessOrEqual => left <= right,
            Self::Greater => left > right,
            Self::GreaterOrEqual => left >= right,
        }
    }
}

/// The general IR's operations that the runtime carries out. Their operands are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Generic {
    Safepoint,
    TooDeep,
    NewFrame(u32),
    Require(SlotId),
    Binary(Operator),
    Negate,
    Truth,
    GetSuffix(SlotId),
    SetSuffix(SlotId),
    GetIndex,
    SetIndex,
    GetKey(SlotId),
    SetKey(SlotId),
    Builtin(SlotId),
    CallSuffix(SlotId),
    CallName(SlotId),
    CallValue,
}

impl Op {
    /// Whether the instruction may leave by the checkpoint that is its last operand.
    pub fn is_guard(self) -> bool {
        use Op::*;
        matches!(
            self,
            Guard
                | Check
                | CheckNotNull
                | CheckClass(_)
                | CheckIndex
                | CheckInteger
                | CheckNarrow
                | CheckKey(_)
        )
    }

    /// Whether it only describes a side exit, and so has no code where it stands.
    pub fn is_for_exit(self) -> bool {
        matches!(
            self,
            Self::Checkpoint(_) | Self::ShowOnExit | Self::Virtual(_)
        )
    }

    /// Whether it may allocate without a call on its usual path. That can move the deadline.
    pub fn may_allocate(self) -> bool {
        matches!(self, Self::New(_) | Self::Push | Self::Letter)
    }

    /// Whether its usual path is a call.
    pub fn is_call(self) -> bool {
        matches!(
            self,
            Self::Math(_) | Self::Kernel(_) | Self::Generic(..) | Self::Call(_)
        )
    }

    /// Whether running it twice differs from running it once. No checkpoint outlasts it.
    pub fn has_effect(self) -> bool {
        matches!(self, Self::Store(_)) || !self.writes().is_empty()
    }

    /// Whether it can be dropped if its result is not used.
    pub fn is_removable(self) -> bool {
        !self.has_effect() && !self.is_guard() && !matches!(self, Self::Generic(..) | Self::Show)
    }

    /// Whether two such instructions agree, if their operands do and what they read is unchanged.
    pub fn is_repeatable(self) -> bool {
        use Op::*;
        match self {
            Load(field) => !field.is_volatile(),
            Kernel(kernel) => !self.has_effect() && !kernel.signature().gives_new_cell(),
            Parameter | Show | New(_) | Generic(..) | CountAfter => false,
            _ => !self.has_effect() && !self.is_for_exit(),
        }
    }

    pub fn reads(self) -> Memory {
        match self {
            Self::Load(field) => field.class(),
            Self::FindKey(..) | Self::CheckKey(_) => Memory::KEYS,
            Self::Kernel(kernel) => kernel.signature().reads,
            _ => Memory::empty(),
        }
    }

    pub fn writes(self) -> Memory {
        match self {
            Self::Store(field) => field.class(),
            Self::Push => Memory::LENGTHS,
            Self::MarkChanged => Memory::CHANGES,
            Self::Kernel(kernel) => kernel.signature().writes,
            Self::Generic(_, writes) => writes,
            Self::Call(_) => Memory::all(),
            _ => Memory::empty(),
        }
    }

    /// Whether `writer` may change the result of this operation.
    pub fn is_changed_by(self, writer: Self) -> bool {
        match (self, writer) {
            (Self::Load(field), Self::Store(stored)) => field.may_alias(stored),
            (Self::New(cell), _) => cell.contents().intersects(writer.writes()),
            _ => self.reads().intersects(writer.writes()),
        }
    }
}
