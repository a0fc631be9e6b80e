//! The world that a run starts in: parts, vessels, places and scenario files.
//!
//! It is internal to kerbo. Other programs use the `kerbo` library.

mod file;
mod options;
mod parts;
mod start;
mod text_file;
mod vessel;

pub use file::Scenario;
pub use options::{FlightOptions, build_world};
pub use parts::load_catalog;
pub use start::{FARTHEST, Start, body};
pub use vessel::load_vessel;

/// Takes each warning, as a whole message.
pub type Warn<'a> = &'a dyn Fn(&str);
