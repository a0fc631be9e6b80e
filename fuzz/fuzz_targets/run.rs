//! Any script that compiles runs to an orderly end, in bounded game time and memory, and writes no file.

#![no_main]

use std::io;

use kerbo_driver::{Engine, Entry, Launch, RunOptions};
use kerbo_runtime::vm::machine::Script;

thread_local!(static EMPTY_ARCHIVE: io::Result<tempfile::TempDir> = tempfile::tempdir());

libfuzzer_sys::fuzz_target!(|text: &str| {
    let archive =
        EMPTY_ARCHIVE.with(|folder| folder.as_ref().map(|folder| folder.path().to_owned()).ok());
    let Some(archive) = archive.filter(|_| kerbo_grammar::parse(text).is_ok()) else {
        return;
    };
    let entry = Entry {
        script: Script::new("fuzz.ks", text),
        archive,
        path: None,
    };
    let options = RunOptions {
        read_only: true,
        max_time: Some(1.0),
        max_memory: Some(32 << 20),
        ..RunOptions::default()
    };
    let launch = Launch {
        output: Some(Box::new(io::sink())),
        ..Launch::new(entry, Engine::Interpreter, options)
    };
    if let Ok(finished) = launch.execute() {
        assert!(!finished.complaint().contains("internal error"));
    }
});
