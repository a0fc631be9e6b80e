//! Lists, lexicons, queues, stacks, sets and ranges.

pub mod enumerable;
pub mod lexicon;
pub mod list;
pub mod queue;
pub mod range;
#[doc(hidden)]
pub mod read_only;
pub(crate) mod search;
pub mod set;
pub mod stack;
