//! Operators. A binary one uses the first rule that fits: numbers, strings, booleans, then the
//! types' own.

use std::cmp::Ordering;

use kerbo_physics::math::Vec3;

use crate::vm::heap::Text;
use crate::vm::heap::keys::is_equal_structure;
use crate::vm::machine::Machine;
use crate::vm::math;
use crate::vm::stop::{Result, Stop};
use crate::vm::value::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
}

impl Operator {
    /// In the order of their numbers.
    pub const ALL: [Self; 11] = [
        Self::Add,
        Self::Subtract,
        Self::Multiply,
        Self::Divide,
        Self::Power,
        Self::Equal,
        Self::NotEqual,
        Self::Less,
        Self::Greater,
        Self::LessOrEqual,
        Self::GreaterOrEqual,
    ];

    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "^", "=", "<>", "<", ">", "<=", ">="][self as usize]
    }

    #[inline]
    pub fn is_comparison(self) -> bool {
        self as u8 >= Self::Equal as u8
    }

    /// What a comparison makes of operands in this order. `None` is for NaN.
    #[inline]
    pub fn accepts(self, ordering: Option<Ordering>) -> bool {
        match self {
            Self::Equal => ordering == Some(Ordering::Equal),
            Self::NotEqual => ordering != Some(Ordering::Equal),
            Self::Less => ordering.is_some_and(Ordering::is_lt),
            Self::Greater => ordering.is_some_and(Ordering::is_gt),
            Self::LessOrEqual => ordering.is_some_and(Ordering::is_le),
            Self::GreaterOrEqual => ordering.is_some_and(Ordering::is_ge),
            _ => false,
        }
    }
}

/// An operator on two numbers, before safe mode looks at the result.
#[inline]
pub fn arithmetic(operator: Operator, left: f64, right: f64) -> Value {
    match operator {
        Operator::Add => Value::number(left + right),
        Operator::Subtract => Value::number(left - right),
        Operator::Multiply => Value::number(left * right),
        // Adding zero removes a negative zero, whose sign an infinity would show.
        Operator::Divide => Value::number(left / (right + 0.0)),
        Operator::Power => Value::number(math::power(left, right)),
        comparison => Value::boolean(comparison.accepts(left.partial_cmp(&right))),
    }
}

pub fn operate(
    machine: &mut Machine,
    operator: Operator,
    left: Value,
    right: Value,
) -> Result<Value> {
    let result = if let (Some(left), Some(right)) = (left.as_number(), right.as_number()) {
        Some(arithmetic(operator, left, right))
    } else if left.as_text().is_some() || right.as_text().is_some() {
        on_text(machine, operator, left, right)?
    } else if left.as_boolean().is_some() || right.as_boolean().is_some() {
        on_booleans(operator, left, right)?
    } else {
        on_structures(machine, operator, left, right)?
    };
    let result = result.ok_or_else(|| mismatch(operator, left, right))?;
    machine.checked(result, || match (operator, right.as_number()) {
        (Operator::Divide, Some(0.0)) => "division by zero".to_owned(),
        _ => format!("`{}`", operator.symbol()),
    })
}

/// Kerboscript's `=`.
pub fn equals(machine: &mut Machine, left: Value, right: Value) -> Result<bool> {
    Ok(operate(machine, Operator::Equal, left, right)? == Value::TRUE)
}

#[inline]
fn on_text(
    machine: &mut Machine,
    operator: Operator,
    left: Value,
    right: Value,
) -> Result<Option<Value>> {
    if operator != Operator::Add && !operator.is_comparison() {
        return Ok(None);
    }
    let is_equality = matches!(operator, Operator::Equal | Operator::NotEqual);
    if is_equality && (cannot_print_as(left, right) || cannot_print_as(right, left)) {
        return Ok(Some(Value::boolean(operator == Operator::NotEqual)));
    }
    // Long strings take long to compare.
    machine.check_interrupt()?;
    let (left, right) = (machine.text_of(left)?, machine.text_of(right)?);
    Ok(Some(match operator {
        Operator::Add => machine.heap.append(left, right.units())?.into(),
        Operator::Equal => Value::boolean(is_same_text(left, right)),
        Operator::NotEqual => Value::boolean(!is_same_text(left, right)),
        _ => Value::boolean(operator.accepts(Some(left.compare_folded(right)))),
    }))
}

/// Whether the first character of a string shows that a number or a vector does not print as it.
/// Scripts often test for a word such as "none" in a variable that usually holds one of those.
#[inline]
fn cannot_print_as(value: Value, text: Value) -> bool {
    let Some(text) = text.as_text() else {
        return false;
    };
    let first = text
        .units()
        .first()
        .and_then(|&unit| u8::try_from(unit).ok());
    match value.as_number() {
        Some(number) => number.is_finite() && !matches!(first, Some(b'0'..=b'9' | b'-')),
        None => value.as_vector().is_some() && !matches!(first, Some(b'v' | b'V')),
    }
}

