//! Any bytes are either refused, or are a picture of whole rows.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(picture) = kerbo_scenario::decode_map(bytes) {
        assert_eq!(picture.levels.len() % picture.width, 0);
    }
});
