//! A run: set up a machine, run the entry script on it, and say how that ended.

use std::io::Write;
use std::path::Path;
use std::rc::Rc;

use kerbo_ir::lower::Probes;
use kerbo_runtime::builtins::computer::ComputerOptions;
use kerbo_runtime::builtins::flight::FlightOptions;
use kerbo_runtime::vm::machine::{self, Machine, Script, Settings};
use kerbo_runtime::vm::stop;

use crate::companions::Companions;
use crate::flight::{Progress, Records, closing_status};
use crate::limits::TimeLimit;
use crate::page::FlightPage;
use crate::profile::describe_profile;
use crate::program::{MainProgram, outcome_of};
use crate::signals::{self, Attendant};
use crate::{Engine, Entry, Finished, Refusal, RunOptions, Status, Warnings, refuse_overlap, say};
use kerbo_engine::ScriptLoader;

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

/// Has the machine before anything else does.
pub type Preparation = Box<dyn FnOnce(&mut Machine) -> stop::Result<()>>;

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

    /// Runs the script as a command does: it writes the records that the options ask for, and tells how that went.
    pub fn run(self) -> Result<Status, Refusal> {
        signals::listen();
        let (flight, title) = (self.options.flight.clone(), self.entry.script.name.clone());
        let report = self.options.report.clone();
        let inputs = flight
            .scenario
            .as_deref()
            .into_iter()
            .chain([Path::new(&title)]);
        refuse_overlap([&flight.summary, &flight.telemetry, &report], inputs)?;

        let mut ready = self.set_up()?;
        let page = report
            .map(|path| FlightPage::begin(&path, &title, &mut ready.machine))
            .transpose()?;
        let records = Records::open(&flight)?;
        records.begin(&mut ready.machine);
        ready.machine.watch(Rc::new(Progress::default()));

        let mut finished = ready.fly()?;
        let (outcome, status) = (finished.outcome(), finished.status());
        let reported = page.map_or(Ok(()), |page| page.finish(&mut finished));
        let recorded = records.finish(&mut finished.machine, outcome);
        tell_ending(&mut finished);
        // The process is about to end, which frees the heap faster.
        std::mem::forget(finished);
        Refusal::all([recorded, reported]).map(|()| status)
    }

    /// Runs the script with no records, and leaves it to the caller to say how that went.
    pub fn execute(self) -> Result<Finished, Refusal> {
        self.set_up()?.fly()
    }

    fn set_up(self) -> Result<Ready, Refusal> {
        let Self {
            entry,
            arguments,
            engine,
            options,
            output,
            warnings,
            probes,
            prepare,
        } = self;
        let probes = if options.profile {
            Some(Probes::Opcodes)
        } else {
            probes
        };
        let until = options
            .until
            .clone()
            .map(|text| Script::new("--until", text));
        until.iter().try_for_each(Refusal::check_expression)?;
        let loader = Rc::new(ScriptLoader::new(
            engine.into(),
            kerbo_engine::LoaderOptions {
                linter: warnings,
                probes,
                fallback: if options.native_only {
                    kerbo_engine::Fallback::Fail
                } else {
                    kerbo_engine::Fallback::Interpret
                },
            },
        ));
        let (flight, scenario) = options.flight.start()?;

        let mut machine = new_machine(&entry, &options, flight, output, &loader);
        machine.meter = probes.map(|_| Box::default());
        let refusal = |stop| Refusal::before_start(&stop);
        prepare
            .map_or(Ok(()), |prepare| prepare(&mut machine))
            .map_err(refusal)?;
        scenario
            .map(|scenario| scenario.begin(&mut machine))
            .transpose()?;
        let companions = Companions::attend(&mut machine, &options, warnings).map_err(refusal)?;
        let program = MainProgram {
            loader,
            script: entry.script,
            arguments,
            until,
            is_boot_file: options.boot,
        };
        Ok(Ready {
            machine,
            program,
            companions,
            max_time: options.max_time,
        })
    }
}

/// A machine in its world, on which nothing has run yet.
struct Ready {
    machine: Box<Machine>,
    program: MainProgram,
    companions: Option<Rc<Companions>>,
    max_time: Option<f64>,
}

impl Ready {
    fn fly(self) -> Result<Finished, Refusal> {
        let Self {
            mut machine,
            program,
            companions,
            max_time,
        } = self;
        // These end the run, so they come after the watchers that record it.
        machine.watch(Rc::new(Attendant));
        if let Some(seconds) = max_time {
            machine.watch(Rc::new(TimeLimit {
                start: machine.clock.time(),
                seconds,
            }));
        }
        let loader = program.loader.clone();
        let (machine, mut result) = program.run(machine)?;
        if let Some(companions) =
            companions.filter(|_| outcome_of(&result).status() == Status::Success)
        {
            result = companions.verdict().and(result);
        }
        Ok(Finished::new(machine, result, loader))
    }
}

fn tell_ending(finished: &mut Finished) {
    let complaint = Some(finished.complaint()).filter(|complaint| !complaint.is_empty());
    let parts = [
        complaint,
        closing_status(&mut finished.machine),
        describe_profile(&finished.machine),
    ];
    parts.iter().flatten().for_each(|part| say(part));
}

fn new_machine(
    entry: &Entry,
    options: &RunOptions,
    flight: FlightOptions,
    output: Option<Box<dyn Write>>,
    loader: &Rc<ScriptLoader>,
) -> Box<Machine> {
    let compiled = loader.compiled();
    let settings = Settings::default();
    let options = machine::Options {
        heap: options.heap(),
        computer: ComputerOptions {
            output,
            input: None,
            interrupted: Some(signals::is_interrupted),
            seed: options.seed.map(i64::cast_unsigned),
            archive: Some(entry.archive.clone()),
            read_only: options.read_only,
            carried: compiled
                .map(|compiled| compiled.sources())
                .unwrap_or_default(),
        },
        flight,
        settings: Settings {
            instructions_per_tick: options.ipu.unwrap_or(settings.instructions_per_tick),
            clobber_builtins: options.clobber_builtins
                || compiled.is_some_and(|compiled| compiled.image().clobber_builtins),
            ..settings
        },
    };
    let program = compiled
        .map(|compiled| compiled.image().program.clone())
        .unwrap_or_default();
    Machine::new(program, loader.clone(), options)
}
