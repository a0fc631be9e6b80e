//! Sets up a machine, and runs the entry script on it.

mod boot;
mod debugging;
mod processors;
mod program;
mod watchers;
mod world;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use kerbo_engine::error::{check_expression, from_stop, values_in};
use kerbo_engine::{Engine, EntryScript, Error, Linter, LoaderOptions, ScriptLoader};
use kerbo_ir::lower::Probes;
use kerbo_physics::World;
use kerbo_runtime::builtins::computer::ComputerOptions;
use kerbo_runtime::builtins::flight::FlightOptions;
use kerbo_runtime::vm::machine::{self, Machine, Script, Settings};
use kerbo_runtime::vm::stop;
use kerbo_scenario::{KosSettings, Log};

use self::debugging::Hook;
pub use self::debugging::{Debugger, Inspected};
use self::processors::Processors;
use self::program::MainProgram;
use self::watchers::{OutputFlusher, TimeLimit};
use crate::page::FlightPage;
use crate::records::{Progress, Tables};
use crate::value::Value;
use crate::{Finished, Options, WholeFile, causes, refuse_overlap, say};

/// A run that has yet to begin.
pub struct Launch {
    pub entry: EntryScript,
    pub arguments: Vec<Value>,
    pub engine: Engine,
    pub options: Options,
    /// Where the script prints, if not to standard output.
    pub output: Option<Box<dyn Write>>,
    /// Where notes and warnings go, if not to standard error.
    pub notes: Option<Notes>,
    /// The run stops soon after any thread sets this.
    pub interrupt: Arc<AtomicBool>,
    pub linter: Option<Linter>,
    /// What the machine's meter counts, unless the options ask for a profile.
    pub probes: Option<Probes>,
    pub prepare: Option<Preparation>,
    /// It needs an engine that only interprets.
    pub debugger: Option<Rc<dyn Debugger>>,
}

/// Takes each note or warning, as a whole message.
pub type Notes = Rc<dyn Fn(&str)>;

/// Is given the new machine before the scenario begins and any script is loaded.
pub type Preparation = Box<dyn FnOnce(&mut Machine) -> stop::Result<()>>;

/// A run that has ended, and whether its records could be written.
pub struct Recorded {
    pub finished: Finished,
    pub written: Result<(), Error>,
}

impl Launch {
    pub fn new(entry: EntryScript, engine: Engine, options: Options) -> Self {
        Self {
            entry,
            arguments: Vec::new(),
            engine,
            options,
            output: None,
            notes: None,
            interrupt: Arc::default(),
            linter: None,
            probes: None,
            prepare: None,
            debugger: None,
        }
    }

    /// Runs the script, and writes the records that the options ask for.
    /// If the notes go to standard error, a long flight also tells its progress there.
    pub fn record(self) -> Result<Recorded, Error> {
        let records = self.options.records.clone();
        let title = self.entry.script.name.clone();
        let shows_progress = self.notes.is_none();
        let flight = &self.options.flight;
        let inputs = [&flight.scenario, &flight.load, &records.report_log];
        refuse_overlap(
            [
                &records.summary,
                &records.telemetry,
                &records.report,
                &records.checkpoint,
            ],
            inputs
                .into_iter()
                .flatten()
                .map(PathBuf::as_path)
                .chain([Path::new(&title)]),
        )?;
        let warn = self.notes.as_deref().unwrap_or(&say);
        let log = records
            .report_log
            .as_deref()
            .map(|path| Log::read(path, warn))
            .transpose()?;

        let mut ready = self.set_up()?;
        let page = match &records.report {
            Some(path) => Some(FlightPage::begin(path, &title, log, &mut ready.machine)?),
            None => None,
        };
        let checkpoint = records
            .checkpoint
            .as_deref()
            .map(WholeFile::claim)
            .transpose()?;
        let tables = Tables::open(&records)?;
        tables.begin(&mut ready.machine);
        if shows_progress {
            ready.machine.add_watcher(Rc::new(Progress::default()));
        }

        let mut finished = ready.run()?;
        let outcome = finished.outcome();
        let page_written = page.map_or(Ok(()), |page| page.finish(&mut finished));
        let tables_written = tables.finish(&mut finished.machine, outcome);
        let checkpoint_written = checkpoint.map_or(Ok(()), |file| {
            world::write_checkpoint(file, &mut finished.machine)
        });
        world::note_ground(&mut finished.machine);
        Ok(Recorded {
            finished,
            written: Error::all([tables_written, page_written, checkpoint_written]),
        })
    }

