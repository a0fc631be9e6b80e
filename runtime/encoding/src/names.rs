//! Matching the names that players give to files, vessels and parts.

use unicode_normalization::UnicodeNormalization;

/// The same for any letter case, and whether or not an accent is a character of its own, as macOS
/// saves it.
pub fn fold_name(name: &str) -> String {
    if name.is_ascii() {
        name.to_ascii_lowercase()
    } else {
        name.to_lowercase().nfc().collect()
    }
}

pub fn is_same_name(left: &str, right: &str) -> bool {
    if left.is_ascii() && right.is_ascii() {
        left.eq_ignore_ascii_case(right)
    } else {
        fold_name(left) == fold_name(right)
    }
}
