//! `kerbo sweep`: one script, flown for every point of a grid of its parameters.
//!
//! A run depends on its number alone. That is why rows are the same on any number of threads or machines.

mod axis;
mod csv;
mod dispersion;
mod page;
mod parameters;
mod plan;
mod progress;
mod row;
mod shard;
mod standings;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use axis::Axis;
use clap::Args;
use csv::Csv;
use dispersion::Dispersion;
use kerbo_driver::{Entry, Refusal, RunOptions, Status, output_file, refuse_overlap, say, signals};
use page::SweepPage;
use plan::Plan;
use progress::Progress;
use shard::Shard;
use standings::Standings;

use crate::{Engines, hiding, pool, refuse_records, show, unattended};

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
    dispersion: Dispersion,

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

pub fn run(arguments: &Arguments, entry: Entry, engines: Engines) -> Result<Status, Refusal> {
    let plan = Plan::new(arguments, entry)?;
    refuse_records(&plan.options, "sweep")?;
    unattended::rehearse(&plan.entry, &plan.options)?;
    let inputs = plan
        .options
        .flight
        .scenario
        .as_deref()
        .into_iter()
        .chain([Path::new(&plan.entry.script.name)]);
    refuse_overlap([&arguments.csv, &arguments.options.report], inputs)?;
    signals::listen();
    let mut page = arguments
        .options
        .report
        .as_deref()
        .map(SweepPage::claim)
        .transpose()?;
    let mut csv = arguments
        .csv
        .as_deref()
        .map(|path| Csv::create(path, &plan.columns))
        .transpose()?;
    if csv.is_none() {
        show(&plan.columns.brief_header())?;
    }

    let count = arguments.shard.share_of(plan.run_count);
    let (mut standings, mut progress) = (Standings::new(&plan), Progress::new(count));
    let fly = |job| plan.fly(arguments.shard.run_of(job), engines());
    let mut has_rows = false;
    let flown = pool::run_in_order(count, arguments.jobs, fly, |row| {
        let Some(row) = row? else { return Ok(()) };
        has_rows = true;
        match &mut csv {
            Some(csv @ Csv::StandardOutput) => progress.make_room_for(|| csv.write(&row.cells))?,
            Some(csv) => csv.write(&row.cells)?,
            None => progress.make_room_for(|| show(&plan.columns.brief(&row.cells)))?,
        }
        page.iter_mut().for_each(|page| page.add(&row));
        standings.add(row);
        progress.advance();
        Ok(())
    });
    drop(progress);
    if !has_rows && let Err(refusal) = flown {
        if let Some(csv) = &mut csv {
            csv.discard();
        }
        return Err(refusal);
    }

    let closed = csv.as_mut().map_or(Ok(()), Csv::close);
    let reported = page.map_or(Ok(()), |page| page.finish(&plan, &standings));
    let verdict = standings.describe(count);
    let told = flown.and_then(|()| match csv {
        Some(Csv::StandardOutput) => {
            say(&verdict);
            Ok(())
        }
        _ => show(&verdict),
    });
    Refusal::all([told, closed, reported])?;
    Ok(if signals::is_interrupted() {
        Status::Interrupted
    } else {
        Status::Success
    })
}
