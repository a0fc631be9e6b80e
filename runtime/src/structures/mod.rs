//! The library's values that need neither a computer nor a vessel: numbers, text, collections, geometry.

pub mod delegate;
pub mod dump;
pub mod iterator;
pub mod lexicon;
pub mod list;
pub mod math;
pub mod string;
pub mod structure;
pub mod vector;

use crate::library::{Builtin, Class};

pub static FUNCTIONS: &[&[Builtin]] =
    &[iterator::FUNCTIONS, lexicon::FUNCTIONS, list::FUNCTIONS, math::FUNCTIONS, vector::FUNCTIONS];

pub static VARIABLES: &[&[Builtin]] = &[delegate::VARIABLES, math::VARIABLES];

pub static CLASSES: &[&Class] = &[
    &delegate::BUILTIN_DELEGATE,
    &delegate::DELEGATE,
    &delegate::NO_DELEGATE,
    &delegate::USER_DELEGATE,
    &iterator::ITERATOR,
    &lexicon::LEXICON,
    &list::LIST,
    &math::CONSTANT,
    &string::STRING,
    &structure::BOOLEAN,
    &structure::SCALAR,
    &structure::STRUCTURE,
    &vector::VECTOR,
];
