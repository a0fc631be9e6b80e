//! Any text is either refused, or gives a value that saves and reads back unchanged.

#![no_main]

use std::rc::Rc;

use kerbo_runtime::builtins::structures::serial::{from_json, to_json};
use kerbo_runtime::prelude::*;
use kerbo_runtime::vm::machine::{Loader, Options, Script};

struct NoCompiler;

impl Loader for NoCompiler {
    fn load(&self, _: &mut Machine, _: &Script) -> Result<Delegate> {
        Err(Stop::unavailable("RUN"))
    }

    fn check(&self, _: &Machine, _: &Script) -> Result<()> {
        Err(Stop::unavailable("COMPILE"))
    }
}

fn round_trip(machine: &mut Machine, text: &str) -> Result<()> {
    let value = from_json(machine, text, "fuzz.json")?;
    let saved = to_json(machine, value)?;
    let again = from_json(machine, &saved, "saved.json").and_then(|value| to_json(machine, value));
    assert_eq!(again, Ok(saved));
    Ok(())
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    round_trip(
        &mut Machine::new(Default::default(), Rc::new(NoCompiler), Options::default()),
        text,
    )
    .ok();
});
