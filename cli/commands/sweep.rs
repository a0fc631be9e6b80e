//! `kerbo sweep`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use kerbo_cli_common::{RunArguments, Status, signals};
use kerbo_cranelift::Build;
use kerbo_engine::{BuildOptions, CompiledImage, Engine, EntryScript, Error};
use kerbo_run::batch::Batch;
use kerbo_run::{output_file, say};
use kerbo_sweep::{Axis, Dispersion, Shard, Sweep, SweepOptions, parse_percentage};

use super::hiding;

/// Run a script over many parameter values, on all cores
#[derive(Args)]
#[command(allow_negative_numbers = true)]
#[command(mut_args(hiding(["summary", "telemetry", "telemetry_interval", "profile", "read_only"])))]
pub struct Arguments {
    /// The script
    file: PathBuf,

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
    run: RunArguments,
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

pub fn run(arguments: Arguments) -> Result<Status, Error> {
    let entry = EntryScript::open(&arguments.file, arguments.run.archive.as_deref())?;
    let compiled = Arc::new(compile(&entry, arguments.run.clobber_builtins)?);
    let options = SweepOptions {
        arguments: arguments.arguments,
        axes: arguments.parameters,
        expressions: arguments.expressions,
        maximize: arguments.maximize,
        minimize: arguments.minimize,
        require: arguments.require,
        samples: arguments.samples,
        dispersion: Dispersion {
            thrust: arguments.dispersion.thrust,
            mass: arguments.dispersion.mass,
        },
        shard: arguments.shard,
        csv: arguments.csv,
        run: arguments.run.options(),
    };
    let sweep = Sweep::new(entry, options)?;
    signals::listen();
    sweep.run(&Batch {
        engines: &|| Engine::Compiled(compiled.clone()),
        interrupt: signals::interrupt(),
        jobs: arguments.jobs,
    })?;
    Ok(Status::Success)
}

/// Compiles once, for all runs.
fn compile(entry: &EntryScript, clobber_builtins: bool) -> Result<CompiledImage, Error> {
    let options = BuildOptions {
        clobber_builtins,
        linter: Some(kerbo_lint::game_would_fail),
    };
    let build = Build::new(entry, options)?;
    for warning in &build.warnings {
        say(warning);
    }
    build.in_memory()
}
