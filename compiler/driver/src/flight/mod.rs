//! The flight's side of a run: where it starts, and what is recorded of it.

mod options;
mod progress;
mod records;
mod vessel;

pub use options::FlightArguments;
pub(crate) use progress::{Progress, closing_status};
pub(crate) use records::Records;
pub use vessel::load_vessel;
