//! A run: set up a machine, run the entry script on it, and say how that ended.

use std::io::Write;
use std::rc::Rc;

use kerbo_ir::lower::Probes;
use kerbo_runtime::computer::ComputerOptions;
use kerbo_runtime::flight::FlightOptions;
use kerbo_runtime::heap::HeapOptions;
use kerbo_runtime::library::IntoValue;
use kerbo_runtime::machine::{self, Failure, Machine, Script, Settings, Task};
use kerbo_runtime::stop::{Reason, Result};
use kerbo_runtime::value::Value;

use crate::companions::Companions;
use crate::flight::{Progress, Records, closing_status};
use crate::limits::{TimeLimit, Until};
use crate::loader::{ScriptLoader, compile_error};
use crate::page::FlightPage;
use crate::profile::describe_profile;
use crate::signals::{Attendant, is_interrupted};
use crate::{Engine, Entry, Outcome, Refusal, RunOptions, Status, Warnings, boot, describe_failure, say};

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
pub type Preparation = Box<dyn FnOnce(&mut Machine) -> Result<()>>;

pub struct Finished {
    pub machine: Box<Machine>,
    /// `None` if the program ran to its end.
    pub failure: Option<Failure>,
    pub(crate) loader: Rc<ScriptLoader>,
}

impl Finished {
    pub fn outcome(&self) -> Outcome {
        self.failure.as_ref().map_or(Outcome::Ended, |failure| Outcome::of(failure.stop.reason()))
    }

    /// What went wrong, in words. Empty if nothing did.
    pub fn complaint(&self) -> String {
        self.failure.as_ref().map(|failure| describe_failure(&self.machine.program, failure)).unwrap_or_default()
    }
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

    /// Runs the script as a command does: problems go to standard error.
    pub fn run(self) -> Status {
        is_interrupted();
        let mut finished = match self.start(Some(Progress::default())) {
            Ok(finished) => finished,
            Err(refusal) => return refusal.report(),
        };
        let (complaint, status) = (finished.complaint(), finished.outcome().status());
        if !complaint.is_empty() {
            say(&complaint);
        }
        closing_status(&mut finished.machine).as_deref().map(say);
        describe_profile(&finished.machine).as_deref().map(say);
        // The process is about to end, which frees the heap faster.
        std::mem::forget(finished);
        status
    }

    /// Runs the script, and leaves it to the caller to say how that went.
    pub fn execute(self) -> std::result::Result<Finished, Refusal> {
        self.start(None)
    }

    fn start(self, progress: Option<Progress>) -> std::result::Result<Finished, Refusal> {
        let Self { entry, arguments, engine, options, output, warnings, probes, prepare } = self;
        let probes = if options.profile { Some(Probes::Opcodes) } else { probes };
        let until = options.until.clone().map(|text| Script::new("--until", text));
        until.as_ref().map(check_expression).transpose()?;
        let loader = Rc::new(ScriptLoader::new(engine, warnings, options.native_only).with_probes(probes));
        let (flight, scenario) = options.flight.start()?;
        let mut machine = new_machine(&entry, &options, flight, output, &loader);
        machine.meter = probes.map(|_| Box::default());
        prepare.map_or(Ok(()), |prepare| prepare(&mut machine)).map_err(|it| Refusal::before_start(&it))?;
        scenario.map(|scenario| scenario.begin(&mut machine)).transpose()?;
        let companions =
            Companions::attend(&mut machine, &options, warnings).map_err(|it| Refusal::before_start(&it))?;
        let records = Records::open(&options.flight)?;
        records.begin(&mut machine);
        let page = options.report.as_ref().map(|path| FlightPage::begin(path, &entry.script.name, &mut machine));
        let page = page.transpose()?;
        if let Some(progress) = progress {
            machine.watch(Rc::new(progress));
        }
        machine.watch(Rc::new(Attendant));
        if let Some(seconds) = options.max_time {
            machine.watch(Rc::new(TimeLimit { start: machine.clock.time(), seconds }));
        }

        let has_until = until.is_some();
        let (boots, boot_arguments, task_loader) = (options.boot, arguments.clone(), loader.clone());
        let program = move |machine: &mut Machine| run_entry(machine, task_loader, entry, arguments, until, boots);
        let (mut machine, mut result) = boot::follow_reboots(run_task(machine, program)?, &boot_arguments)?;
        let has_ended =
            result.as_ref().err().is_none_or(|failure| Outcome::of(failure.stop.reason()) == Outcome::Ended);
        if has_until && has_ended {
            machine.drop_triggers();
            (machine, result) = run_task(machine, Machine::idle)?;
        }
        let is_success =
            result.as_ref().err().is_none_or(|it| Outcome::of(it.stop.reason()).status() == Status::Success);
        if let Some(Err(failure)) = companions.filter(|_| is_success).map(|companions| companions.verdict()) {
            result = Err(failure);
        }
        let closed = machine.computer.finish().map_err(|stop| Failure { stop, stack: Vec::new() });
        let mut finished = Finished { machine, failure: result.and(closed).err(), loader };
        let outcome = finished.outcome();
        let reported = page.map_or(Ok(()), |page| page.finish(&mut finished));
        records.finish(&mut finished.machine, outcome).and(reported)?;
        Ok(finished)
    }
}

