//! The files that a flight is recorded in: its telemetry and its summary.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use kerbo_engine::Error;
use kerbo_runtime::builtins::flight::record::Sample;
use kerbo_runtime::vm::heap::Trace;
use kerbo_runtime::vm::machine::{Machine, NEVER, Watcher};
use kerbo_runtime::vm::stop;
use serde::Serialize;

use crate::{LineFile, Outcome, RecordOptions, WholeFile};

pub(crate) struct Tables {
    summary: Option<WholeFile>,
    telemetry: Option<Rc<Telemetry>>,
}

#[derive(Serialize)]
struct Summary {
    outcome: &'static str,
    opcodes: i64,
    #[serde(flatten)]
    sample: Sample,
    touchdown_speed: Option<f64>,
}

impl Tables {
    /// Claims the files at once, so that a bad path is found before the flight rather than after
    /// it.
    pub fn open(options: &RecordOptions) -> Result<Self, Error> {
        let telemetry = |path| {
            let mut output = LineFile::create(path)?;
            output.line(&Sample::COLUMNS.join(","));
            let interval = options.telemetry_interval.unwrap_or(1.0);
            Ok(Rc::new(Telemetry {
                output: RefCell::new(output),
                interval,
                last_row: Cell::new(None),
            }))
        };
        Ok(Self {
            summary: options
                .summary
                .as_deref()
                .map(WholeFile::claim)
                .transpose()?,
            telemetry: options.telemetry.as_deref().map(telemetry).transpose()?,
        })
    }

    pub fn begin(&self, machine: &mut Machine) {
        if let Some(telemetry) = &self.telemetry {
            telemetry.write_row(machine);
            machine.add_watcher(telemetry.clone());
        }
    }

    pub fn finish(self, machine: &mut Machine, outcome: Outcome) -> Result<(), Error> {
        let telemetry = self.telemetry.map_or(Ok(()), |telemetry| {
            telemetry.write_row(machine);
            telemetry.output.borrow_mut().close()
        });
        let opcodes = machine.clock.opcodes();
        let (Some(file), Ok(scene)) = (self.summary, machine.scene()) else {
            return telemetry;
        };
        let sample = Sample::of(&scene);
        let touchdown_speed = scene.ship().touchdown_speed();
        let summary = Summary {
            outcome: outcome.name(),
            opcodes,
            sample,
            touchdown_speed,
        };
        Error::all([
            telemetry,
            file.write(serde_json::to_string_pretty(&summary).unwrap_or_default() + "\n"),
        ])
    }
}

/// A row at the start, one with the first tick of each interval, and one at the end.
#[derive(Trace)]
struct Telemetry {
    #[trace(unsafe_ignore)]
    output: RefCell<LineFile>,
    interval: f64,
    /// The time of the last row, in seconds since the start.
    #[trace(unsafe_ignore)]
    last_row: Cell<Option<f64>>,
}

impl Telemetry {
    fn write_row(&self, machine: &mut Machine) {
        let Ok(scene) = machine.scene() else { return };
        if self.last_row.replace(Some(scene.elapsed())) != Some(scene.elapsed()) {
            self.output
                .borrow_mut()
                .line(&Sample::of(&scene).cells().join(","));
        }
    }

    /// The seconds until the next row is due.
    fn wait(&self, elapsed: f64) -> f64 {
        let intervals = (self.last_row.get().unwrap_or(0.0) / self.interval + 1e-9).floor();
        if self.interval > 0.0 {
            (intervals + 1.0) * self.interval - elapsed
        } else {
            0.0
        }
    }
}

impl Watcher for Telemetry {
    fn look(&self, machine: &mut Machine) -> stop::Result<u64> {
        let elapsed = machine.scene()?.elapsed();
        if self.wait(elapsed) < 1e-6 {
            self.write_row(machine);
        }
        let has_failed = self.output.borrow().has_failed();
        Ok(if has_failed {
            NEVER
        } else {
            machine
                .clock
                .ticks_until(machine.clock.time() + self.wait(elapsed))
        })
    }
}
