//! `kerbo build`.

use std::path::{Path, PathBuf};
use std::thread;

use clap::{Args, ValueEnum};
use kerbo::{Error, Runtime, Source, Target};
use kerbo_cli_common::{Status, signals};
use kerbo_engine::EntryScript;
use kerbo_pack::compile_for_game;
use kerbo_run::{WholeFile, refuse_overlap, say};

/// Compile a script, and those that it runs, to a native executable; or one script for the game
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

    /// With --emit ksm: give the same results in fewer opcodes
    #[arg(long)]
    optimize: bool,

    /// The platform, such as x86_64-pc-windows-gnu [default: this computer's]
    #[arg(long, value_name = "TRIPLE")]
    target: Option<Target>,

    /// The runtime for --target, from that platform's release archive
    #[arg(long, value_name = "FILE")]
    runtime: Option<PathBuf>,

    /// The processors that it is to run on
    #[arg(long, value_enum, default_value_t)]
    cpu: Cpu,

    /// What links the executable [default: builtin, or system if CC is set]
    #[arg(long, value_enum)]
    linker: Option<Linker>,

    /// Add line tables, so that gdb and perf show the scripts' files and lines
    #[arg(short = 'g', long)]
    line_tables: bool,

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
    /// The game's own bytecode
    Ksm,
    /// kerbo's optimised IR
    Ir,
    /// The typed IR, after its passes
    TypedIr,
    /// Cranelift's IR
    Clif,
    /// Assembly, as Cranelift prints it
    Asm,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Cpu {
    /// Any of the platform's; on x86-64, any since about 2009
    #[default]
    Baseline,
    /// This computer's, and those that have all of its instructions
    Native,
}

#[derive(Clone, Copy, ValueEnum)]
enum Linker {
    /// kerbo's own, which needs no other program
    Builtin,
    /// The system's C compiler, or the command in CC
    System,
}

impl From<Linker> for kerbo::Linker {
    fn from(linker: Linker) -> Self {
        match linker {
            Linker::Builtin => Self::Builtin,
            Linker::System => Self::System,
        }
    }
}

pub fn run(arguments: Arguments) -> Result<Status, Error> {
    let Some(product) = arguments.product() else {
        return crate::on_deep_stack(|| build_for_game(&arguments));
    };
    if arguments.optimize {
        return Err(Error::input(
            "--optimize is for --emit ksm; native code is always optimised, and keeps the game's clock",
        ));
    }
    let target = arguments.target()?;
    let source = Source::open(&arguments.file, arguments.archive.as_deref())?
        .clobber_builtins(arguments.clobber_builtins);
    let output = arguments.output(&target);
    check_output(&output, arguments.emit, &source)
        .and_then(|()| arguments.spare_runtime(&output))
        .map_err(|error| Error::output(format!("{error}; name another with -o")))?;

    let compile = || {
        let artifact = kerbo::build(&source, product, &target)?;
        for warning in &artifact.warnings {
            say(warning);
        }
        Ok::<_, Error>(artifact.bytes)
    };
    match output {
        Some(output) if arguments.emit == Emit::Exe => {
            // Expanding the runtime takes about as long as compiling a script.
            let (object, runtime) = side_by_side(compile, || arguments.runtime());
            link(&object?, &runtime?, &target, &output)?;
        }
        Some(output) if output != Path::new("-") => WholeFile::claim(&output)?.write(compile()?)?,
        _ => crate::output::print(&compile()?)?,
    }
    Ok(Status::Success)
}

fn build_for_game(arguments: &Arguments) -> Result<Status, Error> {
    let script = EntryScript::open(&arguments.file, arguments.archive.as_deref())?.script;
    if script.is_bytecode() {
        let message = format!("{} is compiled already; name its source", script.name);
        return Err(Error::input(message));
    }
    let bytes = compile_for_game(&script, arguments.clobber_builtins, arguments.optimize)?;
    let output = arguments.output(&Target::default());
    match output.as_deref().filter(|&path| path != Path::new("-")) {
        Some(path) => {
            if !super::holds_bytecode(path) {
                refuse_overlap([&output], [Path::new(&script.name)])
                    .map_err(|error| Error::output(format!("{error}; name another with -o")))?;
            }
            WholeFile::claim(path)?.write(bytes)?;
        }
        None => crate::output::print(&bytes)?,
    }
    Ok(Status::Success)
}

