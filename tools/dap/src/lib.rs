//! The debug adapter: `kerbo dap`. It is internal to kerbo.
//!
//! The script runs on the interpreter, with a probe at each statement. Probes are counted, and a
//! run repeats exactly, so their count names a moment of the flight. That gives two things with no
//! snapshot of the world:
//!
//! - Stepping back flies again from the start, to an earlier count.
//! - An expression may change anything. The flight is then flown again to where it stood before it
//!   goes on, so a debugged flight is always the same as an ordinary one.

mod breakpoints;
mod client;
mod effects;
mod evaluate;
mod plan;
mod session;
mod sources;
mod threads;
mod variables;

pub use plan::{Host, Plan};
pub use session::serve;
