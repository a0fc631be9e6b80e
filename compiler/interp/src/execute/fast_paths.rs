//! The usual cases of built-ins and operations. Each gives `None` where the runtime must decide.

use kerbo_physics::math::Vec3;
use kerbo_runtime::vm::abi::{Cache, MathHelper};
use kerbo_runtime::vm::heap::layout::MOST_ITEMS;
use kerbo_runtime::vm::math;
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::value::Value;

/// Longer strings are left to the runtime, which can be interrupted.
const LONGEST_COMPARED: usize = 64;

/// A sum with this leaves no room for a fraction.
const SHIFT: f64 = 1.5 * (1_u64 << 52) as f64;

/// A built-in's argument, which is never a negative zero. Anything but a number gives NaN.
#[inline(always)]
pub fn argument(value: Value) -> f64 {
    value.as_float() + 0.0
}

/// The baseline processor has no instruction that rounds down.
#[inline(always)]
pub fn floor(value: Value) -> Option<Value> {
    let number = value.as_float();
    let nearest = number + SHIFT - SHIFT;
    let floor = if nearest > number {
        nearest - 1.0
    } else {
        nearest
    };
    (number.abs() < SHIFT / 4.0).then(|| Value::number(floor))
}

#[inline(always)]
pub fn modulo(dividend: Value, divisor: Value) -> Option<Value> {
    Value::if_finite(math::modulo(argument(dividend), argument(divisor)))
}

/// `first` if `second` is beyond it, and `second` if it is not.
#[inline(always)]
pub fn extreme(first: Value, second: Value, is_beyond: fn(&f64, &f64) -> bool) -> Option<Value> {
    let [first, second] = [first, second].map(Value::as_float);
    let chosen = if is_beyond(&second, &first) {
        first
    } else {
        second
    };
    if first.is_nan() {
        None
    } else {
        Value::if_finite(chosen)
    }
}

/// A function of one number ignores the second.
#[inline(never)]
pub fn apply(helper: MathHelper, first: Value, second: Value) -> Option<Value> {
    let arguments = [argument(first), argument(second)];
    Value::if_finite(
        helper
            .apply(&arguments[..1])
            .or_else(|| helper.apply(&arguments))?,
    )
}

/// The components of a sum, a difference or a multiple of vectors.
#[inline(always)]
pub fn on_vectors(operator: Operator, left: Value, right: Value) -> Option<Vec3> {
    match (operator, left.as_vector(), right.as_vector()) {
        (Operator::Add, Some(left), Some(right)) => Some(left.get() + right.get()),
        (Operator::Subtract, Some(left), Some(right)) => Some(left.get() - right.get()),
        (Operator::Multiply, Some(left), None) => Some(left.get() * right.as_number()?),
        (Operator::Multiply, None, Some(right)) => Some(right.get() * left.as_number()?),
        _ => None,
    }
}

#[inline(always)]
pub fn is_equal_text(left: Value, right: Value) -> Option<bool> {
    let is_identical = left == right;
    let left = left.as_text()?;
    let right = right.as_text()?;
    if is_identical {
        return Some(true);
    }
    if left.len() != right.len() {
        return Some(false);
    }
    (left.len() <= LONGEST_COMPARED).then(|| left.equals_folded(right))
}

#[inline(always)]
pub fn length(object: Value) -> Option<Value> {
    let length = match object.as_list() {
        Some(list) => list.len(),
        None => object.as_text()?.len(),
    };
    Some(Value::number(f64::from(length as u32)))
}

#[inline(always)]
pub fn component(object: Value, axis: u8) -> Option<Value> {
    let vector = object.as_vector()?.get();
    Value::if_finite(*[vector.x, vector.y, vector.z].get(usize::from(axis))?)
}

#[inline(always)]
pub fn item(object: Value, index: Value) -> Option<Value> {
    object.as_list()?.get(position(index))
}

#[inline(always)]
pub fn set_item(object: Value, index: Value, value: Value) -> Option<()> {
    object.as_list()?.set(position(index), value).then_some(())
}

/// Rounds half to even. Anything that is no position becomes one beyond any list.
#[inline(always)]
fn position(index: Value) -> usize {
    const { assert!(MOST_ITEMS <= i32::MAX as usize) };
    (index.as_float() + SHIFT)
        .to_bits()
        .wrapping_sub(SHIFT.to_bits()) as usize
}

#[inline(always)]
pub fn set_cached(cache: &Cache, object: Value, value: Value) -> Option<()> {
    cache.held_by(object)?;
    object.as_lexicon()?.set_at(cache.position.get(), value);
    Some(())
}

#[inline(never)]
pub fn has_key(object: Value, key: Value) -> Option<Value> {
    if key
        .as_text()
        .is_some_and(|text| text.len() > LONGEST_COMPARED)
    {
        return None;
    }
    Some(Value::boolean(object.as_lexicon()?.find(key).is_some()))
}

/// The next item of a FOR loop over a list that has not changed.
#[inline(always)]
pub fn next_item([source, position, version]: [Value; 3]) -> Option<Value> {
    let list = source.as_list()?;
    if list.version() != version.as_counter() {
        return None;
    }
    Some(
        list.get(position.as_counter() as usize)
            .unwrap_or(Value::ABSENT),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floor_agrees_with_the_library_or_declines() {
        let edges = [0.0, 0.3, 0.5, 1.5, 2.5, 7.0, 1e15 + 0.5, 2e15 + 0.25, 1e300];
        for number in edges.into_iter().flat_map(|edge: f64| [edge, -edge]) {
            let expected = Value::number((number + 0.0).floor());
            let found = floor(Value::number(number));
            assert_eq!(
                found,
                (number.abs() < 1.5e15).then_some(expected),
                "{number}"
            );
        }
        assert_eq!(floor(Value::TRUE), None);
    }
}
