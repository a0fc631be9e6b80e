//! The first release's API for runs, as wrappers around today's crates.
//! New programs use the `kerbo` library.
#![deprecated(note = "use the `kerbo` library")]
#![allow(deprecated)]

mod compiled;
mod entry;
mod files;
mod finished;
mod image;
mod launch;
mod options;
pub mod signals;
mod status;

pub use compiled::{Compiled, Engine};
pub use entry::{Entry, check_archive, default_archive, read_script};
pub use files::{LineFile, Page, WholeFile, load_catalog, load_vessel, refuse_overlap};
pub use finished::{Finished, describe_failure};
pub use image::{CarriedFile, Image};
pub use kerbo_cli_common::Status;
pub use kerbo_engine::{Definers, Linter as Warnings};
pub use kerbo_run::{Preparation, output_file, say};
pub use launch::Launch;
pub use options::{FlightArguments, RunOptions};
pub use status::{Outcome, Refusal};
