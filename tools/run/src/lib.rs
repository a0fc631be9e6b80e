//! One run of a script, from its options to its exit status.
//!
//! `kerbo run` and every built executable share this crate, which is why they behave alike. It does not depend
//! on Cranelift: the JIT is handed in as a tier, and an executable's code as an image.

mod boot;
mod companions;
mod compiled;
mod entry;
mod finished;
mod flight;
mod limits;
mod options;
mod output;
mod page;
mod profile;
mod program;
mod report;
mod run;
pub mod signals;
mod status;

pub use compiled::{Compiled, Engine};
pub use entry::{Entry, check_archive, default_archive, read_script};
pub use finished::Finished;
pub use flight::{FlightArguments, load_catalog, load_vessel};
pub use kerbo_engine::{CarriedFile, Definers, Image, Linter as Warnings};
pub use options::RunOptions;
pub use output::{LineFile, WholeFile, output_file, refuse_overlap};
pub use page::Page;
pub use report::{describe_failure, say};
pub use run::{Launch, Preparation};
pub use status::{Outcome, Refusal, Status};
