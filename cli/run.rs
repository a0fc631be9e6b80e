//! `kerbo run`.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use clap::{Args, ValueEnum};
use kerbo_driver::{Engine, Entry, Launch, Refusal, RunOptions, Status};
use kerbo_native::{Build, BuildOptions, Jit};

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

impl EngineName {
    fn start(self, entry: &Entry, options: &RunOptions) -> Result<Engine, Refusal> {
        Ok(match self {
            Self::Jit | Self::Eager => {
                Engine::Tiered(Rc::new(Jit::new(matches!(self, Self::Eager))))
            }
            Self::Interp => Engine::Interpreter,
            Self::Reference => Engine::Reference,
            Self::Whole => {
                let build = Build::new(
                    entry,
                    BuildOptions {
                        clobber_builtins: options.clobber_builtins,
                        warnings: None,
                    },
                )?;
                Engine::Compiled(Arc::new(build.in_memory()?))
            }
        })
    }
}

pub fn run(
    Arguments {
        file,
        arguments,
        engine,
        options,
    }: Arguments,
) -> Result<Status, Refusal> {
    let entry = Entry::open(&file, options.archive.as_deref())?;
    let engine = engine.start(&entry, &options)?;
    Launch {
        arguments,
        warnings: Some(kerbo_lint::game_would_fail),
        ..Launch::new(entry, engine, options)
    }
    .run()
}