    /// Runs the script with no records.
    pub fn execute(self) -> Result<Finished, Error> {
        self.set_up()?.run()
    }

    fn set_up(self) -> Result<Ready, Error> {
        let options = self.options;
        let until = options
            .until
            .as_ref()
            .map(|text| Script::new("--until", text));
        if let Some(until) = &until {
            check_expression(until)?;
        }
        let warn = self.notes.as_deref().unwrap_or(&say);
        let (world, setup) = kerbo_scenario::build_world(&options.flight, warn)?;
        let saved = setup.settings();
        let loading = LoaderOptions {
            linter: self.linter,
            fallback: options.fallback,
            probes: if options.profile {
                Some(Probes::Opcodes)
            } else {
                self.probes
            },
        };
        let loader = Rc::new(ScriptLoader::new(self.engine, loading));

        let mut machine = new_machine(&self.entry, &options, world, saved, self.output, &loader);
        machine.meter = loading.probes.map(|_| Box::default());
        machine.interrupt_on(self.interrupt);
        if let Some(notes) = self.notes {
            let terminal = &mut machine.computer.terminal;
            terminal.send_messages_to(Rc::new(move |_, line| notes(line)));
        }
        if let Some(prepare) = self.prepare {
            prepare(&mut machine).map_err(|stop| from_stop(&stop))?;
        }
        let conditions = setup.begin(&mut machine)?;
        let hook = self
            .debugger
            .map(|debugger| Hook::attach_to_main(debugger, &mut machine, &loader));
        let processors = Processors::attach(&mut machine, &options, &loader, hook)
            .map_err(|stop| from_stop(&stop))?;
        // The boot files were copied before launch, wherever the vessels are now.
        if options.commnet || saved.uses_commnet {
            machine.use_commnet().map_err(|stop| from_stop(&stop))?;
        }
        Ok(Ready {
            machine,
            program: MainProgram {
                loader,
                script: self.entry.script,
                arguments: self.arguments,
                until,
                conditions,
                is_boot_file: options.boot,
            },
            processors,
            max_time: options.max_time,
        })
    }
}

/// A machine in its world, on which nothing has run yet.
struct Ready {
    machine: Box<Machine>,
    program: MainProgram,
    processors: Option<Rc<Processors>>,
    max_time: Option<f64>,
}

impl Ready {
    fn run(mut self) -> Result<Finished, Error> {
        // These can end the run, so they come after the watchers that record it.
        self.machine.add_watcher(Rc::new(OutputFlusher));
        if let Some(seconds) = self.max_time {
            let start = self.machine.clock.time();
            self.machine
                .add_watcher(Rc::new(TimeLimit { start, seconds }));
        }
        let loader = self.program.loader.clone();
        let until = self.program.until.clone();
        let mut stopped = self.program.run(self.machine)?;
        if let Some(processors) = self.processors
            && stopped.outcome().is_success()
        {
            stopped.result = processors.first_failure().and(stopped.result);
        }
        world::check_maps(&mut stopped.machine)?;
        let mut finished = Finished::new(stopped, loader);
        if let Some(until) = until.filter(|_| finished.reason().is_some_and(causes::is_out_of_time))
        {
            let values = values_in(&mut finished.machine, &until.text);
            finished
                .causes
                .extend(values.map(|values| format!("--until never came true: {values}")));
        }
        Ok(finished)
    }
}

fn new_machine(
    entry: &EntryScript,
    options: &Options,
    world: Option<World>,
    saved: KosSettings,
    output: Option<Box<dyn Write>>,
    loader: &Rc<ScriptLoader>,
) -> Box<Machine> {
    let mut settings = Settings {
        clobber_builtins: options.clobber_builtins,
        ..Settings::default()
    };
    settings.instructions_per_tick = options
        .ipu
        .or(saved.instructions_per_tick)
        .unwrap_or(settings.instructions_per_tick);
    settings.safe_mode = saved.safe_mode.unwrap_or(settings.safe_mode);
    let mut carried = (*entry.archive.in_memory).clone();
    if let Some(compiled) = loader.compiled() {
        settings.clobber_builtins |= compiled.image().clobber_builtins;
        carried.extend(compiled.sources());
    }
    let options = machine::Options {
        heap: options.heap(),
        computer: ComputerOptions {
            output,
            input: None,
            interrupted: None,
            seed: options.seed.map(i64::cast_unsigned),
            archive: entry.archive.folder.clone(),
            read_only: options.read_only,
            carried,
        },
        flight: world.map(FlightOptions::in_world).unwrap_or_default(),
        settings,
    };
    Machine::new(loader.initial_program(), loader.clone(), options)
}
