//! `kerbo sweep`: one script, flown for every point of a grid of its parameters.
//!
//! A run depends on its number alone. That is why rows are the same on any number of threads or
//! machines.

mod axis;
mod csv;
mod dispersion;
mod options;
mod page;
mod parameters;
mod plan;
mod progress;
mod row;
mod shard;
mod tally;

use std::path::{Path, PathBuf};

use kerbo_engine::{EntryScript, Error};
use kerbo_run::batch::{self, Batch};
use kerbo_run::{refuse_overlap, say, show};

pub use self::axis::Axis;
use self::csv::Csv;
pub use self::dispersion::{Dispersion, parse_percentage};
pub use self::options::SweepOptions;
use self::page::SweepPage;
use self::plan::Plan;
use self::progress::Progress;
pub use self::shard::Shard;
use self::tally::Tally;

/// A sweep whose options are sound. Nothing has been flown or written yet.
pub struct Sweep {
    plan: Plan,
    shard: Shard,
    csv: Option<PathBuf>,
    report: Option<PathBuf>,
}

impl Sweep {
    pub fn new(entry: EntryScript, options: SweepOptions) -> Result<Self, Error> {
        let plan = Plan::new(&options, entry)?;
        batch::refuse_records(&plan.options, "sweep")?;
        batch::dry_run(&plan.entry, &plan.options)?;
        let report = options.run.records.report;
        let scenario = plan.options.flight.scenario.as_deref();
        let inputs = scenario
            .into_iter()
            .chain([Path::new(&plan.entry.script.name)]);
        refuse_overlap([&options.csv, &report], inputs)?;
        Ok(Self {
            plan,
            shard: options.shard,
            csv: options.csv,
            report,
        })
    }

    /// Flies the runs, and shows their rows and their tally.
    pub fn run(&self, batch: &Batch) -> Result<(), Error> {
        let plan = &self.plan;
        let mut page = self.report.as_deref().map(SweepPage::claim).transpose()?;
        let mut csv = match &self.csv {
            Some(path) => Some(Csv::create(path, &plan.columns)?),
            None => None,
        };
        if csv.is_none() {
            show(&plan.columns.brief_header())?;
        }

        let count = self.shard.share_of(plan.run_count);
        let mut tally = Tally::new(plan);
        let mut progress = Progress::new(count);
        let fly = |job| plan.fly(self.shard.run_of(job), batch);
        let flown = batch.run_in_order(count, fly, |row| {
            let Some(row) = row? else { return Ok(()) };
            let written = match &mut csv {
                Some(csv @ Csv::StandardOutput) => progress.make_room_for(|| csv.write(&row.cells)),
                Some(csv) => csv.write(&row.cells),
                None => progress.make_room_for(|| show(&plan.columns.brief(&row.cells))),
            };
            if let Some(page) = &mut page {
                page.add(&row);
            }
            tally.add(row);
            progress.advance();
            written
        });
        drop(progress);
        if flown.is_err() && tally.endings.is_empty() {
            // A command that could do nothing leaves the older results as they were.
            if let Some(csv) = &mut csv {
                csv.discard();
            }
            return flown;
        }

        let closed = csv.as_mut().map_or(Ok(()), Csv::close);
        let reported = page.map_or(Ok(()), |page| page.finish(plan, &tally));
        let told = flown.and_then(|()| match csv {
            Some(Csv::StandardOutput) => {
                say(&tally.describe(count));
                Ok(())
            }
            _ => show(&tally.describe(count)),
        });
        Error::all([told, closed, reported])?;
        if batch.is_interrupted() {
            return Err(Error::interrupted());
        }
        Ok(())
    }
}