fn check_expression(expression: &Script) -> std::result::Result<(), Refusal> {
    let Err(errors) = kerbo_grammar::parse_expression(&expression.text) else { return Ok(()) };
    match compile_error(expression, &errors).reason() {
        Reason::Compile { diagnostics, .. } => Err(Refusal { status: Status::Usage, message: diagnostics.clone() }),
        _ => Ok(()),
    }
}

fn new_machine(
    entry: &Entry,
    options: &RunOptions,
    flight: FlightOptions,
    output: Option<Box<dyn Write>>,
    loader: &Rc<ScriptLoader>,
) -> Box<Machine> {
    let compiled = loader.compiled.as_deref();
    let (heap, settings) = (HeapOptions::default(), Settings::default());
    let options = machine::Options {
        heap: HeapOptions { limit: options.max_memory.unwrap_or(heap.limit), stress: options.gc_stress },
        computer: ComputerOptions {
            output,
            input: None,
            interrupted: Some(is_interrupted),
            seed: options.seed.map(i64::cast_unsigned),
            archive: Some(entry.archive.clone()),
            read_only: options.read_only,
            carried: compiled.map(|compiled| compiled.sources()).unwrap_or_default(),
        },
        flight,
        settings: Settings {
            instructions_per_tick: options.ipu.unwrap_or(settings.instructions_per_tick),
            clobber_builtins: options.clobber_builtins
                || compiled.is_some_and(|compiled| compiled.image.clobber_builtins),
            ..settings
        },
    };
    let program = compiled.map(|compiled| compiled.image.program.clone()).unwrap_or_default();
    Machine::new(program, loader.clone(), options)
}

pub(crate) fn run_task(
    machine: Box<Machine>,
    program: impl FnOnce(&mut Machine) -> Result<()> + 'static,
) -> std::result::Result<(Box<Machine>, std::result::Result<(), Failure>), Refusal> {
    let mut task = Task::new(machine, program)
        .map_err(|error| Refusal::limit(format!("there is no memory for the script's stack: {error}")))?;
    let result = task.run();
    Ok((task.into_machine(), result))
}

fn run_entry(
    machine: &mut Machine,
    loader: Rc<ScriptLoader>,
    entry: Entry,
    arguments: Vec<String>,
    until: Option<Script>,
    boots: bool,
) -> Result<()> {
    loader.compiled.iter().try_for_each(|compiled| compiled.install(machine))?;
    // As in kOS, RUN ONCE does not count the first script as run, so it is loaded under no path.
    let body = if boots {
        boot::load_as_boot_file(machine, &entry.script)?
    } else {
        machine.load(String::new(), &entry.script)?
    };
    if let Some(until) = &until {
        let condition = loader.load_expression(machine, until)?;
        machine.watch(Rc::new(Until(condition)));
    }
    let values: Vec<_> = arguments.iter().map(|argument| argument_value(machine, argument)).collect();
    let body = machine.heap.bound_delegate(body, &values);
    // A failure leaves this stack without dropping what is on it.
    drop((loader, entry, arguments, until, values));
    machine.call(body, &[]);
    machine.finish_program()
}

/// A Scalar if it reads as a number, a Boolean if it is `true` or `false`, else a String.
pub(crate) fn argument_value(machine: &mut Machine, argument: &str) -> Value {
    match (argument.parse::<f64>().ok().filter(|number| number.is_finite()), argument.to_ascii_lowercase().parse()) {
        (Some(number), _) => Value::number(number),
        (_, Ok(truth)) => Value::boolean(truth),
        _ => argument.into_value(machine),
    }
}
