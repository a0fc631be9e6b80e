//! Any text either parses, or gives errors that point into it and can be shown.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let errors = [
        kerbo_grammar::parse(text).err(),
        kerbo_grammar::parse_expression(text).err(),
    ];
    for error in errors.into_iter().flatten().flatten() {
        assert!(
            text.get(error.span.start as usize..error.span.end as usize)
                .is_some()
        );
        assert!(error.render("fuzz.ks", text).starts_with("fuzz.ks:"));
    }
});
