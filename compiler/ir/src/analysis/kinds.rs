//! Sets of the kinds that a value can have.

use std::ops::{BitOr, Sub};

use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::tables::{Class, Type};
use kerbo_runtime::vm::value::Value;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Kinds(u16);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const NUMBER: Self = Self(1);
    pub const BOOLEAN: Self = Self(1 << 1);
    pub const TEXT: Self = Self(1 << 2);
    pub const LIST: Self = Self(1 << 3);
    pub const LEXICON: Self = Self(1 << 4);
    pub const VECTOR: Self = Self(1 << 5);
    pub const DELEGATE: Self = Self(1 << 6);
    /// Any other structure.
    pub const OBJECT: Self = Self(1 << 7);
    /// A frame, a counter, or the marker of an unlocked name.
    pub const INTERNAL: Self = Self(1 << 8);
    pub const ABSENT: Self = Self(1 << 9);
    /// Whatever a script can hold.
    pub const VISIBLE: Self = Self(0xFF);
    pub const ANY: Self = Self(0x3FF);

    pub fn is_within(self, others: Self) -> bool {
        self.0 & !others.0 == 0
    }

    pub fn is_mixed(self) -> bool {
        self.0.count_ones() > 1
    }

    pub fn overlaps(self, others: Self) -> bool {
        self.0 & others.0 != 0
    }

    pub fn of_constant(constant: Value) -> Self {
        match constant {
            Value::ABSENT => Self::ABSENT,
            Value::UNLOCKED => Self::INTERNAL,
            Value::TRUE | Value::FALSE => Self::BOOLEAN,
            _ => Self::NUMBER,
        }
    }

    pub fn of_class(class: &Class) -> Self {
        match class.name {
            "Scalar" => Self::NUMBER,
            "Boolean" => Self::BOOLEAN,
            "String" => Self::TEXT,
            "List" => Self::LIST,
            "Lexicon" => Self::LEXICON,
            "Vector" => Self::VECTOR,
            "Delegate" => Self::DELEGATE,
            _ => Self::OBJECT,
        }
    }

    /// `None` for a type that says nothing.
    pub fn of_type(declared: Type) -> Option<Self> {
        match declared {
            Type::Any => None,
            Type::Nothing => Some(Self::NUMBER),
            Type::Of(class) => Some(Self::of_class(class())),
        }
    }

    /// What `operator` can give for such operands, leaving aside other structures' own operators.
    pub fn of_operation(operator: Operator, left: Self, right: Self) -> Self {
        use Operator::{Add, Divide, Multiply, Subtract};
        if operator.is_comparison() {
            return Self::BOOLEAN;
        }
        let given = |a, b| left.overlaps(a) && right.overlaps(b);
        let rules = [
            (Self::NUMBER, given(Self::NUMBER, Self::NUMBER)),
            (
                Self::TEXT,
                operator == Add && (left | right).overlaps(Self::TEXT),
            ),
            (
                Self::VECTOR,
                matches!(operator, Add | Subtract) && given(Self::VECTOR, Self::VECTOR),
            ),
            (
                Self::VECTOR,
                matches!(operator, Multiply | Divide) && given(Self::VECTOR, Self::NUMBER),
            ),
            (
                Self::VECTOR,
                operator == Multiply && given(Self::NUMBER, Self::VECTOR),
            ),
            (
                Self::NUMBER,
                operator == Multiply && given(Self::VECTOR, Self::VECTOR),
            ),
        ];
        rules
            .into_iter()
            .filter(|&(_, applies)| applies)
            .fold(Self::NONE, |all, (kind, _)| all | kind)
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }
}

impl Sub for Kinds {
    type Output = Self;

    fn sub(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }
}
