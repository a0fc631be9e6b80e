//! Runs that nobody watches, many at once. They share no files, keyboard or screen, and each comes to an end.

use std::io::{self, Write};

use kerbo_driver::signals::is_interrupted;
use kerbo_driver::{Engine, Entry, Launch, Refusal, RunOptions};
use kerbo_runtime::builtins::computer::terminal::Keyboard;
use kerbo_runtime::vm::machine::{Machine, Script};
use kerbo_runtime::vm::stop::Result;

/// Ten of Kerbin's days.
const USUAL_MAX_TIME: f64 = 216_000.0;

/// A launch whose output and messages all go to `output`. `prepare` has the machine before the script does.
pub fn launch(
    entry: Entry,
    engine: Engine,
    options: RunOptions,
    output: impl Write + 'static,
    prepare: impl FnOnce(&mut Machine) -> Result<()> + 'static,
) -> Launch {
    let options = RunOptions {
        read_only: true,
        max_time: options.max_time.or(Some(USUAL_MAX_TIME)),
        seed: options.seed.or(Some(0)),
        ..options
    };
    let isolate = |machine: &mut Machine| {
        machine.computer.terminal.merge_messages_into_output();
        disconnect_keyboard(machine);
        prepare(machine)
    };
    Launch {
        output: Some(Box::new(output)),
        prepare: Some(Box::new(isolate)),
        ..Launch::new(entry, engine, options)
    }
}

pub fn disconnect_keyboard(machine: &mut Machine) {
    machine.computer.keyboard = Keyboard::new(Some(Box::new(io::empty())), Some(is_interrupted));
}

/// Finds what is wrong with `options`, such as an unknown vessel, once and before anything is written.
pub fn rehearse(entry: &Entry, options: &RunOptions) -> std::result::Result<(), Refusal> {
    let entry = Entry {
        script: Script::new(&entry.script.name, ""),
        ..entry.clone()
    };
    let options = RunOptions {
        max_time: Some(0.0),
        ..options.clone()
    };
    launch(entry, Engine::Interpreter, options, io::sink(), |_| Ok(()))
        .execute()
        .map(drop)
}
