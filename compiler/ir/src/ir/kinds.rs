//! Sets of the kinds that a value can have.

use bitflags::bitflags;
use kerbo_runtime::builtins::structures::{delegate, lexicon, list, string, structure, vector};
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::tables::{Class, Type};
use kerbo_runtime::vm::value::Value;

bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Kinds: u16 {
        const NUMBER = 1;
        const BOOLEAN = 1 << 1;
        const TEXT = 1 << 2;
        const LIST = 1 << 3;
        const LEXICON = 1 << 4;
        const VECTOR = 1 << 5;
        const DELEGATE = 1 << 6;
        /// Any other structure.
        const OBJECT = 1 << 7;
        /// A frame, a counter, or the marker of an unlocked name.
        const INTERNAL = 1 << 8;
        const ABSENT = 1 << 9;
    }
}

/// The kinds whose values all have one class.
static PLAIN_CLASSES: [(Kinds, &Class); 6] = [
    (Kinds::NUMBER, &structure::SCALAR),
    (Kinds::BOOLEAN, &structure::BOOLEAN),
    (Kinds::TEXT, &string::STRING),
    (Kinds::LIST, &list::LIST),
    (Kinds::LEXICON, &lexicon::LEXICON),
    (Kinds::VECTOR, &vector::VECTOR),
];

impl Kinds {
    pub const NONE: Self = Self::empty();
    pub const ANY: Self = Self::all();
    /// Whatever a script can hold.
    pub const VISIBLE: Self = Self::ANY
        .difference(Self::INTERNAL)
        .difference(Self::ABSENT);

    pub fn is_within(self, others: Self) -> bool {
        others.contains(self)
    }

    pub fn is_mixed(self) -> bool {
        self.bits().count_ones() > 1
    }

    pub fn overlaps(self, others: Self) -> bool {
        self.intersects(others)
    }

    /// The class of every value of this one kind. Delegates and objects have several.
    #[doc(hidden)]
    pub fn plain_class(self) -> Option<&'static Class> {
        PLAIN_CLASSES
            .iter()
            .find(|&&(kind, _)| kind == self)
            .map(|&(_, class)| class)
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
        match PLAIN_CLASSES.iter().find(|&&(_, plain)| plain == class) {
            Some(&(kind, _)) => kind,
            None if *class == delegate::DELEGATE => Self::DELEGATE,
            None => Self::OBJECT,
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
