//! The collected heap: non-moving, in size classes, with bump allocation through runs of free
//! cells.
//!
//! Allocation never collects; it only asks for a collection at the next safepoint. Library code
//! therefore needs no rooting. What it keeps beyond the current call is reported by [`Trace`].
//!
//! The layouts of cells are known to native code (see [`layout`]). All access to them from Rust is
//! in this folder. A handle has no lifetime: it is valid only while its machine lives, and after a
//! safepoint only if it was on the script's stack or traced.
#![allow(unsafe_code)]

mod allocator;
mod block;
mod cell;
mod collector;
mod delegate;
mod frame;
pub mod keys;
pub mod layout;
mod lexicon;
mod list;
mod object;
mod text;
mod text_buffer;
mod trace;
mod vector;

pub use allocator::{Heap, HeapOptions};
pub use collector::Tracer;
pub use delegate::Delegate;
pub use frame::Frame;
#[doc(hidden)]
pub use kerbo_derive::Trace;
pub use lexicon::{Lexicon, Matching};
pub use list::List;
pub use object::Gc;
pub(crate) use text::copy_units;
pub(crate) use text::to_utf8;
pub use text::{Text, fold_case};
#[doc(hidden)]
pub use trace::Trace;
pub(crate) use trace::holds_no_values;
pub use vector::Vector;
