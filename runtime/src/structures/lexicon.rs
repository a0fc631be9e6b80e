//! The suffixes of lexicons.

use crate::prelude::*;

functions! { pub FUNCTIONS: Pure, |machine| {}}

class! {
    /// Values reached by key.
    pub LEXICON = "Lexicon": STRUCTURE, |machine, this: Lexicon| {
        /// Whether `key` is there.
        "haskey"(key: Value) -> bool => this.find(key).is_some();
    }
}
