//! Regular expressions, with limits on their size and on the work that one match may take.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use fancy_regex::{Expr, Regex, RegexBuilder};
use rustc_hash::FxHashMap;

use super::{dialect, excerpt};
use crate::builtins::prelude::*;
use crate::vm::interrupt::Interrupt;
use crate::vm::stop::Reason;

const MAX_BACKTRACKING: usize = 1_000_000;

/// In bytes.
const MAX_LENGTH: usize = 20_000;

/// The most [`weight`] of one pattern, and of all that are remembered together.
const MAX_WEIGHT: usize = 32 << 20;

/// A match is quick if its text's length times its pattern's [`weight`] is within this.
const QUICK_WORK: usize = 1 << 30;

/// A pattern that looks around may read the text once for each of its positions.
const LONGEST_QUICK_TEXT: usize = 8 << 10;

/// Compiled patterns, since a script tends to use the same few in a loop.
#[derive(Default)]
pub struct Patterns {
    compiled: FxHashMap<String, Compiled>,
    weight: usize,
}

struct Compiled {
    regex: Arc<Regex>,
    /// A longer text may take so long that the match must be open to an interruption.
    longest_quick_text: usize,
}

impl Patterns {
    /// Whether `pattern` matches some part of `text`, in any case.
    pub fn matches(&mut self, pattern: &str, text: &str) -> Result<bool> {
        self.matches_unless(&Interrupt::default(), pattern, text)
    }

    pub(super) fn matches_unless(
        &mut self,
        interrupt: &Interrupt,
        pattern: &str,
        text: &str,
    ) -> Result<bool> {
        let compiled = match self.compiled.get(pattern) {
            Some(compiled) => compiled,
            None => self.remember(pattern)?,
        };
        let found = if text.len() <= compiled.longest_quick_text {
            compiled.regex.is_match(text)
        } else {
            match_on_a_thread(interrupt, &compiled.regex, text)?
        };
        found.map_err(|_| {
            past_limit(
                pattern,
                &format!("needs more than {MAX_BACKTRACKING} steps"),
            )
        })
    }

    fn remember(&mut self, pattern: &str) -> Result<&Compiled> {
        /// For the caches that a pattern fills as it is used.
        const LEAST_WEIGHT: usize = 256 << 10;
        let (regex, weight) = compile(pattern)?;
        let compiled = Compiled {
            regex: Arc::new(regex),
            longest_quick_text: (QUICK_WORK / weight).min(LONGEST_QUICK_TEXT),
        };
        let weight = weight.max(LEAST_WEIGHT);
        if self.weight + weight > MAX_WEIGHT {
            *self = Self::default();
        }
        self.weight += weight;
        Ok(self.compiled.entry(pattern.to_owned()).or_insert(compiled))
    }
}

/// The engine cannot be stopped, so after an interruption the thread is left to finish by itself.
fn match_on_a_thread(
    interrupt: &Interrupt,
    regex: &Arc<Regex>,
    text: &str,
) -> Result<fancy_regex::Result<bool>> {
    const PATIENCE: Duration = Duration::from_millis(50);
    let (sender, receiver) = mpsc::channel();
    let shared = regex.clone();
    let copy = text.to_owned();
    let spawned = thread::Builder::new().spawn(move || sender.send(shared.is_match(&copy)).ok());
    while spawned.is_ok() {
        interrupt.check()?;
        match receiver.recv_timeout(PATIENCE) {
            Ok(found) => return Ok(found),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    // Without a thread the match is still made, though nothing can interrupt it.
    Ok(regex.is_match(text))
}

fn compile(pattern: &str) -> Result<(Regex, usize)> {
    if pattern.len() > MAX_LENGTH {
        return Err(past_limit(
            pattern,
            &format!("is longer than {MAX_LENGTH} bytes"),
        ));
    }
    let translated = dialect::translate(pattern).map_err(|cause| invalid(pattern, cause))?;
    let in_any_case = format!("(?i){translated}");
    let tree = Expr::parse_tree(&in_any_case).map_err(|error| refused(pattern, &error))?;
    let weight = weight(&tree.expr);
    if weight > MAX_WEIGHT {
        return Err(past_limit(
            pattern,
            "is too large once its repeats are written out",
        ));
    }
    let regex = RegexBuilder::new(&in_any_case)
        .backtrack_limit(MAX_BACKTRACKING)
        .delegate_size_limit(MAX_WEIGHT)
        .build();
    Ok((regex.map_err(|error| refused(pattern, &error))?, weight))
}

/// About the bytes that a pattern compiles to. The engine limits each of its automata, but not
/// their number.
fn weight(expr: &Expr) -> usize {
    const LETTER: usize = 256;
    const ASCII_CLASS: usize = 1 << 10;
    const WIDE_CLASS: usize = 8 << 10;
    /// `\w` and `\p{…}` spell out their parts of Unicode.
    const UNICODE_CLASS: usize = 64 << 10;
    let own = match expr {
        Expr::Delegate { inner, .. } => match inner.to_lowercase() {
            class if class.contains("\\w") || class.contains("\\p") => UNICODE_CLASS,
            class if class.is_ascii() && !class.contains(['\\', '^']) => ASCII_CLASS,
            _ => WIDE_CLASS,
        },
        Expr::Any { .. } | Expr::LookAround(..) => WIDE_CLASS,
        _ => LETTER,
    };
    let copies = match *expr {
        Expr::Repeat {
            lo, hi: usize::MAX, ..
        } => lo.max(1),
        Expr::Repeat { hi, .. } => hi,
        _ => 1,
    };
    expr.children_iter()
        .map(weight)
        .fold(0, usize::saturating_add)
        .saturating_mul(copies)
        .saturating_add(own)
}

fn past_limit(pattern: &str, how: &str) -> Stop {
    Reason::Limit(format!("the pattern \"{}\" {how}", excerpt(pattern))).into()
}

fn refused(pattern: &str, error: &fancy_regex::Error) -> Stop {
    let cause = match error {
        fancy_regex::Error::ParseError(_, cause) => cause.to_string(),
        other => other.to_string(),
    };
    invalid(pattern, cause)
}

fn invalid(pattern: &str, cause: String) -> Stop {
    Stop::error(format!("\"{}\" is not a valid pattern", excerpt(pattern))).help(cause)
}
