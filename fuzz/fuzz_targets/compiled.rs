//! Any bytes, compiled or in whatever encoding, are either refused or give a text. As the game's
//! bytecode, they are either refused or run to an orderly end.

#![no_main]

use std::io;

use kerbo_engine::{Archive, Engine, EntryScript};
use kerbo_run::{Launch, Options};
use kerbo_runtime::vm::machine::Script;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for file in [bytes, &[b"\x89kerbo\x01", bytes].concat()] {
        kerbo_runtime::builtins::computer::files::unpack(file).ok();
    }
    // A file need not be in gzip, so the fuzzer has no checksum to get past.
    let Some(script) = Script::of_bytecode("fuzz.ksm", bytes) else {
        return;
    };
    let entry = EntryScript {
        script,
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
