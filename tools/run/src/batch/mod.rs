//! Many runs at once, as in a test or a sweep. They share no files, keyboard or screen, and each
//! comes to an end.

mod pool;

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use kerbo_engine::{Engine, EntryScript, Error};
use kerbo_runtime::builtins::computer::terminal::Keyboard;
use kerbo_runtime::vm::machine::{Machine, Script};
use kerbo_runtime::vm::stop;

pub use self::pool::{deep_stack_thread, on_deep_stack};
use crate::{Launch, Options};

/// Ten of Kerbin's days.
const USUAL_MAX_TIME: f64 = 216_000.0;

/// What the runs of one batch share.
#[derive(Clone)]
pub struct Batch<'a> {
    /// Makes the engine of one run, on the thread of that run.
    pub engines: &'a (dyn Fn() -> Engine + Sync),
    /// Once this is set, the runs that are under way stop, and no more begin.
    pub interrupt: Arc<AtomicBool>,
    /// How many runs go at once. The default is one for each core.
    pub jobs: Option<NonZeroUsize>,
}

impl Batch<'_> {
    /// A launch whose output and notes all go to `output`. `prepare` is given its new machine.
    pub fn launch(
        &self,
        entry: EntryScript,
        options: Options,
        output: impl Write + 'static,
        prepare: impl FnOnce(&mut Machine) -> stop::Result<()> + 'static,
    ) -> Launch {
        Launch {
            interrupt: self.interrupt.clone(),
            ..isolated(
                Launch::new(entry, (self.engines)(), options),
                output,
                prepare,
            )
        }
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }
}

/// Finds what is wrong with `options`, such as an unknown vessel, before anything is written.
pub fn dry_run(entry: &EntryScript, options: &Options) -> Result<(), Error> {
    let entry = EntryScript {
        script: Script::new(&entry.script.name, ""),
        ..entry.clone()
    };
    let mut launch = Launch::new(entry, Engine::Interpreter, options.clone());
    launch.options.max_time = Some(0.0);
    isolated(launch, io::sink(), |_| Ok(())).execute().map(drop)
}

/// Refuses the options that record one whole run, which `command` does not make.
pub fn refuse_records(options: &Options, command: &str) -> Result<(), Error> {
    let records = [
        ("--summary", options.records.summary.is_some()),
        ("--telemetry", options.records.telemetry.is_some()),
        ("--report", options.records.report.is_some()),
        ("--checkpoint", options.records.checkpoint.is_some()),
        ("--report-log", options.records.report_log.is_some()),
        ("--profile", options.profile),
    ];
    match records.into_iter().find(|&(_, is_given)| is_given) {
        Some((option, _)) => Err(Error::input(format!(
            "`kerbo {command}` does not take {option}; use `kerbo run`"
        ))),
        None => Ok(()),
    }
}

fn isolated(
    mut launch: Launch,
    output: impl Write + 'static,
    prepare: impl FnOnce(&mut Machine) -> stop::Result<()> + 'static,
) -> Launch {
    launch.options.read_only = true;
    launch.options.max_time.get_or_insert(USUAL_MAX_TIME);
    launch.options.seed.get_or_insert(0);
    launch.output = Some(Box::new(output));
    launch.prepare = Some(Box::new(|machine| {
        machine.computer.terminal.merge_messages_into_output();
        machine.computer.keyboard = Keyboard::with_text("");
        prepare(machine)
    }));
    launch
}
