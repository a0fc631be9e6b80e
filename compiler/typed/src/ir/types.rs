//! The types of values, each of which fixes a machine representation.

use kerbo_ir::analysis::Kinds;
use kerbo_runtime::builtins::fast::Word;
use kerbo_runtime::vm::value::Tag;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Type {
    /// Any script value, in its boxed form.
    Value,
    /// A double that may not be finite. Every boxed value that is no number reads as a NaN.
    Float,
    /// A finite double.
    Number,
    /// A 64-bit integer.
    Int,
    Bool,
    /// This and the next five are the addresses of heap cells, without their tags.
    Text,
    List,
    Lexicon,
    Vector,
    Delegate,
    /// Any other structure, or a scope frame.
    Object,
    /// An address inside a cell or on the stack.
    Address,
    /// What a checkpoint gives.
    State,
    Nothing,
}

impl Type {
    /// The tag that boxes a cell of this type.
    pub fn tag(self) -> Option<Tag> {
        Some(match self {
            Self::Text => Tag::Text,
            Self::List => Tag::List,
            Self::Lexicon => Tag::Lexicon,
            Self::Vector => Tag::Vector,
            Self::Delegate => Tag::Delegate,
            Self::Object => Tag::Object,
            _ => return None,
        })
    }

    pub fn of_tag(tag: Tag) -> Self {
        match tag {
            Tag::Immediate => Self::Bool,
            Tag::Text => Self::Text,
            Tag::List => Self::List,
            Tag::Lexicon => Self::Lexicon,
            Tag::Vector => Self::Vector,
            Tag::Delegate => Self::Delegate,
            Tag::Object => Self::Object,
        }
    }

    /// The type that a test for one kind of script value gives.
    pub fn of_kinds(kinds: Kinds) -> Option<Self> {
        Some(match kinds {
            Kinds::NUMBER => Self::Number,
            Kinds::BOOLEAN => Self::Bool,
            Kinds::TEXT => Self::Text,
            Kinds::LIST => Self::List,
            Kinds::LEXICON => Self::Lexicon,
            Kinds::VECTOR => Self::Vector,
            Kinds::DELEGATE => Self::Delegate,
            Kinds::OBJECT => Self::Object,
            _ => return None,
        })
    }

    /// The type of a kernel's parameter or result.
    pub fn of_word(word: Word) -> Self {
        match word {
            Word::Value => Self::Value,
            Word::Float => Self::Float,
            Word::Int => Self::Int,
            Word::Bool => Self::Bool,
            Word::Text => Self::Text,
            Word::List => Self::List,
            Word::Lexicon => Self::Lexicon,
            Word::Vector => Self::Vector,
            Word::Object(_) => Self::Object,
            Word::Address => Self::Address,
            Word::Nothing => Self::Nothing,
        }
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::Float | Self::Number)
    }

    /// Whether a boxed value can be tested for this type. No value is of two such types.
    pub fn is_testable(self) -> bool {
        matches!(self, Self::Number | Self::Bool) || self.tag().is_some()
    }

    /// The narrowest type that can hold script values of both types.
    pub fn common(self, other: Self) -> Self {
        if self.fits(other) {
            other
        } else if other.fits(self) {
            self
        } else {
            Self::Value
        }
    }

    /// Whether a value of this type may stand where `wanted` is needed.
    pub fn fits(self, wanted: Self) -> bool {
        self == wanted || (self == Self::Number && wanted == Self::Float)
    }
}
