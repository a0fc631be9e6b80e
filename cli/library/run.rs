//! The setting up of one run.

use std::io::Write;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use kerbo_run::value::{from_heap, to_heap};
use kerbo_run::{Launch, Notes};
use kerbo_runtime::builtins::computer::terminal::Keyboard;
use kerbo_runtime::vm::machine::{HostFunction, Machine};
use kerbo_runtime::vm::stop::{self, Stop};

use crate::capture::Capture;
use crate::{Error, Finished, Options, Program, Value, guard};

/// What a host function returns. An error fails the script at the call.
pub type HostResult = Result<Value, Box<dyn std::error::Error>>;

/// One run of a [`Program`] that has yet to begin.
///
/// By default the script has no arguments and no input, and its output and notes are captured.
#[must_use = "a run does nothing until it is executed"]
pub struct Run {
    program: Program,
    options: Options,
    arguments: Vec<Value>,
    functions: Vec<(String, HostFunction)>,
    capture: Capture,
    /// For each of these three, `None` is the standard stream.
    input: Option<String>,
    output: Option<Box<dyn Write>>,
    notes: Option<Notes>,
    interrupt: Arc<AtomicBool>,
}

impl Program {
    /// Begins to set up a run, in a world of its own.
    pub fn run(&self) -> Run {
        let capture = Capture::default();
        let notes = capture.clone();
        Run {
            program: self.clone(),
            options: Options::default(),
            arguments: Vec::new(),
            functions: Vec::new(),
            input: Some(String::new()),
            output: Some(Box::new(capture.clone())),
            notes: Some(Rc::new(move |note| notes.add_note(note))),
            capture,
            interrupt: Arc::default(),
        }
    }
}

impl Run {
    /// Sets the limits, the vessel, the records and the other options.
    pub fn options(mut self, options: Options) -> Self {
        self.options = options;
        self
    }

    /// Adds the argument for the script's next PARAMETER.
    pub fn argument(mut self, value: impl Into<Value>) -> Self {
        self.arguments.push(value.into());
        self
    }

    /// Lets scripts call `body` as `name(…)`, in any letter case. A built-in's name is refused.
    ///
    /// It is given copies of the arguments. Only the main processor has it.
    pub fn function(
        mut self,
        name: impl Into<String>,
        mut body: impl FnMut(&[Value]) -> HostResult + 'static,
    ) -> Self {
        let name = name.into();
        let title = name.to_uppercase();
        let function: HostFunction = Box::new(move |machine, arguments| {
            let copies = arguments
                .iter()
                .map(|&argument| from_heap(machine, argument));
            let result = body(&copies.collect::<stop::Result<Vec<_>>>()?)
                .map_err(|error| Stop::error(format!("{title} failed: {error}")))?;
            to_heap(machine, &result)
        });
        self.functions.push((name, function));
        self
    }

    /// Supplies all the keys that `TERMINAL:INPUT` will give.
    pub fn input(mut self, keys: impl Into<String>) -> Self {
        self.input = Some(keys.into());
        self
    }

    /// Sends what the script prints to `writer`, rather than capturing it.
    pub fn output(mut self, writer: impl Write + 'static) -> Self {
        self.output = Some(Box::new(writer));
        self
    }

    /// Gives each note, warning and HUDTEXT to `receive`, rather than capturing it.
    pub fn notes(mut self, receive: impl Fn(&str) + 'static) -> Self {
        self.notes = Some(Rc::new(receive));
        self
    }

    /// Connects the run to the process's input, output and error streams, as the command does.
    /// On a terminal the script then has a live screen, and a long flight tells its progress.
    pub fn standard_streams(mut self) -> Self {
        self.input = None;
        self.output = None;
        self.notes = None;
        self
    }

    /// Has the run stop soon after any thread sets `flag`.
    pub fn interrupt_on(mut self, flag: Arc<AtomicBool>) -> Self {
        self.interrupt = flag;
        self
    }

    /// Runs the script on this thread, until it ends or fails.
    ///
    /// This fails only if the run cannot begin, as with an unknown vessel. The script's own error
    /// is [`Finished::error`], beside the output and the state that led to it.
    pub fn execute(mut self) -> Result<Finished, Error> {
        check_ranges(&self.options)?;
        let source = &self.program.source;
        self.options.clobber_builtins |= source.clobber_builtins;
        let prepare = move |machine: &mut Machine| {
            if let Some(keys) = self.input {
                machine.computer.keyboard = Keyboard::with_text(&keys);
            }
            for (name, function) in self.functions {
                machine.define_function(&name, function)?;
            }
            Ok(())
        };
        let launch = Launch {
            arguments: self.arguments,
            output: self.output,
            notes: self.notes,
            interrupt: self.interrupt,
            linter: Some(kerbo_lint::game_would_fail),
            prepare: Some(Box::new(prepare)),
            ..Launch::new(
                source.entry.clone(),
                self.program.start_engine(),
                self.options,
            )
        };
        guard::catch_panic(|| Ok(Finished::new(launch.record()?, self.capture)))
    }
}

fn check_ranges(options: &Options) -> Result<(), Error> {
    let is_duration = |seconds: f64| seconds.is_finite() && seconds >= 0.0;
    let mistake = if options.ipu.is_some_and(|ipu| !(50..=2000).contains(&ipu)) {
        "`ipu` must be from 50 to 2000"
    } else if options.max_memory.is_some_and(|bytes| bytes < 1 << 20) {
        "`max_memory` must be at least 1 MiB"
    } else if !options.max_time.is_none_or(is_duration) {
        "`max_time` must be a number of seconds, zero or more"
    } else if !options.records.telemetry_interval.is_none_or(is_duration) {
        "`telemetry_interval` must be a number of seconds, zero or more"
    } else {
        return Ok(());
    };
    Err(Error::input(mistake))
}