impl Arguments {
    fn target(&self) -> Result<Target, Error> {
        let target = self.target.clone().unwrap_or_default();
        match self.cpu {
            Cpu::Native if target.is_linkable() => Ok(Target::native()),
            Cpu::Native => Err(Error::input(
                "--cpu native is only for this computer's platform",
            )),
            Cpu::Baseline => {
                if self.emit == Emit::Exe && !target.is_linkable() && self.runtime.is_none() {
                    return Err(Error::input(
                        "kerbo carries a runtime only for its own platform; for another, give \
                         --runtime the file in lib/kerbo of its release archive, or use --emit obj",
                    ));
                }
                Ok(target)
            }
        }
    }

    fn output(&self, target: &Target) -> Option<PathBuf> {
        let name = Path::new(self.file.file_name().unwrap_or_default());
        self.output.clone().or(match self.emit {
            Emit::Exe => Some(name.with_extension(target.executable_extension())),
            Emit::Obj => Some(name.with_extension("o")),
            Emit::Ksm => Some(name.with_extension("ksm")),
            Emit::Ir | Emit::TypedIr | Emit::Clif | Emit::Asm => None,
        })
    }

    fn spare_runtime(&self, output: &Option<PathBuf>) -> Result<(), Error> {
        let real = |path: &Option<PathBuf>| path.as_ref()?.canonicalize().ok();
        match output {
            Some(path) if real(output).is_some() && real(output) == real(&self.runtime) => {
                Err(Error::unwritable(path, "it is the runtime"))
            }
            _ => Ok(()),
        }
    }

    /// `None` for the game's bytecode, which is of one script alone.
    fn product(&self) -> Option<kerbo::Emit> {
        Some(match self.emit {
            Emit::Ksm => return None,
            Emit::Exe | Emit::Obj if self.line_tables => kerbo::Emit::ObjectWithLines,
            Emit::Exe | Emit::Obj => kerbo::Emit::Object,
            Emit::Ir => kerbo::Emit::Ir,
            Emit::TypedIr => kerbo::Emit::TypedIr,
            Emit::Clif => kerbo::Emit::Clif,
            Emit::Asm => kerbo::Emit::Assembly,
        })
    }

    fn runtime(&self) -> Result<Runtime, Error> {
        let wanted = self.linker.map(kerbo::Linker::from);
        let Some(file) = &self.runtime else {
            return Runtime::carried(wanted.unwrap_or_default());
        };
        let runtime = Runtime::open(file)?;
        if wanted.is_some_and(|linker| linker != runtime.linker()) {
            return Err(Error::input(format!(
                "{} is not for that linker: the built-in one takes what `kerbo runtime` writes, \
                 and the system's what `kerbo runtime --library` writes",
                file.display()
            )));
        }
        Ok(runtime)
    }
}

/// Does `second` on another thread if one can be started, and otherwise afterwards.
fn side_by_side<A, B: Send>(first: impl FnOnce() -> A, second: impl Fn() -> B + Sync) -> (A, B) {
    thread::scope(|scope| {
        let other = thread::Builder::new().spawn_scoped(scope, &second);
        let first = first();
        let joined = other.ok().and_then(|other| other.join().ok());
        (first, joined.unwrap_or_else(&second))
    })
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

/// Ctrl-C reaches the system's linker too. Kerbo waits for the end, and removes its temporary files.
fn link(object: &[u8], runtime: &Runtime, target: &Target, output: &Path) -> Result<(), Error> {
    signals::listen();
    let linked = runtime.link(object, target, output);
    if signals::is_interrupted() {
        Err(Error::interrupted())
    } else {
        linked
    }
}
