//! What can be learnt about typed IR without changing it.

mod cfg;
mod deferral;
mod dominators;
mod loops;
mod verify;

pub use cfg::Cfg;
pub use deferral::{deferred_values, is_cheap};
pub use dominators::Dominators;
pub use loops::{Loop, innermost_loops, preheaders};
pub use verify::verify;
