//! Any script that compiles runs to an orderly end, in bounded game time and memory, and writes no file.

#![no_main]

use std::io;

use kerbo_engine::{Archive, Engine, EntryScript};
use kerbo_run::{Launch, Options};
use kerbo_runtime::vm::machine::Script;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if kerbo_grammar::parse(text).is_err() {
        return;
    }
    let entry = EntryScript {
        script: Script::new("fuzz.ks", text),
        archive: Archive::default(),
        path: None,
    };
    let mut options = Options::default();
    options.max_time = Some(1.0);
    options.max_memory = Some(32 << 20);
    let launch = Launch {
        output: Some(Box::new(io::sink())),
        ..Launch::new(entry, Engine::Interpreter, options)
    };
    if let Ok(finished) = launch.execute() {
        assert!(!finished.complaint().contains("internal error"));
    }
});
