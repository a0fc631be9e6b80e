//! What is recorded of a run and told about it, besides its page of plots.

mod profile;
mod progress;
mod tables;

pub use profile::describe_profile;
pub(crate) use progress::Progress;
pub use progress::closing_status;
pub(crate) use tables::Tables;
