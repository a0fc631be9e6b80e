//! `kerbo build`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use kerbo_driver::{Entry, Refusal, Status, say};
use kerbo_native::{Build, BuildOptions, Target};
use kerbo_runtime::computer::files::replace_atomically;

const RUNTIME_LIBRARY: &[u8] = include_bytes!(env!("KERBO_RUNTIME_LIBRARY"));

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
    /// Cranelift's IR
    Clif,
    /// Assembly, as Cranelift prints it
    Asm,
}

pub fn run(Arguments { file, output, emit, target, archive, clobber_builtins }: Arguments) -> Result<Status, Refusal> {
    let target = target.unwrap_or_default();
    if emit == Emit::Exe && !target.is_linkable() {
        return Err(Refusal::usage("kerbo carries a runtime only for its own platform; for another, use --emit obj"));
    }
    let entry = Entry::open(&file, archive.as_deref())?;
    let named = |extension| Path::new(file.file_name().unwrap_or_default()).with_extension(extension);
    let output = output.or(match emit {
        Emit::Exe => Some(named(std::env::consts::EXE_EXTENSION)),
        Emit::Obj => Some(named("o")),
        Emit::Ir | Emit::Clif | Emit::Asm => None,
    });
    output.as_deref().map(|output| refuse_to_replace_script(output, &entry)).transpose()?;

    let build = Build::new(&entry, BuildOptions { clobber_builtins, warnings: Some(kerbo_lint::game_would_fail) })?;
    build.warnings.iter().for_each(|warning| say(warning));
    let bytes = match emit {
        Emit::Exe | Emit::Obj => build.object(&target)?,
        Emit::Ir => build.ir().into(),
        Emit::Clif => build.clif(&target)?.into(),
        Emit::Asm => build.assembly(&target)?.into(),
    };
    match output {
        Some(output) if emit == Emit::Exe => kerbo_native::link(&bytes, RUNTIME_LIBRARY, &output)?,
        Some(output) if output != Path::new("-") => replace_atomically(&output, &bytes)
            .map_err(|error| Refusal::usage(format!("cannot write {}: {error}", output.display())))?,
        _ => crate::output::print(&bytes)?,
    }
    Ok(Status::Success)
}

fn refuse_to_replace_script(output: &Path, entry: &Entry) -> Result<(), Refusal> {
    let is_entry = output
        .canonicalize()
        .is_ok_and(|output| Path::new(&entry.script.name).canonicalize().is_ok_and(|file| file == output));
    let is_script = output.exists() && output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ks"));
    match (is_entry || is_script, output.is_dir()) {
        (true, _) => Err(Refusal::usage(format!(
            "the output would replace the script {}; name another with -o",
            output.display()
        ))),
        (_, true) => {
            Err(Refusal::usage(format!("cannot write {}: it is a folder; name another with -o", output.display())))
        }
        _ => Ok(()),
    }
}
