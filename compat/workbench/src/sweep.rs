//! `kerbo sweep`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use kerbo_cli_common::signals;
use kerbo_driver::{Entry, Refusal, RunOptions, Status, output_file};
use kerbo_run::batch::Batch;
use kerbo_sweep::{Axis, Dispersion, Shard, Sweep, SweepOptions, parse_percentage};

use crate::{Engines, after_error, hiding};

/// Run a script over many parameter values, on all cores
#[derive(Args)]
#[command(allow_negative_numbers = true)]
#[command(mut_args(hiding(["summary", "telemetry", "telemetry_interval", "profile", "read_only"])))]
pub struct Arguments {
    /// The script
    pub file: PathBuf,

    /// Values for the parameters that are not swept, in order
    #[arg(value_name = "ARG")]
    arguments: Vec<String>,

    /// A PARAMETER of the script, with FROM..TO:COUNT or a list such as 1,2,5; several make a grid
    #[arg(short, long = "param", value_name = "NAME=VALUES")]
    parameters: Vec<Axis>,

    /// Add a column: a Kerboscript expression, worked out at the end of each run
    #[arg(
        long = "expr",
        visible_alias = "column",
        value_name = "EXPR",
        allow_hyphen_values = true
    )]
    expressions: Vec<String>,

    /// Name the run in which this expression ends greatest
    #[arg(
        long,
        visible_alias = "best",
        alias = "maximise",
        value_name = "EXPR",
        allow_hyphen_values = true
    )]
    maximize: Option<String>,

    /// Name the run in which this expression ends least
    #[arg(
        long,
        alias = "minimise",
        value_name = "EXPR",
        allow_hyphen_values = true,
        conflicts_with = "maximize"
    )]
    minimize: Option<String>,

    /// Count a run as a success only if this expression ends true
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    require: Option<String>,

    /// Runs at each point of the grid, each with a seed and a dispersion of its own
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    samples: u64,

    #[command(flatten)]
    dispersion: DispersionArguments,

    /// Fly only every Nth run, starting with run K
    #[arg(long, value_name = "K/N", default_value = "1/1")]
    shard: Shard,

    /// Write a row for each run; - is standard output
    #[arg(long, value_name = "FILE", value_parser = output_file)]
    csv: Option<PathBuf>,

    /// How many runs fly at once [default: one for each core]
    #[arg(short, long, visible_alias = "threads", value_name = "N")]
    jobs: Option<NonZeroUsize>,

    #[command(flatten)]
    pub options: RunOptions,
}

#[derive(Args, Clone, Copy)]
struct DispersionArguments {
    /// Vary the thrust of the vessel's engines, with this standard deviation
    #[arg(long = "disperse-thrust", value_name = "PERCENT", value_parser = parse_percentage)]
    thrust: Option<f64>,

    /// Vary the dry mass of the vessel's parts, with this standard deviation
    #[arg(long = "disperse-mass", value_name = "PERCENT", value_parser = parse_percentage)]
    mass: Option<f64>,
}

pub fn run(arguments: &Arguments, entry: Entry, engines: Engines) -> Result<Status, Refusal> {
    let options = SweepOptions {
        arguments: arguments.arguments.clone(),
        axes: arguments.parameters.clone(),
        expressions: arguments.expressions.clone(),
        maximize: arguments.maximize.clone(),
        minimize: arguments.minimize.clone(),
        require: arguments.require.clone(),
        samples: arguments.samples,
        dispersion: Dispersion {
            thrust: arguments.dispersion.thrust,
            mass: arguments.dispersion.mass,
        },
        shard: arguments.shard,
        csv: arguments.csv.clone(),
        run: arguments.options.current(),
    };
    let sweep = Sweep::new(entry.into(), options).map_err(Refusal::of)?;
    signals::listen();
    let batch = Batch {
        engines: &|| engines().into(),
        interrupt: signals::interrupt(),
        jobs: arguments.jobs,
    };
    sweep
        .run(&batch)
        .map_or_else(after_error, |()| Ok(Status::Success))
}
