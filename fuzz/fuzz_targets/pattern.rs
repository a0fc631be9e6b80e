//! Any pattern is either refused, or matched against a text with no panic.

#![no_main]

use kerbo_runtime::builtins::structures::string::Patterns;

libfuzzer_sys::fuzz_target!(|pattern: &str| {
    Patterns::default().matches(pattern, "Mun-1 é\n").ok();
});
