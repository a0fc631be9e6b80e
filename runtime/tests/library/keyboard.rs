//! Keys from a pipe.

use kerbo_runtime::builtins::computer::terminal::Keyboard;

use crate::support::assert_fails;

fn keyboard(input: &'static str) -> Keyboard {
    Keyboard::new(Some(Box::new(input.as_bytes())), None)
}

#[test]
fn clearing_drops_only_the_line_that_is_being_typed() {
    let mut keyboard = keyboard("yes\nn");
    keyboard.clear();
    assert_eq!(keyboard.take_key(), Ok(b'y'.into()));
    keyboard.clear();
    assert_eq!(keyboard.take_key(), Ok(b'n'.into()));
    assert_fails(keyboard.take_key(), "the input has ended");
}

#[test]
fn looking_for_a_key_after_the_end_is_allowed_for_a_day() {
    let mut keyboard = keyboard("");
    assert_fails(keyboard.take_key(), "the input has ended");
    assert!((1..=1_080_000).all(|tick| keyboard.has_key(tick) == Ok(false)));
    assert_fails(keyboard.has_key(1_080_001), "the input has ended");
}
