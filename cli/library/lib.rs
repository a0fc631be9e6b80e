//! Check, compile, run and fly Kerboscript, the autopilot language of kOS.
//!
//! ```
//! use kerbo::{Engine, Program, Source, Value};
//!
//! let source = Source::text("main.ks", "parameter n. set total to double(n). print total.");
//! let program = Program::new(source, Engine::Jit)?;
//! let finished = program
//!     .run()
//!     .argument(21)
//!     .function("double", |arguments| match arguments {
//!         [Value::Number(number)] => Ok(Value::Number(2.0 * number)),
//!         _ => Err("it takes one number".into()),
//!     })
//!     .execute()?;
//! assert_eq!(finished.error(), None);
//! assert_eq!(finished.output(), "42\n");
//! # Ok::<(), kerbo::Error>(())
//! ```
//!
//! A [`Source`] is a script with its archive. [`check`] finds its mistakes, [`build`] compiles it
//! to a file, and a [`Program`] runs it any number of times, on any threads.
//!
//! The library installs no signal handler, and uses the standard streams only if
//! [`Run::standard_streams`] asks. A panic in a built-in or a host function fails only its own run.
//!
//! This is kerbo's one stable API. Its other crates, and whatever is hidden here, may change.
#![deny(missing_docs)]
#![forbid(unsafe_code)]

/// The examples of the manual's page are tests.
#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct Manual;

mod build;
mod capture;
mod check;
mod finished;
mod guard;
mod link;
mod program;
mod run;
mod source;

pub use build::{Artifact, Emit, Target, build};
pub use check::check;
pub use finished::{Finished, FlightState};
pub use kerbo_engine::error::{Diagnostic, Location, StackFrame};
pub use kerbo_engine::{Error, ErrorKind, Fallback};
pub use kerbo_run::value::Value;
pub use kerbo_run::{Options, Outcome, RecordOptions};
pub use kerbo_scenario::{FlightOptions, Start, TerrainKind, UnknownParts};
pub use link::{Linker, Runtime, link};
pub use program::{Engine, Program};
pub use run::{HostResult, Run};
pub use source::Source;
