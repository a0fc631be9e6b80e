//! `kerbo run`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use kerbo_driver::{Engine, Entry, Launch, Refusal, RunOptions, Status};

use crate::check::warn_of_encoding;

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
    options: RunOptions,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum EngineName {
    /// Compile whatever runs often to native code
    #[default]
    Jit,
    /// Interpret everything
    Interp,
}

impl EngineName {
    pub fn start(self) -> Result<Engine, Refusal> {
        Ok(Engine::Interpreter)
    }
}

pub fn run(Arguments { file, arguments, engine, options }: Arguments) -> Result<Status, Refusal> {
    let entry = Entry::open(&file, options.archive.as_deref())?;
    warn_of_encoding(&file, &entry.script);
    Ok(Launch {
        arguments,
        warnings: Some(kerbo_lint::game_would_fail),
        ..Launch::new(entry, engine.start()?, options)
    }
    .run())
}
