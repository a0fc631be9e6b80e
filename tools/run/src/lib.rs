//! One run of a script: its options, its processors, its records and how it ended.
//!
//! The `kerbo` library, the other tools and every built executable stand on [`Launch`], which is
//! why a script flies alike in all of them. It is internal to kerbo.

pub mod batch;
mod causes;
mod console;
mod finished;
mod launch;
mod options;
mod outcome;
mod output;
mod page;
mod records;
mod task;
pub mod value;

pub use console::{counted, say, show};
pub use finished::Finished;
pub use launch::{Debugger, Inspected, Launch, Notes, Preparation, Recorded};
pub use options::{Options, RecordOptions};
pub use outcome::{Outcome, outcome_of};
pub use output::{LineFile, WholeFile, output_file, refuse_overlap};
pub use page::Page;
pub use records::{closing_status, describe_profile};
