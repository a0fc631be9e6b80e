//! kOS's library: the functions, variables and structures that scripts use.
//!
//! `structures` needs no other folder, `computer` and `windows` build on it, and `flight` builds on
//! `computer`. What draws on all of them is in `library` and `readers`.

pub mod computer;
pub mod fast;
pub mod flight;
mod library;
mod macros;
pub mod prelude;
mod readers;
#[doc(hidden)]
pub mod removed;
pub mod structures;
mod trace;
pub mod windows;
