//! How a kernel's parameters and result pass in registers.
#![allow(unsafe_code)]

use super::KnownClass;
use crate::builtins::structures::collections::queue::Queue;
use crate::builtins::structures::collections::set::UniqueSet;
use crate::builtins::structures::collections::stack::Stack;
use crate::builtins::structures::direction::Direction;
use crate::builtins::structures::iterator::Iterator;
use crate::builtins::structures::pid::PidLoop;
use crate::vm::heap::{Gc, Lexicon, List, Text, Vector};
use crate::vm::value::{Tag, Value};

/// A heap cell passes as its address, with no tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Value,
    Float,
    Int,
    Bool,
    Text,
    List,
    Lexicon,
    Vector,
    Object(KnownClass),
    Address,
    Nothing,
}

/// An address inside a cell. Null stands for none.
#[derive(Clone, Copy)]
pub(super) struct Address(pub usize);

pub(super) trait Parameter {
    const WORD: Word;
    type Raw;

    /// # Safety
    /// `raw` must be what [`Self::WORD`] says.
    unsafe fn from_raw(raw: Self::Raw) -> Self;
}

pub(super) trait Returned {
    const WORD: Word;
    const MAY_DECLINE: bool = false;
    type Raw;

    fn into_raw(self) -> Self::Raw;
}

macro_rules! as_they_are {
    ($($type:ty => $word:ident),*) => {$(
        impl Parameter for $type {
            const WORD: Word = Word::$word;
            type Raw = Self;

            #[inline]
            unsafe fn from_raw(raw: Self) -> Self {
                raw
            }
        }

        impl Returned for $type {
            const WORD: Word = Word::$word;
            type Raw = Self;

            #[inline]
            fn into_raw(self) -> Self {
                self
            }
        }
    )*};
}

as_they_are!(Value => Value, f64 => Float, i64 => Int, bool => Bool, () => Nothing);

macro_rules! cells {
    ($($type:ty: $word:expr, $tag:ident, $convert:ident;)*) => {$(
        impl Parameter for $type {
            const WORD: Word = $word;
            type Raw = u64;

            #[inline]
            unsafe fn from_raw(address: u64) -> Self {
                // SAFETY: the caller's promise, and an address has no bits where the tag goes.
                unsafe {
                    std::hint::assert_unchecked(address <= Value::ADDRESS_MASK);
                    Value::from_bits(address | Tag::$tag.bits()).$convert().unwrap_unchecked()
                }
            }
        }

        impl Returned for $type {
            const WORD: Word = $word;
            type Raw = u64;

            #[inline]
            fn into_raw(self) -> u64 {
                Value::from(self).bits() & Value::ADDRESS_MASK
            }
        }

        impl Returned for Option<$type> {
            const WORD: Word = $word;
            const MAY_DECLINE: bool = true;
            type Raw = u64;

            #[inline]
            fn into_raw(self) -> u64 {
                self.map_or(0, Returned::into_raw)
            }
        }
    )*};
}

cells! {
    Text: Word::Text, Text, as_text;
    List: Word::List, List, as_list;
    Lexicon: Word::Lexicon, Lexicon, as_lexicon;
    Vector: Word::Vector, Vector, as_vector;
    Gc<Queue>: Word::Object(KnownClass::Queue), Object, downcast;
    Gc<Stack>: Word::Object(KnownClass::Stack), Object, downcast;
    Gc<UniqueSet>: Word::Object(KnownClass::UniqueSet), Object, downcast;
    Gc<Iterator>: Word::Object(KnownClass::Iterator), Object, downcast;
    Gc<Direction>: Word::Object(KnownClass::Direction), Object, downcast;
    Gc<PidLoop>: Word::Object(KnownClass::PidLoop), Object, downcast;
}

impl Returned for Option<Value> {
    const WORD: Word = Word::Value;
    const MAY_DECLINE: bool = true;
    type Raw = Value;

    #[inline]
    fn into_raw(self) -> Value {
        self.unwrap_or(Value::ABSENT)
    }
}

impl Returned for Address {
    const WORD: Word = Word::Address;
    type Raw = usize;

    #[inline]
    fn into_raw(self) -> usize {
        self.0
    }
}
