//! Finding one string in another, in any case.

use std::ops::Range;

use crate::heap::fold_case;

pub fn position_or_minus_one(position: Option<usize>) -> i64 {
    position.map_or(-1, |position| position as i64)
}

#[inline]
pub fn occurs_at(text: &[u16], part: &[u16], position: usize) -> bool {
    let is_same = |(&a, &b): (&u16, &u16)| a == b || fold_case(a) == fold_case(b);
    text.get(position..position + part.len()).is_some_and(|there| there.iter().zip(part).all(is_same))
}

#[inline(always)]
pub fn find(text: &[u16], part: &[u16], start: usize) -> Option<usize> {
    match *part {
        // A separator usually has no other case, and then nothing need be folded.
        [only @ ..0x41] => text.get(start..)?.iter().position(|&unit| unit == only).map(|offset| start + offset),
        _ => (start..=text.len().checked_sub(part.len())?).find(|&position| occurs_at(text, part, position)),
    }
}

/// The last occurrence whose last unit is at or before `last`.
pub fn find_last(text: &[u16], part: &[u16], last: usize) -> Option<usize> {
    if part.is_empty() {
        return Some(last.min(text.len().saturating_sub(1)));
    }
    let latest_start = text.len().min(last + 1).checked_sub(part.len())?;
    (0..=latest_start).rfind(|&position| occurs_at(text, part, position))
}

/// The occurrences that do not overlap. An empty part occurs at every gap and at both ends.
#[inline]
pub fn occurrences(text: &[u16], part: &[u16]) -> impl Iterator<Item = Range<usize>> {
    let starts = std::iter::successors(find(text, part, 0), |start| find(text, part, start + part.len().max(1)));
    starts.map(|start| start..start + part.len())
}
