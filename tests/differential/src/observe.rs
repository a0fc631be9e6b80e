//! Runs a program on each engine, and compares all that can be seen of the runs.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use kerbo_cranelift::{Build, Jit};
use kerbo_engine::{BuildOptions, Engine, EntryScript};
use kerbo_run::{Launch, Options, Outcome};

use crate::generator::Program;

/// Ends the programs that loop for ever.
const GAME_SECONDS: f64 = 4.0;

#[derive(Debug, PartialEq)]
pub struct Observation {
    output: String,
    outcome: Outcome,
    /// With the place and the call stack.
    complaint: String,
    opcodes: i64,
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

/// Whether the program ran to its end, or how some engine differs from the reference.
pub fn compare(program: &Program) -> Result<bool, String> {
    in_archive(program, |entry| {
        // Shrinking makes programs that do not compile, and those are of no interest.
        let Ok(build) = Build::new(entry, BuildOptions::default()) else {
            return Ok(false);
        };
        let whole = build.in_memory().map_err(|error| error.report())?;
        let engines = [
            ("the interpreter", Engine::Interpreter),
            ("the JIT", Engine::Tiered(Rc::new(Jit::new(false)))),
            ("the eager JIT", Engine::Tiered(Rc::new(Jit::new(true)))),
            ("the whole program", Engine::Compiled(Arc::new(whole))),
        ];
        let expected = observe(entry, Engine::Reference, false)?;
        for (name, engine) in engines {
            let found = observe(entry, engine, program.is_stressed)?;
            if found != expected {
                return Err(format!(
                    "{name} gives {found:#?}\nbut the reference gives {expected:#?}"
                ));
            }
        }
        Ok(expected.outcome == Outcome::Ended)
    })
}

pub fn reference(program: &Program) -> Result<Observation, String> {
    in_archive(program, |entry| observe(entry, Engine::Reference, false))
}

fn in_archive<T>(
    program: &Program,
    work: impl FnOnce(&EntryScript) -> Result<T, String>,
) -> Result<T, String> {
    let archive = tempfile::tempdir().map_err(|error| error.to_string())?;
    for (name, lines) in Program::FILE_NAMES.iter().zip(&program.files) {
        std::fs::write(archive.path().join(name), lines.join("\n"))
            .map_err(|error| error.to_string())?;
    }
    let main: &Path = &archive.path().join(Program::FILE_NAMES[0]);
    let mut entry =
        EntryScript::open(main, Some(archive.path())).map_err(|error| error.report())?;
    Program::FILE_NAMES[0].clone_into(&mut entry.script.name);
    work(&entry)
}

fn observe(entry: &EntryScript, engine: Engine, gc_stress: bool) -> Result<Observation, String> {
    let mut options = Options::default();
    options.max_time = Some(GAME_SECONDS);
    options.max_memory = Some(64 << 20);
    options.gc_stress = gc_stress;
    let capture = Capture::default();
    let launch = Launch {
        output: Some(Box::new(capture.clone())),
        ..Launch::new(entry.clone(), engine, options)
    };
    let finished = launch.execute().map_err(|error| error.report())?;
    let (clock, output) = (
        &finished.machine.clock,
        String::from_utf8_lossy(&capture.0.borrow()).into_owned(),
    );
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
