//! The flight's side of a run: where it starts, and what is recorded of it.

mod game;
mod options;
mod progress;
mod records;
mod scenario;
mod text_file;
mod vessel;

pub use game::load_catalog;
pub use options::FlightArguments;
pub(crate) use progress::{Progress, closing_status};
pub(crate) use records::Records;
pub use vessel::load_vessel;
