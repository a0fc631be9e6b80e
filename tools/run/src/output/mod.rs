//! The files that a command writes for its user. None is left half written, and none takes the
//! place of an input.

mod destination;
mod lines;
mod paths;
mod whole;

pub use lines::LineFile;
pub use paths::{output_file, refuse_overlap};
pub use whole::WholeFile;
