//! `kerbo runtime`.

use std::path::PathBuf;

use clap::Args;
use kerbo::{Error, Linker, Runtime};
use kerbo_cli_common::Status;
use kerbo_run::WholeFile;

/// Write out the runtime of executables, for `kerbo build --runtime` on another platform
#[derive(Args)]
pub struct Arguments {
    /// Where to write
    #[arg(value_name = "OUT")]
    output: PathBuf,

    /// Write the static library, which an object of `kerbo build --emit obj` needs
    #[arg(long)]
    library: bool,
}

pub fn run(Arguments { output, library }: Arguments) -> Result<Status, Error> {
    let linker = if library {
        Linker::System
    } else {
        Linker::Builtin
    };
    WholeFile::claim(&output)?.write(Runtime::carried(linker)?.bytes())?;
    Ok(Status::Success)
}
