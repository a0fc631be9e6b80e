//! Regular expressions, with a limit on the work that one match may take.

use fancy_regex::{Regex, RegexBuilder};
use rustc_hash::FxHashMap;

use crate::prelude::*;
use crate::stop::Reason;

const MAX_BACKTRACKING: usize = 1_000_000;
const MAX_REMEMBERED: usize = 64;

/// Compiled patterns, since a script tends to use the same few in a loop.
#[derive(Default)]
pub struct Patterns(FxHashMap<String, Regex>);

impl Patterns {
    /// Whether `pattern` matches some part of `text`, in any case.
    pub fn matches(&mut self, pattern: &str, text: &str) -> Result<bool> {
        if let Some(regex) = self.0.get(pattern) {
            return regex.is_match(text).map_err(|_| {
                Reason::Limit(format!("the pattern \"{pattern}\" needs more than {MAX_BACKTRACKING} steps")).into()
            });
        }
        if self.0.len() == MAX_REMEMBERED {
            self.0.clear();
        }
        let regex = RegexBuilder::new(&format!("(?i){pattern}")).backtrack_limit(MAX_BACKTRACKING).build();
        self.0.insert(pattern.to_owned(), regex.map_err(|error| invalid(pattern, &error))?);
        self.matches(pattern, text)
    }
}

fn invalid(pattern: &str, error: &fancy_regex::Error) -> Stop {
    let cause = match error {
        fancy_regex::Error::ParseError(_, cause) => cause.to_string(),
        other => other.to_string(),
    };
    Stop::error(format!("\"{pattern}\" is not a valid pattern")).help(cause)
}
