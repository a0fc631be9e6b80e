//! A program in the forms that are made for the game: packed source, and bytecode.

use std::collections::BTreeMap;
use std::sync::Arc;

use kerbo_engine::{Archive, Engine, EntryScript, Error};
use kerbo_pack::{Format, Options, Packer, compile_for_game};
use kerbo_run::Outcome;
use kerbo_runtime::vm::machine::Script;

use super::{Observation, observe};
use crate::program::Program;

/// A timeless program that takes more opcodes than this is not compared.
const LONGEST_TICK: u32 = 1_000_000;
/// Game seconds, which only its waits take.
const LONGEST_TIME: f64 = 20.0;

fn scripts_of(program: &Program) -> [Script; 2] {
    [0, 1].map(|file| Script::new(Program::FILE_NAMES[file], program.files[file].join("\n")))
}

fn run(program: &Program, [main, library]: [Script; 2]) -> Result<Observation, Error> {
    let entry = EntryScript {
        script: main,
        archive: Archive {
            folder: None,
            in_memory: Arc::new(BTreeMap::from([(library.name, library.text)])),
        },
        path: None,
    };
    observe(program, &entry, Engine::Interpreter)
}

/// Packed source takes the very same opcodes. Only the names and lines in its errors differ.
pub fn packed(program: &Program, expected: &Observation) -> Result<[Observation; 2], Error> {
    let scripts = scripts_of(program);
    let options = Options {
        format: Format::Source,
        optimise: false,
        clobber_builtins: false,
    };
    let packer = Packer::new(&scripts, &Program::FILE_NAMES, options);
    let pack = |file: usize| {
        let text = String::from_utf8_lossy(&packer.pack(file)?.bytes).into_owned();
        Ok::<_, Error>(Script::new(Program::FILE_NAMES[file], text))
    };
    let found = run(&program.unstressed(), [pack(0)?, pack(1)?])?;
    Ok([found, expected.clone()].map(|observation| Observation {
        complaint: String::new(),
        ..observation
    }))
}

/// A program that cannot tell how many opcodes it takes: it does not ask, and its ticks are so long
/// that they end only when it waits.
pub struct Timeless {
    program: Program,
    /// From the source of the main file. The library is bytecode here too, since source would be
    /// compiled with a knowledge of the main file that bytecode does not give.
    expected: Observation,
}

impl Timeless {
    pub fn of(program: &Program) -> Result<Option<Self>, Error> {
        let mut program = Program {
            ipu: LONGEST_TICK,
            max_time: LONGEST_TIME,
            ..program.unstressed()
        };
        for line in program.files.iter_mut().flatten() {
            *line = line
                .replace("opcodesleft", "7")
                .replace("set config:ipu to", "print");
        }
        let [main, library] = scripts_of(&program);
        let library = compile(&library, false)?;
        // A short run first tells whether it ends at all, without a thousand long ticks.
        let scripts = [main, library];
        let mut expected = None;
        for max_time in [0.1, LONGEST_TIME] {
            let found = run(
                &Program {
                    max_time,
                    ..program.clone()
                },
                scripts.clone(),
            )?;
            if found.opcodes >= LONGEST_TICK.into() {
                break;
            }
            if found.outcome != Outcome::Limit {
                expected = Some(found);
                break;
            }
        }
        Ok(expected.map(|expected| Self { program, expected }))
    }

    /// What the bytecode gives, and what it must give.
    pub fn bytecode(&self, is_optimised: bool) -> Result<[Observation; 2], Error> {
        let [main, library] = scripts_of(&self.program).map(|it| compile(&it, is_optimised));
        let mut found = run(&self.program, [main?, library?])?;
        // Source is charged ahead for some of a statement, so the counts agree only at its end.
        let has_failed = found.outcome != Outcome::Ended;
        if has_failed || is_optimised && found.opcodes < self.expected.opcodes {
            found.opcodes = self.expected.opcodes;
        }
        Ok(
            [found, self.expected.clone()].map(|observation| Observation {
                complaint: place_of(&observation.complaint),
                ..observation
            }),
        )
    }
}

fn compile(script: &Script, is_optimised: bool) -> Result<Script, Error> {
    let bytes = compile_for_game(script, false, is_optimised)?;
    Script::of_bytecode(&script.name, &bytes).ok_or_else(|| Error::internal("it is no bytecode"))
}

/// The file and line of an error.
fn place_of(complaint: &str) -> String {
    Vec::from_iter(complaint.split(':').take(2)).join(":")
}
