//! Strings: immutable UTF-16 code units, as in kOS, compared without regard to case.

use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::slice;

use super::Heap;
use super::cell::{Handle, Header, Kind};
use super::layout::TEXT_UNITS;
use super::text_buffer::{PrefixCell, SHORTEST_IN_BUFFER};
use crate::vm::stop::{Reason, Result};
use crate::vm::value::{Tag, Value};

/// The header counts the units. They follow the cell, unless it has a flag: then it is a
/// [`PrefixCell`].
#[repr(C)]
pub(super) struct TextCell {
    pub header: Header,
    /// Of the folded units. Zero until it is first needed.
    pub hash: Cell<u32>,
    pub units: [u16; 0],
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Text(pub(super) Handle<TextCell>);

impl Text {
    /// The most UTF-16 units in a string that a script builds.
    pub const MAX_LENGTH: usize = 1 << 29;

    #[inline]
    pub fn units(&self) -> &[u16] {
        let start = match self.as_prefix() {
            Some(prefix) => prefix.units(),
            None => self.0.0.as_ptr().wrapping_byte_add(TEXT_UNITS).cast(),
        };
        // SAFETY: that many units were written there, and nothing changes them.
        unsafe { slice::from_raw_parts(start, self.len()) }
    }

    #[inline]
    pub(super) fn as_prefix(self) -> Option<Handle<PrefixCell>> {
        (self.0.header.flags.get() != 0).then(|| Handle(self.0.0.cast()))
    }

    #[inline]
    pub fn len(self) -> usize {
        self.0.header.extra.get() as usize
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn folded_hash(self) -> u32 {
        if self.0.hash.get() == 0 {
            let hash = folded_hash(self.units());
            self.0.hash.set(hash.max(1));
        }
        self.0.hash.get()
    }

    #[inline(always)]
    pub fn equals_folded(self, other: Self) -> bool {
        if self.len() != other.len() {
            return false;
        }
        let hashes = [self.0.hash.get(), other.0.hash.get()];
        let may_be_same = hashes[0] == hashes[1] || hashes.contains(&0);
        may_be_same && are_same_folded(self.units(), other.units())
    }

    /// Compares with an ASCII word, in any letter case.
    #[inline]
    pub(crate) fn equals_ascii(self, word: &str) -> bool {
        let is_same = |(own, &unit): (u8, &u16)| {
            u8::try_from(unit).is_ok_and(|byte| byte.eq_ignore_ascii_case(&own))
        };
        word.len() == self.len() && word.bytes().zip(self.units()).all(is_same)
    }

    /// Gives what `to_string` gives, with one allocation and no formatter.
    pub(crate) fn to_utf8(self) -> String {
        to_utf8(self.units())
    }

    pub fn compare_folded(self, other: Self) -> Ordering {
        self.units()
            .iter()
            .map(|&unit| fold_case(unit))
            .cmp(other.units().iter().map(|&unit| fold_case(unit)))
    }
}

/// The longest string that [`ends`] covers.
const LONGEST_ENDS: usize = 16;

/// The first and the last units of a short string, which between them are all of it. Reading them
/// takes no loop, whose end the processor would guess wrong.
#[inline(always)]
fn ends(units: &[u16]) -> Option<[u128; 2]> {
    fn both<const N: usize>(units: &[u16]) -> Option<[u128; 2]> {
        let join = |part: &[u16; N]| {
            let backwards = part.iter().rev();
            backwards.fold(0, |all, &unit| all << 16 | u128::from(unit))
        };
        Some([join(units.first_chunk()?), join(units.last_chunk()?)])
    }
    match units.len() {
        1 => both::<1>(units),
        2..4 => both::<2>(units),
        4..8 => both::<4>(units),
        8..=LONGEST_ENDS => both::<8>(units),
        _ => None,
    }
}

/// The two are of one length.
fn are_same_folded(left: &[u16], right: &[u16]) -> bool {
    let is_same = |(&a, &b): (&u16, &u16)| a == b || fold_case(a) == fold_case(b);
    ends(left).is_some_and(|left| ends(right) == Some(left)) || left.iter().zip(right).all(is_same)
}

/// No unit folds into ASCII or out of it, so strings that are the same take the same way here.
#[inline]
fn folded_hash(units: &[u16]) -> u32 {
    const EACH_UNIT: u128 = u128::MAX / 0xFFFF;
    const CASE_BITS: u128 = 0x20 * EACH_UNIT;
    const BEYOND_ASCII: u128 = 0xFF80 * EACH_UNIT;
    let mix =
        |hash: u64, word: u64| (hash.rotate_left(29) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mut hash = units.len() as u64;
    match ends(units) {
        Some([first, last]) if (first | last) & BEYOND_ASCII == 0 => {
            // The high byte of each unit is zero, so one end fits between the units of the other.
            let both = first | CASE_BITS | (last | CASE_BITS) << 8;
            hash = mix(mix(hash << 56, both as u64), (both >> 64) as u64);
        }
        _ => {
            for &unit in units {
                hash = mix(hash, fold_case(unit).into());
            }
        }
    }
    (hash >> 32) as u32
}

/// The upper case of one unit, where that is one unit: `ß` stays `ß`.
#[inline]
pub fn fold_case(unit: u16) -> u16 {
    match u8::try_from(unit) {
        Ok(byte) if byte.is_ascii() => u16::from(byte.to_ascii_uppercase()),
        _ => fold_beyond_ascii(unit),
    }
}

#[inline(never)]
fn fold_beyond_ascii(unit: u16) -> u16 {
    let upper = char::from_u32(unit.into())
        .map(char::to_uppercase)
        .filter(|upper| upper.len() == 1);
    let upper = upper.and_then(|mut upper| u16::try_from(upper.next()?).ok());
    upper.filter(|&upper| upper >= 0x80).unwrap_or(unit)
}

/// Half a surrogate pair becomes the replacement character.
pub(crate) fn to_utf8(units: &[u16]) -> String {
    let mut all_bits = 0;
    let narrow = |&unit: &u16| {
        all_bits |= unit;
        unit as u8
    };
    let bytes: Vec<u8> = units.iter().map(narrow).collect();
    if all_bits < 0x80 {
        // SAFETY: every byte is ASCII.
        unsafe { String::from_utf8_unchecked(bytes) }
    } else {
        String::from_utf16_lossy(units)
    }
}

impl fmt::Display for Text {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.to_utf8())
    }
}

impl Heap {
    pub fn text(&mut self, text: &str) -> Text {
        if text.is_ascii() {
            return self.text_with(text.len(), |units| {
                for (to, from) in units.iter_mut().zip(text.bytes()) {
                    *to = from.into();
                }
            });
        }
        self.text_with(text.encode_utf16().count(), |units| {
            for (to, from) in units.iter_mut().zip(text.encode_utf16()) {
                *to = from;
            }
        })
    }

