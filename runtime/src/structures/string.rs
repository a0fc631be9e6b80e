//! The suffixes of strings.

use crate::prelude::*;

class! {
    /// Text, as UTF-16 code units.
    pub STRING = "String": STRUCTURE, |machine, this: Text| {
        /// The number of code units.
        "length"() -> usize => this.len();
    }
}
