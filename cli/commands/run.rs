//! `kerbo run`.

use std::mem::ManuallyDrop;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use kerbo::{Engine, Error, Program, Source, Value};
use kerbo_cli_common::{RunArguments, Status, conclude, signals};

/// Run a script
#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// The script
    file: PathBuf,

    /// Its arguments: each a number, true, false or text
    #[arg(value_name = "ARG")]
    arguments: Vec<String>,

    /// What runs the script
    #[arg(long, value_enum, default_value_t)]
    engine: EngineName,

    #[command(flatten)]
    run: RunArguments,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum EngineName {
    /// Compile whatever runs often to native code
    #[default]
    Jit,
    /// Interpret everything
    Interp,
    /// For testing kerbo: compile every function at its first call
    #[value(hide = true)]
    Eager,
    /// For testing kerbo: compile as `build` does, but into memory
    #[value(hide = true)]
    Whole,
    /// For testing kerbo: interpret the IR as it was lowered
    #[value(hide = true)]
    Reference,
}

impl From<EngineName> for Engine {
    fn from(name: EngineName) -> Self {
        match name {
            EngineName::Jit => Self::Jit,
            EngineName::Interp => Self::Interpreter,
            EngineName::Eager => Self::Eager,
            EngineName::Whole => Self::Native,
            EngineName::Reference => Self::Reference,
        }
    }
}

impl Arguments {
    /// The run, for the debugger. That has its own engine.
    pub fn plan(self) -> Result<kerbo_dap::Plan, Error> {
        Ok(kerbo_dap::Plan {
            entry: kerbo_engine::EntryScript::open(&self.file, self.run.archive.as_deref())?,
            arguments: self
                .arguments
                .iter()
                .map(|text| Value::from_argument(text))
                .collect(),
            options: self.run.options(),
        })
    }
}

pub fn run(arguments: Arguments) -> Result<Status, Error> {
    let source = Source::open(&arguments.file, arguments.run.archive.as_deref())?
        .clobber_builtins(arguments.run.clobber_builtins);
    let mut run = Program::new(source, arguments.engine.into())?
        .run()
        .options(arguments.run.options())
        .standard_streams()
        .interrupt_on(signals::interrupt());
    for text in &arguments.arguments {
        run = run.argument(Value::from_argument(text));
    }
    signals::listen();
    // The process is about to end, which frees the heap faster.
    let finished = ManuallyDrop::new(run.execute()?);
    let remarks = [finished.closing_status(), finished.profile()];
    let remarks = remarks.map(|remark| remark.map(str::to_owned));
    Ok(conclude(finished.error(), remarks, finished.record_error()))
}
