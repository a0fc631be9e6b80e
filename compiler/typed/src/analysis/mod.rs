//! What can be learnt about typed IR without changing it.

mod cfg;
mod dominators;
mod loops;
mod verify;

pub use cfg::Cfg;
pub use dominators::Dominators;
pub use loops::{Loop, innermost_loops};
pub use verify::verify;
