//! The collected heap: non-moving, in size classes, with bump allocation through runs of free cells.
//!
//! Allocation never collects; it only asks for a collection at the next safepoint. Library code therefore
//! needs no rooting. Its one duty is to report, in `trace`, each value that it keeps beyond the current call.
//!
//! The layouts of cells are known to native code (see [`layout`]). All access to them from Rust is in this
//! folder, behind safe handles.
#![allow(unsafe_code)]

mod allocator;
mod block;
mod cell;
mod collector;
mod delegate;
mod frame;
pub mod layout;
mod lexicon;
mod list;
mod object;
mod text;
mod text_buffer;
mod vector;

pub use allocator::{Heap, HeapOptions};
pub use collector::Tracer;
pub use delegate::Delegate;
pub use frame::Frame;
pub use lexicon::{Lexicon, Matching};
pub use list::List;
pub use object::Gc;
pub(crate) use text::copy_units;
pub use text::{Text, fold_case};
pub use vector::Vector;
