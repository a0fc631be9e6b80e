//! Folds what an instruction's own operands decide. Value numbering calls it.

use kerbo_runtime::builtins::fast::{Kernel, KnownClass, Word};
use kerbo_runtime::vm::value::Value as ScriptValue;

use crate::ir::{Condition, Field, Function, Op, Operands, Type, Value};

/// An earlier value or a constant that can stand for `value`. Failing that, the instruction may be
/// rewritten in a simpler form.
pub(super) fn fold(function: &mut Function, value: Value) -> Option<Value> {
    let op = function[value].op;
    let ty = function[value].ty;
    let operands = function[value].operands.clone();
    let first = *operands.first()?;
    match op {
        Op::Box => fold_box(function, first),
        Op::Unbox | Op::Check | Op::Assume => fold_unbox(function, value),
        Op::Is(wanted) => {
            let is_wanted = known_type(function, first)? == wanted;
            Some(function.boolean(is_wanted))
        }
        Op::IsPresent => {
            let is_present = match function.as_constant(first) {
                Some(bits) => bits != ScriptValue::ABSENT.bits(),
                None => known_type(function, first).map(|_| true)?,
            };
            Some(function.boolean(is_present))
        }
        Op::Reinterpret => match function.as_constant(first) {
            Some(bits) => Some(function.constant(ty, bits)),
            None => function
                .operand_of(first, Op::Reinterpret)
                .filter(|&word| function[word].ty == ty),
        },
        Op::Not => match function.as_constant(first) {
            Some(truth) => Some(function.boolean(truth == 0)),
            None => function.operand_of(first, Op::Not),
        },
        Op::Select => Some(
            operands[if function.as_constant(first)? != 0 {
                1
            } else {
                2
            }],
        ),
        Op::Compare(condition) => {
            let holds = compare(function, condition, first, operands[1])?;
            Some(function.boolean(holds))
        }
        Op::ToFloat => Some(function.number(function.as_integer(first)? as f64)),
        Op::ToIndex | Op::Saturate => match function.as_number(first) {
            Some(number) => Some(function.integer(number.round_ties_even() as i64)),
            None => function.operand_of(first, Op::ToFloat),
        },
        Op::CheckIndex => (0..function.as_integer(operands[1])?)
            .contains(&function.as_integer(first)?)
            .then_some(first),
        Op::CheckNarrow => i32::try_from(function.as_integer(first)?)
            .is_ok()
            .then_some(first),
        Op::CheckClass(class) => has_class(function, first, class)?.then_some(first),
        Op::IsClass(class) => {
            let is_of_class = has_class(function, first, class)?;
            Some(function.boolean(is_of_class))
        }
        Op::Load(Field::TextLength) => letter_of(function, first).map(|_| function.integer(1)),
        Op::Load(Field::ShortUnits(0, 1)) => letter_of(function, first),
        Op::Load(Field::Unit) => letter_of(function, function.operand_of(first, Op::Units)?),
        Op::Load(Field::Rotation(part)) => (function[first].op == Op::Kernel(Kernel::NewDirection))
            .then(|| function[first].operands[usize::from(part)]),
        _ if ty == Type::Int => fold_integers(function, value),
        _ if ty == Type::Float => fold_floats(function, op, &operands),
        _ => None,
    }
}

/// The one testable type of a value, or `Nothing` if it is a constant of none.
pub(super) fn known_type(function: &Function, value: Value) -> Option<Type> {
    let instruction = &function[value];
    match instruction.op {
        _ if instruction.ty.is_testable() => Some(instruction.ty),
        Op::Box => Some(function[instruction.operands[0]].ty).filter(|ty| ty.is_testable()),
        Op::Load(Field::Text(..)) => Some(Type::Text),
        Op::Constant(bits) if f64::from_bits(bits).is_finite() => Some(Type::Number),
        Op::Constant(bits) if bits & !1 == ScriptValue::FALSE.bits() => Some(Type::Bool),
        Op::Constant(_) => Some(Type::Nothing),
        _ => None,
    }
}

/// The unit of a string that is known to have just one.
fn letter_of(function: &Function, text: Value) -> Option<Value> {
    let text = function.operand_of(text, Op::Assume).unwrap_or(text);
    function.operand_of(text, Op::Letter)
}

/// It is known of an object that a kernel has made.
fn has_class(function: &Function, object: Value, class: KnownClass) -> Option<bool> {
    let Op::Kernel(kernel) = function[object].op else {
        return None;
    };
    Some(kernel.signature().result == Word::Object(class))
}

