//! Any bytes are a series of messages, good or bad, that ends when they do.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    assert!(kerbo_protocol::messages(bytes).count() <= bytes.len());
});
