//! The fast forms that instructions can take.

use kerbo_ir::analysis::Kinds;
use kerbo_runtime::vm::abi::MathHelper;
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::program::SlotId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fast {
    /// Needs no guard, and is the same in both versions of a region.
    Plain,
    /// Of a variable. In a region it waits until all guards have passed.
    Store,
    Number(OnNumbers),
    Vector(OnVectors),
    Collection(OnCollections),
    Require,
    CheckDepth,
    /// Of a Boolean.
    Truth,
    NewFrame(u32),
    NewDelegate(SlotId),
    /// `=` or `<>` of values that are identical, or Booleans, or strings with different hashes.
    Identity {
        is_negated: bool,
        kind: Kinds,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OnNumbers {
    Binary(Operator),
    Negate,
    Truth,
    Abs,
    Sqrt,
    Floor,
    Ceiling,
    Round,
    Min,
    Max,
    Modulo,
    Call(MathHelper),
    RangeStep,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OnVectors {
    New,
    Copy,
    Add,
    Subtract,
    Negate,
    /// The position of the vector among the operands.
    Scale(usize),
    Divide,
    Dot,
    Cross,
    Component(usize),
    Length,
    LengthSquared,
    Normalise,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OnCollections {
    NewList,
    Length,
    IsEmpty,
    Get,
    Set,
    Add,
    ForSource,
    ForVersion,
    /// Only as the test of a loop.
    ForItem,
    NewLexicon,
    GetKey(SlotId),
    SetKey(SlotId),
    TextLength,
}

impl Fast {
    /// The change waits for all guards, so nothing later in the region may look at a collection.
    pub fn changes_collection(self) -> bool {
        matches!(
            self,
            Self::Collection(OnCollections::Set | OnCollections::Add | OnCollections::SetKey(_))
        )
    }
}
