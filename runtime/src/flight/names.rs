//! Matching the names that players give to vessels, waypoints and parts.

use unicode_normalization::UnicodeNormalization;

/// In any letter case, and whether or not an accent is a character of its own, as macOS saves it.
pub fn is_same_name(left: &str, right: &str) -> bool {
    if left.is_ascii() && right.is_ascii() {
        return left.eq_ignore_ascii_case(right);
    }
    left.nfd().flat_map(char::to_lowercase).eq(right.nfd().flat_map(char::to_lowercase))
}
