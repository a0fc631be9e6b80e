//! `kerbo bench`.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::rc::Rc;

use clap::parser::ValueSource;
use clap::{ArgMatches, Args, Command, FromArgMatches, ValueEnum};
use kerbo::{Error, Options, Value};
use kerbo_bench::{Bench, Complaint, Engine, Failure};
use kerbo_cli_common::{RunArguments, Status, signals};
use kerbo_cranelift::Jit;
use kerbo_engine::EntryScript;
use kerbo_run::batch::on_deep_stack;
use kerbo_run::{Launch, Recorded, describe_profile, say};
use kerbo_runtime::builtins::computer::terminal::Keyboard;

/// The run options that the timed runs are not simply handed.
const WITHHELD: [&str; 9] = [
    "archive",
    "clobber_builtins",
    "read_only",
    "seed",
    "summary",
    "telemetry",
    "telemetry_interval",
    "report",
    "profile",
];

/// Time a script on the interpreter, the JIT and an executable
#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// The script
    file: PathBuf,

    /// Its arguments: each a number, true, false or text
    #[arg(value_name = "ARG")]
    arguments: Vec<String>,

    /// How many times each engine runs it; the fastest run counts
    #[arg(long, value_name = "N", default_value = "3")]
    runs: NonZeroUsize,

    /// How to show the results
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    run: SpeltArguments,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    /// A table
    #[default]
    Text,
    /// One object
    Json,
}

pub fn run(arguments: Arguments) -> Result<Status, Error> {
    let entry = EntryScript::open(&arguments.file, arguments.run.parsed.archive.as_deref())?;
    let mut options = arguments.run.parsed.options();
    options.read_only = true;
    let bench = Bench {
        kerbo: std::env::current_exe()
            .map_err(|error| Error::input(format!("cannot find kerbo's own file: {error}")))?,
        script: arguments.file,
        archive: entry.archive.folder.clone().unwrap_or_default(),
        clobber_builtins: options.clobber_builtins,
        seed: *options.seed.get_or_insert(0),
        options: arguments.run.spelt,
        arguments: arguments.arguments,
        runs: arguments.runs,
        interrupt: signals::interrupt(),
    };
    signals::listen();
    let mut report = match bench.measure() {
        Ok(report) => report,
        Err(Failure::Own(error)) => return Err(error),
        Err(Failure::Process(complaint)) => return Ok(pass_on(&complaint)),
    };

    // This comes last, or the memory that it takes would count in the peaks of the timed runs.
    let compiling = on_deep_stack(|| run_untimed(entry, options, &bench.arguments));
    if signals::is_interrupted() {
        return Err(Error::interrupted());
    }
    report.engines[Engine::Jit as usize].compile_seconds = compiling?;
    let text = match arguments.format {
        Format::Text => report.to_string(),
        Format::Json => report.to_json(),
    };
    crate::output::print(text.as_bytes())?;
    Ok(report.early_end.as_ref().map_or(Status::Success, pass_on))
}

/// Writes the records that the options ask for, and returns the seconds that the JIT compiled for.
fn run_untimed(entry: EntryScript, options: Options, arguments: &[String]) -> Result<f64, Error> {
    let jit = Rc::new(Jit::new(false));
    let launch = Launch {
        arguments: arguments
            .iter()
            .map(|text| Value::from_argument(text))
            .collect(),
        output: Some(Box::new(std::io::sink())),
        notes: Some(Rc::new(|_| ())),
        interrupt: signals::interrupt(),
        prepare: Some(Box::new(|machine| {
            machine.computer.keyboard = Keyboard::with_text("");
            Ok(())
        })),
        ..Launch::new(entry, kerbo_engine::Engine::Tiered(jit.clone()), options)
    };
    let Recorded { finished, written } = launch.record()?;
    if let Some(profile) = describe_profile(&finished.machine) {
        say(&profile);
    }
    written.map(|()| jit.compile_time().as_secs_f64())
}

fn pass_on(complaint: &Complaint) -> Status {
    say(&complaint.text);
    Status::of(&Error::new(complaint.kind, ""))
}

/// The run options, and how the command line spelt those that other processes are handed.
struct SpeltArguments {
    parsed: RunArguments,
    spelt: Vec<OsString>,
}

impl Args for SpeltArguments {
    fn augment_args(command: Command) -> Command {
        RunArguments::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        RunArguments::augment_args_for_update(command)
    }
}

impl FromArgMatches for SpeltArguments {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut spelt = Vec::new();
        for option in RunArguments::augment_args(Command::new("run")).get_arguments() {
            let id = option.get_id().as_str();
            if WITHHELD.contains(&id) || matches.value_source(id) != Some(ValueSource::CommandLine)
            {
                continue;
            }
            for value in matches.get_raw(id).into_iter().flatten() {
                let mut word = OsString::from(format!("--{}", option.get_long().unwrap_or(id)));
                if option.get_action().takes_values() {
                    word.push("=");
                    word.push(value);
                }
                spelt.push(word);
            }
        }
        Ok(Self {
            parsed: RunArguments::from_arg_matches(matches)?,
            spelt,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
