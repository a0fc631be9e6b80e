//! What the passes need to know of one routine.

mod jumps;
mod stack;
mod uses;

pub use jumps::Jumps;
pub use stack::{StackUse, stack_uses};
pub use uses::{Uses, uses_of_privates};

/// No pass looks further ahead or back than this, which keeps its cost linear.
pub const FURTHEST: usize = 400;
