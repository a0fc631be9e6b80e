//! The names that kOS once had, and now answers with an error that says what to use.

use super::prelude::*;

/// Each name, the release that removed it, and what to do instead.
const REMOVED: [(&str, &str, &str); 5] = [
    ("surfacespeed", "0.18", "use GROUNDSPEED"),
    (
        "termvelocity",
        "0.17",
        "the game no longer has one; limit DYNAMICPRESSURE instead",
    ),
    ("aquirerange", "0.18", "use ACQUIRERANGE"),
    ("aquireforce", "0.18", "use ACQUIREFORCE"),
    ("aquiretorque", "0.18", "use ACQUIRETORQUE"),
];

/// The message and the help for a removed variable or suffix. `name` is in lower case.
pub fn explain(name: &str) -> Option<(String, &'static str)> {
    let (_, release, help) = REMOVED.into_iter().find(|(known, ..)| *known == name)?;
    let message = format!("{} was removed in kOS {release}", name.to_uppercase());
    Some((message, help))
}

pub(crate) fn error(name: &str) -> Stop {
    match explain(name) {
        Some((message, help)) => Stop::error(message).help(help),
        None => Stop::unavailable(name.to_uppercase()),
    }
}
