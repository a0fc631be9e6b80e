//! What can be learnt about IR without changing it.

mod dominators;
mod flow;
mod kinds;
mod likely;
mod liveness;
mod proven;

pub use dominators::Dominators;
pub use flow::FlowGraph;
pub use kinds::Kinds;
pub use likely::{Expectations, Likely, likely_callee};
pub use liveness::live_into;
pub use proven::proven_kinds;