fn fold_box(function: &mut Function, unboxed: Value) -> Option<Value> {
    let ty = function[unboxed].ty;
    if let Some(bits) = function.as_constant(unboxed) {
        let bits = if ty == Type::Bool {
            ScriptValue::boolean(bits != 0).bits()
        } else {
            bits
        };
        return Some(function.constant(Type::Value, bits));
    }
    // Any other box stays, since it is what shows the type to later passes.
    let boxed = function.operand_of(unboxed, Op::Unbox)?;
    (ty == Type::Float || known_type(function, boxed).is_some()).then_some(boxed)
}

fn fold_unbox(function: &mut Function, value: Value) -> Option<Value> {
    let ty = function[value].ty;
    let boxed = function[value].operands[0];
    if function[boxed].ty == Type::Number && ty == Type::Number {
        return Some(boxed);
    }
    if let Some(unboxed) = function.operand_of(boxed, Op::Box) {
        if function[unboxed].ty.fits(ty) {
            return Some(unboxed);
        }
        if function[unboxed].ty == Type::Float
            && ty == Type::Number
            && function[value].op != Op::Unbox
        {
            function[value].operands[0] = unboxed;
        }
        return None;
    }
    if function[boxed].ty != Type::Value || !known_type(function, boxed)?.fits(ty) {
        return None;
    }
    match function.as_constant(boxed) {
        Some(bits) if ty == Type::Bool => Some(function.boolean(bits & 1 != 0)),
        Some(bits) => Some(function.constant(Type::Number, bits)),
        None => {
            rewrite(function, value, Op::Unbox, &[boxed]);
            None
        }
    }
}

pub(super) fn rewrite(function: &mut Function, value: Value, op: Op, operands: &[Value]) {
    function[value].op = op;
    function[value].operands = Operands::from_slice(operands);
}

fn compare(function: &Function, condition: Condition, left: Value, right: Value) -> Option<bool> {
    let ty = function[left].ty;
    if left == right && ty != Type::Float {
        return Some(condition.holds(0, 0));
    }
    // A test for a Scalar compares the boxed value with the first tag.
    if ty == Type::Value && condition == Condition::Below && function.as_constant(left).is_none() {
        return Some(known_type(function, left)? == Type::Number);
    }
    let [left, right] = [function.as_constant(left)?, function.as_constant(right)?];
    Some(match condition {
        _ if ty.is_float() => condition.holds(f64::from_bits(left), f64::from_bits(right)),
        Condition::Below => left < right,
        _ => condition.holds(left.cast_signed(), right.cast_signed()),
    })
}

fn fold_integers(function: &mut Function, value: Value) -> Option<Value> {
    let &[left, right] = &function[value].operands[..] else {
        return None;
    };
    let constant = function.as_integer(right)?;
    let folded = match (function[value].op, function.as_integer(left)) {
        (Op::Add, Some(left)) => left.checked_add(constant)?,
        (Op::Subtract, Some(left)) => left.checked_sub(constant)?,
        (Op::Multiply, Some(left)) => left.checked_mul(constant)?,
        (Op::Min, Some(left)) => left.min(constant),
        (Op::And, Some(left)) => left & constant,
        (Op::Add | Op::Subtract, None) if constant == 0 => return Some(left),
        (Op::Add, None) => {
            let base = function.operand_of(left, Op::Add)?;
            let sum = function
                .as_integer(function[left].operands[1])?
                .checked_add(constant)?;
            let sum = function.integer(sum);
            rewrite(function, value, Op::Add, &[base, sum]);
            return None;
        }
        _ => return None,
    };
    Some(function.integer(folded))
}

fn fold_floats(function: &mut Function, op: Op, operands: &[Value]) -> Option<Value> {
    let number = |position: usize| function.as_number(operands[position]);
    let folded = match op {
        Op::Multiply if number(0) == Some(1.0) => return Some(operands[1]),
        Op::Multiply | Op::Divide if number(1) == Some(1.0) => return Some(operands[0]),
        Op::Add => number(0)? + number(1)?,
        Op::Subtract => number(0)? - number(1)?,
        Op::Multiply => number(0)? * number(1)?,
        Op::Divide => number(0)? / number(1)?,
        Op::Negate => -number(0)?,
        Op::Abs => number(0)?.abs(),
        Op::Sqrt => number(0)?.sqrt(),
        Op::Floor => number(0)?.floor(),
        Op::Ceiling => number(0)?.ceil(),
        _ => return None,
    };
    folded.is_finite().then(|| function.number(folded))
}
