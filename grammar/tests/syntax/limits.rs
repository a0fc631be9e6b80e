//! Each limit, just below and just past it.

use kerbo_grammar::limits::{MAX_EXPRESSION_LENGTH, MAX_NESTING, MAX_SOURCE_BYTES};
use kerbo_grammar::parse;

fn error_code(text: &str) -> Option<&'static str> {
    parse(text).err().map(|errors| errors[0].code)
}

#[track_caller]
fn assert_limit(limit: usize, script: impl Fn(usize) -> String) {
    assert_eq!(error_code(&script(limit)), None);
    assert_eq!(error_code(&script(limit + 1)), Some("limit"));
}

#[test]
fn nesting() {
    assert_limit(MAX_NESTING, |depth| "{".repeat(depth) + &"}".repeat(depth));
    assert_limit(MAX_NESTING, |depth| {
        format!("print {}1{}.", "(".repeat(depth), ")".repeat(depth))
    });
    assert_limit(MAX_NESTING, |depth| {
        "if a stage. else ".repeat(depth) + "stage."
    });
    assert_limit(MAX_NESTING, |depth| "when a then ".repeat(depth) + "stage.");
}

#[test]
fn expression_length() {
    for link in ["+1", ":b", "()", "[0]", "@"] {
        assert_limit(MAX_EXPRESSION_LENGTH, |length| {
            format!("print a{}.", link.repeat(length))
        });
    }
    assert_limit(MAX_EXPRESSION_LENGTH, |length| {
        format!("print {}1.", "choose 1 if a else ".repeat(length))
    });
}

#[test]
fn parentheses_do_not_hide_length() {
    let half = "+1".repeat(MAX_EXPRESSION_LENGTH / 2);
    assert_eq!(
        error_code(&format!("print (1{half}){half}.")),
        Some("limit")
    );
}

#[test]
fn long_lists_and_scripts_are_not_long_expressions() {
    let count = MAX_EXPRESSION_LENGTH + 1;
    assert_eq!(
        error_code(&format!("print list(1{}).", ", f(1) + 2".repeat(count))),
        None
    );
    assert_eq!(
        error_code(&"if a = 1 {} function f {} ".repeat(count)),
        None
    );
}

#[test]
fn size() {
    // A stray character ends the parse at once, so the size alone decides the code.
    let script = |size: usize| "$\"".to_owned() + &" ".repeat(size - 2);
    assert_eq!(error_code(&script(MAX_SOURCE_BYTES)), Some("syntax"));
    assert_eq!(error_code(&script(MAX_SOURCE_BYTES + 1)), Some("limit"));
}
