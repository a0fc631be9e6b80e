//! VERSION: the release of kOS whose behaviour kerbo follows.

use crate::builtins::prelude::*;

const MAJOR: u32 = 1;
const MINOR: u32 = 5;

variables! { pub VARIABLES: Pure, |machine, name| {
    /// The release of kOS that kerbo follows.
    "version" -> Version => Version;
}}

class! {
    /// A release of kOS.
    pub VERSION = "Version": STRUCTURE, |machine, this: Value| {
        /// The first number.
        "major" -> u32 => MAJOR;
        /// The second number.
        "minor" -> u32 => MINOR;
        /// The third number.
        "patch" -> u32 => 0;
        /// The fourth number.
        "build" -> u32 => 0;
    }
}

#[derive(Trace)]
pub struct Version;

impl Structure for Version {
    fn class() -> &'static Class {
        &VERSION
    }

    one_of_a_kind!();

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok(format!("{MAJOR}.{MINOR}.0.0"))
    }
}
