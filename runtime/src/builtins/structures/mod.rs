//! The library's values that need neither a computer nor a vessel: numbers, text, collections,
//! geometry.

pub mod collections;
pub mod colour;
pub mod delegate;
pub mod direction;
pub mod iterator;
pub mod math;
pub mod pid;
pub mod serial;
pub mod string;
pub mod structure;
pub mod time;
pub mod vector;

use collections::{enumerable, queue, range, set, stack};
pub use collections::{lexicon, list};
pub use serial::dump;

use crate::vm::tables::{Builtin, Class};

pub static FUNCTIONS: &[&[Builtin]] = &[
    math::FUNCTIONS,
    string::FUNCTIONS,
    list::FUNCTIONS,
    lexicon::FUNCTIONS,
    queue::FUNCTIONS,
    stack::FUNCTIONS,
    set::FUNCTIONS,
    range::FUNCTIONS,
    iterator::FUNCTIONS,
    vector::FUNCTIONS,
    direction::FUNCTIONS,
    time::FUNCTIONS,
    pid::FUNCTIONS,
    colour::FUNCTIONS,
];

pub static VARIABLES: &[&[Builtin]] = &[
    math::VARIABLES,
    delegate::VARIABLES,
    time::VARIABLES,
    colour::VARIABLES,
];

pub static CLASSES: &[&Class] = &[
    &structure::STRUCTURE,
    &structure::SCALAR,
    &structure::BOOLEAN,
    &math::CONSTANT,
    &string::STRING,
    &enumerable::ENUMERABLE,
    &enumerable::COLLECTION,
    &list::LIST,
    &lexicon::LEXICON,
    &queue::QUEUE,
    &stack::STACK,
    &set::UNIQUE_SET,
    &range::RANGE,
    &iterator::ITERATOR,
    &delegate::DELEGATE,
    &delegate::USER_DELEGATE,
    &delegate::BUILTIN_DELEGATE,
    &delegate::NO_DELEGATE,
    &vector::VECTOR,
    &direction::DIRECTION,
    &time::TIME_BASE,
    &time::TIME_STAMP,
    &time::TIME_SPAN,
    &pid::PID_LOOP,
    &colour::RGBA,
    &colour::HSVA,
];
