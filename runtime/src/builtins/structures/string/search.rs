//! Finding one string in another, in any case.

use std::num::Wrapping;
use std::ops::Range;

use crate::vm::heap::fold_case;
use crate::vm::interrupt::Interrupt;
use crate::vm::stop::Result;

/// Up to this length a part is simply tried at each position. A longer one could make that
/// quadratic.
const LONGEST_TRIED: usize = 32;

/// A search tries this many positions between two tests for an interruption.
const STRETCH: usize = 1 << 17;

pub fn position_or_minus_one(position: Option<usize>) -> i64 {
    position.map_or(-1, |position| position as i64)
}

#[inline]
pub fn occurs_at(text: &[u16], part: &[u16], position: usize) -> bool {
    let is_same = |(&a, &b): (&u16, &u16)| a == b || fold_case(a) == fold_case(b);
    text.get(position..position + part.len())
        .is_some_and(|there| there.iter().zip(part).all(is_same))
}

/// The first occurrence from `start` on.
#[inline(always)]
pub fn find(
    interrupt: &Interrupt,
    text: &[u16],
    part: &[u16],
    start: usize,
) -> Result<Option<usize>> {
    if text.len() <= STRETCH {
        Ok(find_at_once(text, part, start))
    } else {
        find_in_stretches(interrupt, text, part, start)
    }
}

#[inline(never)]
fn find_in_stretches(
    interrupt: &Interrupt,
    text: &[u16],
    part: &[u16],
    start: usize,
) -> Result<Option<usize>> {
    let stretch = STRETCH.max(part.len());
    for start in (start..=text.len()).step_by(stretch) {
        interrupt.check()?;
        let end = text.len().min(start + stretch + part.len());
        if let Some(position) = find_at_once(&text[..end], part, start) {
            return Ok(Some(position));
        }
    }
    Ok(None)
}

#[inline(always)]
fn find_at_once(text: &[u16], part: &[u16], start: usize) -> Option<usize> {
    match *part {
        // A separator usually has no other case, and then nothing need be folded.
        [only @ ..0x41] => text
            .get(start..)?
            .iter()
            .position(|&unit| unit == only)
            .map(|offset| start + offset),
        _ if part.len() > LONGEST_TRIED => find_long(text, part, start),
        _ => find_short(text, part, start),
    }
}

#[inline]
fn find_short(text: &[u16], part: &[u16], start: usize) -> Option<usize> {
    /// The two cases of an ASCII letter differ in this bit, and no other letter folds to one.
    const CASE_BIT: u16 = 0x20;
    let starts = text.len().checked_sub(part.len())? + 1;
    let first = part.first().filter(|&&unit| unit < 0x80);
    let may_start =
        |position: usize| first.is_none_or(|first| (first ^ text[position]) & !CASE_BIT == 0);
    (start..starts).find(|&position| may_start(position) && occurs_at(text, part, position))
}

#[inline(never)]
fn find_long(text: &[u16], part: &[u16], start: usize) -> Option<usize> {
    let mut positions =
        likely_offsets(text.get(start..)?.iter(), part.iter()).map(|offset| start + offset);
    positions.find(|&position| occurs_at(text, part, position))
}

/// The offsets at which a rolling hash of `text` is that of `part`, as in the search of Rabin and
/// Karp.
fn likely_offsets<'a>(
    text: impl Iterator<Item = &'a u16> + Clone,
    part: impl ExactSizeIterator<Item = &'a u16>,
) -> impl Iterator<Item = usize> {
    const BASE: Wrapping<u64> = Wrapping(0x9E37_79B9_7F4A_7C15);
    let digit = |unit: &u16| Wrapping(u64::from(fold_case(*unit)));
    let append = move |hash: Wrapping<u64>, unit: &u16| hash * BASE + digit(unit);
    let length = part.len();
    let wanted = part.fold(Wrapping(0), append);
    let first = text.clone().take(length).fold(Wrapping(0), append);
    let leaving_factor = Wrapping(BASE.0.wrapping_pow(length as u32));
    let later = text
        .clone()
        .zip(text.skip(length))
        .scan(first, move |hash, (leaving, coming)| {
            *hash = append(*hash, coming) - digit(leaving) * leaving_factor;
            Some(*hash)
        });
    let hashes = std::iter::once(first).chain(later);
    hashes
        .enumerate()
        .filter_map(move |(offset, hash)| (hash == wanted).then_some(offset))
}

