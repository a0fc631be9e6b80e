//! One run of a script, from its options to its exit status.
//!
//! `kerbo run` and every built executable share this crate, which is why they behave alike. It does not depend
//! on Cranelift: the JIT is handed in as a tier, and an executable's code as an image.

mod boot;
mod companions;
mod compiled;
mod entry;
mod flight;
mod image;
mod limits;
mod loader;
mod options;
mod page;
mod profile;
mod report;
mod run;
mod sequel;
mod signals;
mod status;

pub use compiled::Compiled;
pub use entry::{Entry, check_archive, default_archive, read_script};
pub use flight::{FlightArguments, load_catalog, load_vessel};
pub use image::{CarriedFile, Definers, Image};
pub use loader::{Engine, Warnings, compile_error};
pub use options::{RunOptions, output_file};
pub use page::Page;
pub use report::{describe_failure, say};
pub use run::{Finished, Launch, Preparation};
pub use signals::{clear_interruption, is_interrupted};
pub use status::{Outcome, Refusal, Status};
