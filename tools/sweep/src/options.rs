//! What a sweep varies, asks and writes.

use std::path::PathBuf;

use kerbo_run::Options;

use crate::{Axis, Dispersion, Shard};

#[derive(Clone)]
pub struct SweepOptions {
    /// Values for the parameters that are not swept, in order.
    pub arguments: Vec<String>,
    /// The swept parameters, which make a grid.
    pub axes: Vec<Axis>,
    /// Kerboscript expressions, each of which is worked out at the end of each run.
    pub expressions: Vec<String>,
    pub maximize: Option<String>,
    pub minimize: Option<String>,
    /// A run is a success only if this expression ends true.
    pub require: Option<String>,
    /// The number of runs at each point of the grid, which is at least 1.
    pub samples: u64,
    pub dispersion: Dispersion,
    pub shard: Shard,
    /// `-` is standard output.
    pub csv: Option<PathBuf>,
    /// The options of each run, but its report is the page of the whole sweep.
    pub run: Options,
}
