//! `assert`, `assert_equal` and `assert_near`.
//!
//! They are no part of the library: a test's machine starts with a global delegate under each name.
//! So they exist nowhere else, and a script's own function or variable of the same name comes
//! first.

use std::collections::HashSet;

use kerbo_runtime::builtins::prelude::*;
use kerbo_runtime::builtins::structures::collections::read_only::readable_list;
use kerbo_runtime::vm::ops::{self, printing};
use kerbo_runtime::vm::program::Slot;

/// A global that is set when an assertion fails. No script can write its name.
const FAILED: &str = "(assertion failed)";

const USUAL_TOLERANCE: f64 = 1e-6;
const LONGEST_VALUE: usize = 300;

functions! { ASSERTIONS: Local, |machine| {
    /// Fails unless the condition is true.
    "assert"(condition: Value, message: Option<Value>) => if !ops::truth(condition)? {
        let finding = format!("the condition is {}", shown(machine, condition)?);
        return Err(failure(machine, message, &finding)?);
    };
    /// Fails unless the two are equal. Lists and lexicons are compared item by item.
    "assert_equal"(actual: Value, expected: Value, message: Option<Value>) => {
        if let Some(difference) = first_difference(machine, actual, expected)? {
            return Err(failure(machine, message, &difference)?);
        }
    };
    /// Fails unless two numbers or two vectors are within the tolerance of each other.
    "assert_near"(actual: Value, expected: Value, tolerance: Option<f64>, message: Option<Value>) => {
        let gap = gap(actual, expected)?;
let tolerance = tolerance.unwrap_or(USUAL_TOLERANCE);
        if gap.is_nan() || gap > tolerance {
            let actual = shown(machine, actual)?;
let expected = shown(machine, expected)?;
            let tolerance = printing::number(tolerance);
let gap = printing::with_digits(gap, 6);
            let finding = format!("expected {expected} ± {tolerance}, got {actual}, which is {gap} away");
            return Err(failure(machine, message, &finding)?);
        }
    };
}}

pub fn install(machine: &mut Machine) -> Result<()> {
    for assertion in ASSERTIONS {
        let slot = machine
            .program
            .slot(Slot::Variable(assertion.name().to_owned()));
        machine.link()?;
        let delegate = machine.heap.builtin_delegate(assertion);
        machine.write_slot(slot, delegate.into())?;
    }
    Ok(())
}

/// Tells a failed assertion from any other error, whatever that error's message is.
pub fn has_failed(machine: &Machine) -> bool {
    machine.global_names().iter().any(|name| name == FAILED)
}

fn failure(machine: &mut Machine, message: Option<Value>, finding: &str) -> Result<Stop> {
    let message = message
        .map(|message| machine.describe(message))
        .transpose()?;
    let flag = machine.program.slot(Slot::Variable(FAILED.to_owned()));
    machine.link()?;
    machine.write_slot(flag, Value::TRUE)?;
    Ok(Stop::error(format!(
        "assertion failed: {}{finding}",
        message.map(|text| text + ": ").unwrap_or_default()
    )))
}

fn gap(actual: Value, expected: Value) -> Result<f64> {
    let of_numbers = actual
        .as_number()
        .zip(expected.as_number())
        .map(|(a, b)| (a - b).abs());
    let of_vectors = actual
        .as_vector()
        .zip(expected.as_vector())
        .map(|(a, b)| (a.get() - b.get()).length());
    of_numbers.or(of_vectors).ok_or_else(|| {
        let [actual, expected] = [actual, expected].map(|value| value.class().with_article());
        Stop::error(format!(
            "ASSERT_NEAR compares two numbers or two vectors, not {actual} and {expected}"
        ))
    })
}

/// Two values to compare, and the indices that lead to them.
struct Pair {
    path: String,
    actual: Value,
    expected: Value,
}

/// Without recursion, and each pair once: collections may be nested deeply or hold themselves.
fn first_difference(
    machine: &mut Machine,
    actual: Value,
    expected: Value,
) -> Result<Option<String>> {
    let mut pending = vec![Pair {
        path: String::new(),
        actual,
        expected,
    }];
    let mut seen = HashSet::new();
    while let Some(pair) = pending.pop() {
        if !seen.insert((pair.actual, pair.expected)) {
            continue;
        }
        match compare(machine, &pair)? {
            Ok(inner) => pending.extend(inner.into_iter().rev()),
            Err(difference) if pair.path.is_empty() => return Ok(Some(difference)),
            Err(difference) => return Ok(Some(format!("at {}, {difference}", pair.path))),
        }
    }
    Ok(None)
}

/// The pairs of items that remain to be compared, or how the two differ.
fn compare(machine: &mut Machine, pair: &Pair) -> Result<std::result::Result<Vec<Pair>, String>> {
    let inner = |index: String, actual, expected| Pair {
        path: clipped(&format!("{}[{index}]", pair.path)),
        actual,
        expected,
    };
    if let Some((actual, expected)) = readable_list(pair.actual).zip(readable_list(pair.expected)) {
        if actual.len() != expected.len() {
            return Ok(Err(format!(
                "expected a list of length {}, got one of length {}",
                expected.len(),
                actual.len()
            )));
        }
        let items = actual.iter().zip(expected.iter()).enumerate();
        return Ok(Ok(items
            .map(|(index, (actual, expected))| inner(index.to_string(), actual, expected))
            .collect()));
    }
    if let Some((actual, expected)) = pair.actual.as_lexicon().zip(pair.expected.as_lexicon()) {
        if let Some((key, _)) = actual.iter().find(|&(key, _)| expected.find(key).is_none()) {
            return Ok(Err(format!(
                "the key {} is not expected",
                shown(machine, key)?
            )));
        }
        let mut items = Vec::new();
        for (key, item) in expected.iter() {
            let index = shown(machine, key)?;
            let Some(found) = actual.get(key) else {
                return Ok(Err(format!("the key {index} is missing")));
            };
            items.push(inner(index, found, item));
        }
        return Ok(Ok(items));
    }
    // In kOS "1" equals 1, and 5 equals True. A test means more than that.
    if pair.actual.class() == pair.expected.class()
        && ops::equals(machine, pair.actual, pair.expected)?
    {
        return Ok(Ok(Vec::new()));
    }
    let mut actual = shown(machine, pair.actual)?;
    let mut expected = shown(machine, pair.expected)?;
    if actual == expected
        && let Some((a, b)) = pair.actual.as_number().zip(pair.expected.as_number())
    {
        actual = format!("{a} (ASSERT_NEAR allows for rounding)");
        expected = b.to_string();
    }
    Ok(Err(format!("expected {expected}, got {actual}")))
}

/// On one line, with a string in quotes.
fn shown(machine: &mut Machine, value: Value) -> Result<String> {
    let text = clipped(&machine.describe(value)?);
    Ok(if value.as_text().is_some() {
        format!("{text:?}")
    } else {
        Vec::from_iter(text.split_whitespace()).join(" ")
    })
}

fn clipped(text: &str) -> String {
    text.char_indices()
        .nth(LONGEST_VALUE)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}
