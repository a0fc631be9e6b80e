//! Limits on a script's size and shape.
//!
//! They bound the height of the syntax tree, so every later stage may walk it by recursion.

use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// The longest script, in bytes.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;
/// How deeply brackets, braces and the bodies of statements may nest.
/// Each ELSE IF is one level deeper.
pub const MAX_NESTING: usize = 1000;
/// How many operators, suffixes, calls and indexes an operand may lie under.
pub const MAX_EXPRESSION_LENGTH: usize = 3000;

pub(crate) fn check_source_size(text: &str) -> Result<(), Diagnostic> {
    if text.len() <= MAX_SOURCE_BYTES {
        return Ok(());
    }
    let message = format!(
        "this script is longer than the limit of {} MiB",
        MAX_SOURCE_BYTES >> 20
    );
    Err(Diagnostic::error("limit", Span::default(), message).help("split it into several files"))
}
