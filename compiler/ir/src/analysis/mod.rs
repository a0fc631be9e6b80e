//! What can be learnt about IR without changing it.

mod inference;
mod liveness;

#[doc(hidden)]
pub use inference::TypeInference;
pub use inference::{Likely, TypeInference as Expectations, likely_callee};
#[doc(hidden)]
pub use liveness::Liveness;
pub use liveness::live_into;

pub use crate::ir::{Dominators, FlowGraph, Kinds, proven_kinds};
