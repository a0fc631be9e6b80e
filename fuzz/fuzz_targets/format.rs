//! Any script that parses can be formatted, and is then settled.

#![no_main]

use kerbo_format::{Style, format};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if kerbo_grammar::parse(text).is_ok() {
        let once = format(text, Style::default()).unwrap();
        assert_eq!(format(&once, Style::default()).unwrap(), once);
    }
});
