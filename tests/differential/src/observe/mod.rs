//! Runs a program on each engine, and compares all that can be seen of the runs.

mod forms;

use std::cell::{OnceCell, RefCell};
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::Arc;

use clap::ValueEnum;
use kerbo_cranelift::{Build, Jit};
use kerbo_engine::{BuildOptions, Engine, EntryScript, Error, LoweredProgram};
use kerbo_run::{Launch, Options, Outcome};

use self::forms::Timeless;
use crate::program::Program;

/// A way to run a program, which is compared with the unoptimised interpreter.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Subject {
    /// The interpreter
    Interp,
    /// The JIT, which compiles only what runs for long
    Jit,
    /// A JIT that enters each loop after a few passes
    Hasty,
    /// A JIT that compiles each function at its first call
    Eager,
    /// The whole program compiled ahead of time
    Whole,
    /// The same, for the oldest processors that executables run on
    Baseline,
    /// The source that `kerbo pack` makes
    Packed,
    /// The game's bytecode
    Ksm,
    /// The same, with --optimize
    Optimised,
}

impl Subject {
    fn engine(self, program: &Program, entry: &EntryScript) -> Result<Engine, Error> {
        let build = || Build::new(entry, BuildOptions::default());
        Ok(match self {
            Self::Interp | Self::Packed | Self::Ksm | Self::Optimised => Engine::Interpreter,
            Self::Jit => Engine::Tiered(Rc::new(Jit::new(false))),
            Self::Hasty => Engine::Tiered(Rc::new(Jit::hasty(program.haste))),
            Self::Eager => Engine::Tiered(Rc::new(Jit::new(true))),
            Self::Whole => Engine::Compiled(Arc::new(build()?.in_memory()?)),
            Self::Baseline => Engine::Compiled(Arc::new(build()?.baseline_in_memory()?)),
        })
    }
}

pub struct Difference {
    pub subject: Subject,
    pub description: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Observation {
    output: String,
    pub outcome: Outcome,
    /// With the place and the call stack.
    complaint: String,
    pub opcodes: i64,
    tick: u64,
}

#[derive(Clone, Default)]
struct Capture(Rc<RefCell<Vec<u8>>>);

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A program's files on disk, and what the unoptimised interpreter does with them.
pub struct Trial<'a> {
    program: &'a Program,
    entry: EntryScript,
    pub expected: Observation,
    /// What the forms that take other counts of opcodes are compared with.
    timeless: OnceCell<Result<Option<Timeless>, Error>>,
    _archive: tempfile::TempDir,
}

impl<'a> Trial<'a> {
    /// Fails if the program does not compile.
    pub fn new(program: &'a Program) -> Result<Self, String> {
        let archive = tempfile::tempdir().map_err(|error| error.to_string())?;
        for (name, lines) in Program::FILE_NAMES.iter().zip(&program.files) {
            std::fs::write(archive.path().join(name), lines.join("\n"))
                .map_err(|error| error.to_string())?;
        }
        let main = archive.path().join(Program::FILE_NAMES[0]);
        let mut entry =
            EntryScript::open(&main, Some(archive.path())).map_err(|error| error.report())?;
        Program::FILE_NAMES[0].clone_into(&mut entry.script.name);
        LoweredProgram::new(&entry, BuildOptions::default()).map_err(|error| error.report())?;
        let expected =
            observe(program, &entry, Engine::Reference).map_err(|error| error.report())?;
        Ok(Self {
            program,
            entry,
            expected,
            timeless: OnceCell::new(),
            _archive: archive,
        })
    }

    pub fn compare(&self, subject: Subject) -> Result<(), Difference> {
        let description = match catch_unwind(AssertUnwindSafe(|| self.pair(subject))) {
            Ok(Ok(None)) => return Ok(()),
            Ok(Ok(Some([found, expected]))) if found == expected => return Ok(()),
            Ok(Ok(Some([found, expected]))) => {
                format!("gives {found:#?}\nbut the reference gives {expected:#?}")
            }
            Ok(Err(error)) => format!("fails: {}", error.report()),
            Err(_) => "panics".to_owned(),
        };
        Err(Difference {
            subject,
            description,
        })
    }

    /// Whether it has been run as bytecode. One that takes too long without ticks is not.
    pub fn was_run_as_bytecode(&self) -> bool {
        matches!(self.timeless.get(), Some(Ok(Some(_))))
    }

    /// What the subject gives and what it must give, unless they cannot be compared.
    fn pair(&self, subject: Subject) -> Result<Option<[Observation; 2]>, Error> {
        match subject {
            Subject::Packed => forms::packed(self.program, &self.expected).map(Some),
            Subject::Ksm | Subject::Optimised => {
                let timeless = self.timeless.get_or_init(|| Timeless::of(self.program));
                let timeless = timeless.as_ref().map_err(Error::clone)?.as_ref();
                let is_optimised = subject == Subject::Optimised;
                timeless.map(|it| it.bytecode(is_optimised)).transpose()
            }
            _ => {
                let engine = subject.engine(self.program, &self.entry)?;
                let found = observe(self.program, &self.entry, engine)?;
                Ok(Some([found, self.expected.clone()]))
            }
        }
    }
}

fn observe(program: &Program, entry: &EntryScript, engine: Engine) -> Result<Observation, Error> {
    let mut options = Options::default();
    options.ipu = Some(program.ipu);
    options.max_time = Some(program.max_time);
    options.max_memory = Some(64 << 20);
    options.gc_stress = program.is_stressed && !matches!(engine, Engine::Reference);
    let capture = Capture::default();
    let ipu = program.ipu;
    let launch = Launch {
        prepare: Some(Box::new(move |machine| {
            machine.clock.lengthen_ticks(ipu);
            Ok(())
        })),
        output: Some(Box::new(capture.clone())),
        notes: Some(Rc::new(|_| ())),
        ..Launch::new(entry.clone(), engine, options)
    };
    let finished = launch.execute()?;
    let clock = &finished.machine.clock;
    let output = String::from_utf8_lossy(&capture.0.borrow()).into_owned();
    // A suggestion may be of any name that the engine happens to have seen.
    let complaint = finished
        .complaint()
        .lines()
        .filter(|line| !line.contains("did you mean"))
        .collect::<Vec<_>>()
        .join("\n");
    Ok(Observation {
        output,
        outcome: finished.outcome(),
        complaint,
        opcodes: clock.opcodes(),
        tick: clock.tick(),
    })
}