/// The hashes stay with the strings, and let native code tell them apart the next time.
#[inline]
pub(crate) fn is_same_text(left: Text, right: Text) -> bool {
    const LONGEST_HASHED: usize = 64;
    let are_short = left.len().max(right.len()) <= LONGEST_HASHED;
    (!are_short || left.folded_hash() == right.folded_hash()) && left.equals_folded(right)
}

fn on_booleans(operator: Operator, left: Value, right: Value) -> Result<Option<Value>> {
    if !matches!(operator, Operator::Equal | Operator::NotEqual) {
        return Ok(None);
    }
    let ordering = truth(left).and_then(|left| Ok(left.cmp(&truth(right)?)));
    Ok(Some(Value::boolean(operator.accepts(Some(
        ordering.map_err(|_| mismatch(operator, left, right))?,
    )))))
}

fn on_structures(
    machine: &mut Machine,
    operator: Operator,
    left: Value,
    right: Value,
) -> Result<Option<Value>> {
    if let Some(result) = on_vectors(machine, operator, left, right) {
        return Ok(Some(result));
    }
    for structure in [left.as_structure(), right.as_structure()]
        .into_iter()
        .flatten()
    {
        if let Some(result) = structure.operate(machine, operator, left, right)? {
            return Ok(Some(result));
        }
    }
    Ok(match operator {
        Operator::Equal => Some(Value::boolean(is_equal_structure(left, right))),
        Operator::NotEqual => Some(Value::boolean(!is_equal_structure(left, right))),
        _ => None,
    })
}

#[inline]
fn on_vectors(
    machine: &mut Machine,
    operator: Operator,
    left: Value,
    right: Value,
) -> Option<Value> {
    let vector = |value: Value| value.as_vector().map(|vector| vector.get());
    let result: Vec3 = match (operator, vector(left), vector(right)) {
        (Operator::Add, Some(left), Some(right)) => left + right,
        (Operator::Subtract, Some(left), Some(right)) => left - right,
        (Operator::Multiply, Some(left), Some(right)) => {
            return Some(Value::number(left.dot(right)));
        }
        (Operator::Multiply, Some(left), None) => left * right.as_number()?,
        (Operator::Multiply, None, Some(right)) => right * left.as_number()?,
        // In single precision, as in kOS (`vector/division_is_single_precision.ks`).
        (Operator::Divide, Some(left), None) => {
            let divisor = right.as_number()? + 0.0;
            left.map(|component| f64::from((component / divisor) as f32))
        }
        _ => return None,
    };
    Some(machine.heap.vector(result).into())
}

#[cold]
fn mismatch(operator: Operator, left: Value, right: Value) -> Stop {
    let (left, right) = (left.class().with_article(), right.class().with_article());
    Stop::error(match operator {
        Operator::Add => format!("cannot add {left} and {right}"),
        Operator::Subtract => format!("cannot subtract {right} from {left}"),
        Operator::Multiply => format!("cannot multiply {left} by {right}"),
        Operator::Divide => format!("cannot divide {left} by {right}"),
        Operator::Power => format!("cannot raise {left} to the power of {right}"),
        _ => format!(
            "cannot compare {left} and {right} with `{}`",
            operator.symbol()
        ),
    })
}

pub fn negate(machine: &mut Machine, operand: Value) -> Result<Value> {
    if let Some(number) = operand.as_number() {
        return Ok(Value::number(-number));
    }
    if let Some(vector) = operand.as_vector() {
        return Ok(machine.heap.vector(-vector.get()).into());
    }
    let negated = operand
        .as_structure()
        .and_then(|structure| structure.negate(machine));
    negated.ok_or_else(|| Stop::error(format!("cannot negate {}", operand.class().with_article())))
}

/// A value as a condition.
#[inline]
pub fn truth(value: Value) -> Result<bool> {
    let truth = value
        .as_boolean()
        .or_else(|| value.as_number().map(|number| number != 0.0));
    truth
        .or_else(|| value.as_text().map(|text| !text.is_empty()))
        .ok_or_else(|| not_a_condition(value))
}

#[cold]
fn not_a_condition(value: Value) -> Stop {
    let stop = Stop::error(format!(
        "{} cannot be used as true or false",
        value.class().with_article()
    ));
    if value.as_delegate().is_some() {
        stop.help("to call it, put `()` after it")
    } else {
        stop
    }
}

impl Machine {
    /// `value`, unless safe mode forbids it. `source` names what gave it.
    #[inline]
    pub fn checked(&self, value: Value, source: impl FnOnce() -> String) -> Result<Value> {
        match value.as_number() {
            Some(number) if !number.is_finite() && self.settings.safe_mode => {
                Err(not_finite(number, &source()))
            }
            _ => Ok(value),
        }
    }
}

#[cold]
fn not_finite(number: f64, source: &str) -> Stop {
    let result = if number.is_nan() {
        "NaN (not a number)"
    } else {
        "infinity"
    };
    Stop::error(format!("{source} gave {result}"))
        .help("while CONFIG:SAFE is on, every result must be a finite number")
}
