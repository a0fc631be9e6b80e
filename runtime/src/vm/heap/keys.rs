//! Sameness within a type, as collections use it: unlike `=`, it never converts.

use crate::vm::abi::{BUILTIN, DO_NOTHING};
use crate::vm::heap::{Delegate, Matching, Vector};
use crate::vm::value::Value;

#[inline(always)]
pub fn is_same_key(left: Value, right: Value, matching: Matching) -> bool {
    if left == right {
        return true;
    }
    match (left.as_text(), right.as_text(), matching) {
        (Some(left), Some(right), Matching::AnyCase) => left.equals_folded(right),
        (Some(left), Some(right), Matching::ExactCase) => left.units() == right.units(),
        _ if left.is_number() => left.as_float() == right.as_float(),
        _ => is_equal_structure(left, right),
    }
}

/// Alike for all keys that are the same under either matching.
#[inline]
pub fn hash_key(key: Value) -> u32 {
    ready_hash(key).unwrap_or_else(|| new_hash(key))
}

/// The hash of a number, or of a string that has been hashed before.
#[inline(always)]
pub(super) fn ready_hash(key: Value) -> Option<u32> {
    /// Adding this leaves a whole number in the low bits, so consecutive keys spread evenly.
    const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;
    let Some(number) = key.as_number() else {
        return Some(key.as_text()?.0.hash.get()).filter(|&hash| hash != 0);
    };
    let sum = number + ROUNDER;
    let is_whole = sum - ROUNDER == number;
    let bits = if is_whole {
        sum.to_bits().wrapping_sub(ROUNDER.to_bits())
    } else {
        number.to_bits()
    };
    Some((scramble(bits) >> 32) as u32)
}

#[inline(never)]
fn new_hash(key: Value) -> u32 {
    if let Some(text) = key.as_text() {
        return text.folded_hash();
    }
    let bits = match (key.as_delegate(), key.as_structure()) {
        (Some(delegate), _) => identity(delegate),
        (_, Some(structure)) => structure.content_hash().unwrap_or(key.bits()),
        _ => key.as_vector().map_or(key.bits(), hash_components),
    };
    (scramble(bits) >> 32) as u32
}

#[inline]
fn scramble(bits: u64) -> u64 {
    (bits ^ bits >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

fn hash_components(vector: Vector) -> u64 {
    let mut hash = 0;
    for component in vector.get().to_array() {
        hash = scramble(hash ^ component.to_bits());
    }
    hash
}

pub(crate) fn is_equal_structure(left: Value, right: Value) -> bool {
    if let (Some(left), Some(right)) = (left.as_vector(), right.as_vector()) {
        return left.get() == right.get();
    }
    if let (Some(left), Some(right)) = (left.as_delegate(), right.as_delegate()) {
        return identity(left) == identity(right);
    }
    left == right
        || left
            .as_structure()
            .is_some_and(|structure| structure.equals(right))
}

/// Bound arguments do not count (`delegates/types_and_equality.ks`).
fn identity(delegate: Delegate) -> u64 {
    let delegate = delegate.unbound();
    match delegate.function() {
        BUILTIN | DO_NOTHING => delegate.environment().bits(),
        _ => Value::from(delegate).bits(),
    }
}
