//! A run that has yet to begin.

use std::io::Write;

use kerbo_cli_common::{conclude, signals};
use kerbo_ir::lower::Probes;
use kerbo_run::value::Value;
use kerbo_run::{Recorded, closing_status, describe_profile};

use crate::{Engine, Entry, Finished, Preparation, Refusal, RunOptions, Status, Warnings};

pub struct Launch {
    pub entry: Entry,
    /// As they were typed.
    pub arguments: Vec<String>,
    pub engine: Engine,
    pub options: RunOptions,
    /// Where the script prints, if not to standard output.
    pub output: Option<Box<dyn Write>>,
    pub warnings: Option<Warnings>,
    /// What the machine's meter counts, unless `--profile` says.
    pub probes: Option<Probes>,
    pub prepare: Option<Preparation>,
}

impl Launch {
    pub fn new(entry: Entry, engine: Engine, options: RunOptions) -> Self {
        Self {
            entry,
            arguments: Vec::new(),
            engine,
            options,
            output: None,
            warnings: None,
            probes: None,
            prepare: None,
        }
    }

    /// Runs the script as a command does: it writes the records that the options ask for, and tells
    /// how that went.
    pub fn run(self) -> Result<Status, Refusal> {
        signals::listen();
        let Recorded {
            mut finished,
            written,
        } = self.current().record().map_err(Refusal::of)?;
        let remarks = [
            closing_status(&mut finished.machine),
            describe_profile(&finished.machine),
        ];
        let status = conclude(finished.error().as_ref(), remarks, None);
        written.map(|()| status).map_err(Refusal::of)
    }

    /// Runs the script with no records, and leaves it to the caller to say how that went.
    pub fn execute(self) -> Result<Finished, Refusal> {
        self.current()
            .execute()
            .map(Finished::of)
            .map_err(Refusal::of)
    }

    fn current(self) -> kerbo_run::Launch {
        kerbo_run::Launch {
            arguments: self
                .arguments
                .iter()
                .map(|text| Value::from_argument(text))
                .collect(),
            output: self.output,
            interrupt: signals::interrupt(),
            linter: self.warnings,
            probes: self.probes,
            prepare: self.prepare,
            ..kerbo_run::Launch::new(
                self.entry.into(),
                self.engine.into(),
                self.options.current(),
            )
        }
    }
}
