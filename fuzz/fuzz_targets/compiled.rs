//! Any bytes, compiled or in whatever encoding, are either refused or give a text.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for file in [bytes, &[b"\x89kerbo\x01", bytes].concat()] {
        kerbo_runtime::builtins::computer::files::unpack(file).ok();
    }
});
