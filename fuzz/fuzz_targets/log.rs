//! Any text is either refused, or is a log whose columns are of one length.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(log) = kerbo_scenario::Log::parse(text) {
        let rows = log.columns[0].1.len();
        assert!(log.columns.iter().all(|(_, column)| column.len() == rows));
    }
});
