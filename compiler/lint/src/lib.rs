//! Warnings: mistakes that kOS would compile, found before launch.
//!
//! `check` is the way in. `archive` gathers what all the scripts define, run and mention, and each
//! file of `rules/` then looks for one kind of mistake in one script. A rule speaks only when it is
//! sure: whatever is computed at run time, or hidden by a syntax error, counts as sound. Errors are
//! found by the parser and `kerbo_sema`, which also says what each name means.

mod archive;
mod builtins;
#[doc(hidden)]
pub mod check;
pub mod code;
mod compat;
mod encoding;
mod rules;
mod script;
mod silence;
mod types;

pub use check::game_would_fail;
pub use compat::{Archive, Content, Source, remove_silenced};
pub use encoding::misread_in_game;