/// The last occurrence whose last unit is at or before `last`.
pub fn find_last(
    interrupt: &Interrupt,
    text: &[u16],
    part: &[u16],
    last: usize,
) -> Result<Option<usize>> {
    if part.is_empty() {
        return Ok(Some(last.min(text.len().saturating_sub(1))));
    }
    let stretch = STRETCH.max(part.len());
    let mut end = text.len().min(last + 1);
    while end > 0 {
        interrupt.check()?;
        let start = end.saturating_sub(stretch + part.len());
        if let Some(offset) = find_last_at_once(&text[start..end], part) {
            return Ok(Some(start + offset));
        }
        end = end.saturating_sub(stretch);
    }
    Ok(None)
}

fn find_last_at_once(text: &[u16], part: &[u16]) -> Option<usize> {
    let latest_start = text.len().checked_sub(part.len())?;
    if part.len() <= LONGEST_TRIED {
        return (0..=latest_start).rfind(|&position| occurs_at(text, part, position));
    }
    let offsets = likely_offsets(text.iter().rev(), part.iter().rev());
    offsets
        .map(|offset| latest_start - offset)
        .find(|&position| occurs_at(text, part, position))
}

/// Goes through the occurrences that do not overlap. An empty part occurs at every gap and at both
/// ends.
pub struct Occurrences<'a> {
    text: &'a [u16],
    part: &'a [u16],
    start: usize,
}

impl<'a> Occurrences<'a> {
    pub fn new(text: &'a [u16], part: &'a [u16]) -> Self {
        Self {
            text,
            part,
            start: 0,
        }
    }

    #[inline(always)]
    pub fn next(&mut self, interrupt: &Interrupt) -> Result<Option<Range<usize>>> {
        let Some(start) = find(interrupt, self.text, self.part, self.start)? else {
            return Ok(None);
        };
        self.start = start + self.part.len().max(1);
        Ok(Some(start..start + self.part.len()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_is_found_across_the_end_of_a_stretch() {
        let interrupt = &Interrupt::default();
        let part = [1, 2, 3];
        for position in (STRETCH - 5..STRETCH + 5).chain([0, 2 * STRETCH - 3]) {
            let mut text = vec![0; 2 * STRETCH];
            text[position..position + 3].copy_from_slice(&part);
            assert_eq!(find(interrupt, &text, &part, 0), Ok(Some(position)));
            assert_eq!(
                find_last(interrupt, &text, &part, text.len()),
                Ok(Some(position))
            );
        }
    }

    #[test]
    fn a_long_part_is_found_where_trying_each_position_finds_it() {
        let random = &mut fastrand::Rng::with_seed(1);
        let mut units = |length| -> Vec<u16> {
            let letter = |_| {
                if random.u8(..30) == 0 {
                    b'b'
                } else {
                    b"aA"[random.usize(..2)]
                }
            };
            (0..length).map(letter).map(u16::from).collect()
        };
        for length in 0..300 {
            let text = units(length);
            let part = units(LONGEST_TRIED + 1);
            let positions = || (0..length).filter(|&position| occurs_at(&text, &part, position));
            assert_eq!(
                find(&Interrupt::default(), &text, &part, length / 4).unwrap(),
                positions().find(|&position| position >= length / 4)
            );
            assert_eq!(
                find_last(&Interrupt::default(), &text, &part, length).unwrap(),
                positions().next_back()
            );
        }
    }
}
