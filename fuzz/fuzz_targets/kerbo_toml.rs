//! Any bytes are a `kerbo.toml`, or give an error with a place in it.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(error) = kerbo_project::Config::parse("kerbo.toml".as_ref(), bytes) {
        assert!(error.to_string().starts_with("kerbo.toml:"));
    }
});
