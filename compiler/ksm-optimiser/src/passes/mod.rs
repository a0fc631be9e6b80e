//! The passes. One that returns a Boolean tells whether it has changed anything.

mod dead_code;
mod fold;
mod inline;
mod jumps;
mod loops;
mod peephole;
mod privatise;
mod propagate;
mod reuse;
mod scopes;
mod stack;
mod triggers;

pub use dead_code::{remove_dead_code, remove_unused_functions};
pub use fold::fold_named_constants;
pub use inline::{Inlining, inline, keeps_its_functions};
pub use jumps::thread_jumps;
pub use loops::rotate_loops;
pub use peephole::peephole;
pub use privatise::privatise;
pub use propagate::propagate;
pub use reuse::reuse_values;
pub use scopes::{number_scopes_alike, remove_scopes};
pub use stack::{keep_on_stack, leave_results, remove_evals};
pub use triggers::simplify_triggers;
