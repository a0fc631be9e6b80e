//! `kerbo build`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use kerbo::{Error, Source, Target};
use kerbo_cli_common::{Status, signals};
use kerbo_run::{WholeFile, refuse_overlap, say};

/// Compile a script, and those that it runs, to a native executable
#[derive(Args)]
pub struct Arguments {
    /// The script
    file: PathBuf,

    /// Where to write [default: the script's name in the current folder, or standard output for text]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// What to write
    #[arg(long, value_enum, default_value_t)]
    emit: Emit,

    /// The platform, such as aarch64-apple-darwin [default: this computer, with all its processor's features]
    #[arg(long, value_name = "TRIPLE")]
    target: Option<Target>,

    /// The folder of the scripts that it runs [default: as for `kerbo run`]
    #[arg(long, value_name = "DIR")]
    archive: Option<PathBuf>,

    /// Let scripts use the names of built-ins, as CONFIG:CLOBBERBUILTINS does
    #[arg(long)]
    clobber_builtins: bool,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Emit {
    /// An executable
    #[default]
    Exe,
    /// An object file
    Obj,
    /// kerbo's optimised IR
    Ir,
    /// The typed IR, after its passes
    TypedIr,
    /// Cranelift's IR
    Clif,
    /// Assembly, as Cranelift prints it
    Asm,
}

pub fn run(
    Arguments {
        file,
        output,
        emit,
        target,
        archive,
        clobber_builtins,
    }: Arguments,
) -> Result<Status, Error> {
    let target = target.unwrap_or_default();
    if emit == Emit::Exe && !target.is_linkable() {
        return Err(Error::input(
            "kerbo carries a runtime only for its own platform; for another, use --emit obj",
        ));
    }
    let source = Source::open(&file, archive.as_deref())?.clobber_builtins(clobber_builtins);
    let named =
        |extension| Path::new(file.file_name().unwrap_or_default()).with_extension(extension);
    let output = output.or(match emit {
        Emit::Exe => Some(named(std::env::consts::EXE_EXTENSION)),
        Emit::Obj => Some(named("o")),
        Emit::Ir | Emit::TypedIr | Emit::Clif | Emit::Asm => None,
    });
    check_output(&output, emit, &source)
        .map_err(|error| Error::output(format!("{error}; name another with -o")))?;

    let product = match emit {
        Emit::Exe | Emit::Obj => kerbo::Emit::Object,
        Emit::Ir => kerbo::Emit::Ir,
        Emit::TypedIr => kerbo::Emit::TypedIr,
        Emit::Clif => kerbo::Emit::Clif,
        Emit::Asm => kerbo::Emit::Assembly,
    };
    let kerbo::Artifact {
        bytes, warnings, ..
    } = kerbo::build(&source, product, &target)?;
    for warning in &warnings {
        say(warning);
    }
    match output {
        Some(output) if emit == Emit::Exe => link(&bytes, &output)?,
        Some(output) if output != Path::new("-") => WholeFile::claim(&output)?.write(bytes)?,
        _ => crate::output::print(&bytes)?,
    }
    Ok(Status::Success)
}

fn check_output(output: &Option<PathBuf>, emit: Emit, source: &Source) -> Result<(), Error> {
    match output {
        Some(path) if path.is_dir() => Err(Error::unwritable(path, "it is a folder")),
        // The linked program is moved into its place, which would be the end of a device or a pipe.
        Some(path) if emit == Emit::Exe && path.exists() && !path.is_file() => Err(
            Error::unwritable(path, "an executable must be an ordinary file"),
        ),
        Some(path) if emit == Emit::Exe && path.symlink_metadata().is_err() => {
            WholeFile::claim(path).map(drop)
        }
        _ => refuse_overlap([output], [Path::new(source.name())]),
    }
}

/// Ctrl-C reaches the linker too. Kerbo waits for it to end, and removes the temporary files.
fn link(object: &[u8], output: &Path) -> Result<(), Error> {
    signals::listen();
    let linked = kerbo::link(object, output);
    if signals::is_interrupted() {
        Err(Error::interrupted())
    } else {
        linked
    }
}
