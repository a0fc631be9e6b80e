//! The options of a run. The `kerbo` library exports them.

use std::path::PathBuf;

use kerbo_engine::Fallback;
use kerbo_runtime::vm::heap::HeapOptions;
use kerbo_scenario::FlightOptions;

/// How a script is run. Start from the default, and set the fields that you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Keeps the script's writes to the archive in memory.
    pub read_only: bool,
    /// Instructions per tick, from 50 to 2,000. The default is 200.
    pub ipu: Option<u32>,
    /// Lets scripts use the names of built-ins, as `CONFIG:CLOBBERBUILTINS` does.
    #[doc(hidden)]
    pub clobber_builtins: bool,
    /// The seed of unseeded `RANDOM()`. The default differs from run to run.
    pub seed: Option<i64>,
    /// The game seconds after which the run fails with a limit.
    pub max_time: Option<f64>,
    /// The most bytes for the script's values, at least 1 MiB. The default is 2 GiB.
    pub max_memory: Option<usize>,
    /// A Kerboscript expression that ends the run when it is true.
    /// The flight then goes on after the program has ended.
    pub until: Option<String>,
    /// Copies the script to volume 1 as its boot file and runs it there, again after each REBOOT.
    pub boot: bool,
    /// Measures where the script spends kOS opcodes.
    pub profile: bool,
    /// What a program that was compiled ahead of time does with a script that it lacks.
    pub fallback: Fallback,
    /// What flies, and from where.
    pub flight: FlightOptions,
    /// Makes links depend on range and line of sight, as kOS's CommNet setting does.
    #[doc(hidden)]
    pub commnet: bool,
    /// The files that the flight is recorded in.
    pub records: RecordOptions,
    /// Collects garbage as often as possible, to find faults in kerbo.
    #[doc(hidden)]
    pub gc_stress: bool,
}

/// The files that a flight is recorded in.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RecordOptions {
    /// The final state as JSON, which is written however the run ends.
    pub summary: Option<PathBuf>,
    /// The flight as a CSV table.
    pub telemetry: Option<PathBuf>,
    /// The game seconds between the rows of the telemetry. The default is 1.
    pub telemetry_interval: Option<f64>,
    /// The flight as an HTML page of plots.
    pub report: Option<PathBuf>,
    /// A log from the game, as a CSV table, that the page lays over the flight.
    pub report_log: Option<PathBuf>,
    /// The world and the volumes as the run leaves them, for [`FlightOptions::load`].
    pub checkpoint: Option<PathBuf>,
}

impl Options {
    pub(crate) fn heap(&self) -> HeapOptions {
        HeapOptions {
            limit: self.max_memory.unwrap_or(HeapOptions::default().limit),
            stress: self.gc_stress,
        }
    }
}