    #[inline]
    pub fn text_of_units(&mut self, units: &[u16]) -> Text {
        self.text_with(units.len(), |target| copy_units(target, units))
    }

    /// A string of one unit. Those of ASCII are shared and hashed, so that going through a string
    /// makes no garbage.
    #[inline]
    pub fn character(&mut self, unit: u16) -> Text {
        let shared = self.context.letters.get(usize::from(unit));
        shared
            .and_then(Cell::get)
            .unwrap_or_else(|| self.new_character(unit))
    }

    #[inline(never)]
    fn new_character(&mut self, unit: u16) -> Text {
        let text = self.text_of_units(&[unit]);
        text.folded_hash();
        if let Some(shared) = self.context.letters.get(usize::from(unit)) {
            shared.set(Some(text));
        }
        text
    }

    /// `left + right`. Adding to one long string again and again takes time in proportion to what
    /// is added.
    #[inline]
    pub fn append(&mut self, left: Text, right: &[u16]) -> Result<Text> {
        if left.len() < SHORTEST_IN_BUFFER {
            self.concatenate(left.units(), right)
        } else {
            self.append_in_buffer(left, right)
        }
    }

    #[inline(always)]
    pub fn concatenate(&mut self, left: &[u16], right: &[u16]) -> Result<Text> {
        let length = left.len() + right.len();
        self.reserve_text(length)?;
        Ok(self.text_with(length, |units| {
            let (first, second) = units.split_at_mut(left.len());
            copy_units(first, left);
            copy_units(second, right);
        }))
    }

    /// Fails unless a string of `length` units may be built.
    #[inline]
    pub fn reserve_text(&self, length: usize) -> Result<()> {
        if length < 4096 {
            return Ok(());
        }
        if length > Text::MAX_LENGTH {
            return Err(Reason::Limit(format!(
                "a string may hold at most {} characters",
                Text::MAX_LENGTH
            ))
            .into());
        }
        self.reserve(2 * length)
    }

    #[inline(always)]
    pub(crate) fn text_with(&mut self, length: usize, fill: impl FnOnce(&mut [u16])) -> Text {
        let length = length.min(super::layout::MOST_ITEMS);
        let cell = self.allocate::<TextCell>(Kind::Text, length as u32, TEXT_UNITS + 2 * length);
        // SAFETY: the cell has room for the hash and the units, and any bits are valid for both.
        unsafe {
            (&raw mut (*cell.0.as_ptr()).hash).write(Cell::new(0));
            fill(slice::from_raw_parts_mut(
                cell.0.as_ptr().byte_add(TEXT_UNITS).cast(),
                length,
            ));
        }
        Text(cell)
    }
}

/// Most strings are so short that a call of `memcpy` would cost more than the copying.
#[inline(always)]
pub(crate) fn copy_units(target: &mut [u16], source: &[u16]) {
    fn copy_ends<const N: usize>(target: &mut [u16], source: &[u16]) {
        let last = source.len() - N;
        target[..N].copy_from_slice(&source[..N]);
        target[last..last + N].copy_from_slice(&source[last..]);
    }
    match source.len() {
        0 => {}
        1 => target[0] = source[0],
        2..4 => copy_ends::<2>(target, source),
        4..8 => copy_ends::<4>(target, source),
        8..=16 => copy_ends::<8>(target, source),
        _ => target.copy_from_slice(source),
    }
}

impl From<Text> for Value {
    #[inline]
    fn from(text: Text) -> Self {
        text.0.to_value(Tag::Text)
    }
}

impl Value {
    #[inline]
    pub fn as_text(self) -> Option<Text> {
        // SAFETY: the tag names the cell's type.
        unsafe { Handle::from_value(self, Tag::Text) }.map(Text)
    }
}
