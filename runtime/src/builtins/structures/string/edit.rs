//! Making new strings from old.

use std::ops::Range;

use super::search::Occurrences;
use crate::builtins::prelude::*;
use crate::vm::heap::{Heap, copy_units};

const SPACE: u16 = b' ' as u16;
const DOLLAR: u16 = b'$' as u16;

/// `text` with `span` replaced by `part`.
pub fn splice(heap: &mut Heap, text: Text, span: Range<usize>, part: &[u16]) -> Result<Text> {
    let pieces = [&text.units()[..span.start], part, &text.units()[span.end..]];
    let length = pieces.iter().map(|piece| piece.len()).sum();
    heap.reserve_text(length)?;
    Ok(heap.text_with(length, |mut room| {
        for piece in pieces {
            fill(&mut room, piece);
        }
    }))
}

#[derive(Clone, Copy)]
pub enum Side {
    Left,
    Right,
}

/// `text` with spaces on one side, to make it `width` long.
pub fn pad(heap: &mut Heap, text: Text, side: Side, width: i32) -> Result<Text> {
    let Ok(width) = usize::try_from(width) else {
        fail!("a string cannot be padded to a width of {width}")
    };
    let Some(padding @ 1..) = width.checked_sub(text.len()) else {
        return Ok(text);
    };
    let start = match side {
        Side::Left => padding,
        Side::Right => 0,
    };
    heap.reserve_text(width)?;
    Ok(heap.text_with(width, |units| {
        units.fill(SPACE);
        copy_units(&mut units[start..start + text.len()], text.units());
    }))
}

pub fn map(heap: &mut Heap, text: Text, change: impl Fn(u16) -> u16) -> Text {
    heap.text_with(text.len(), |units| {
        for (new, &old) in units.iter_mut().zip(text.units()) {
            *new = change(old);
        }
    })
}

/// The lower case of one unit, where that is one unit.
pub fn lower_case(unit: u16) -> u16 {
    let lower = char::from_u32(unit.into())
        .map(char::to_lowercase)
        .filter(|lower| lower.len() == 1);
    lower
        .and_then(|mut lower| u16::try_from(lower.next()?).ok())
        .unwrap_or(unit)
}

fn is_space(unit: u16) -> bool {
    char::from_u32(unit.into()).is_some_and(char::is_whitespace)
}

pub fn trim_start(units: &[u16]) -> &[u16] {
    &units[units.iter().take_while(|&&unit| is_space(unit)).count()..]
}

pub fn trim_end(units: &[u16]) -> &[u16] {
    &units[..units.len()
        - units
            .iter()
            .rev()
            .take_while(|&&unit| is_space(unit))
            .count()]
}

pub fn split(heap: &mut Heap, text: Text, separator: Text) -> Result<List> {
    /// A short string, and its place in a list that has room to grow.
    const BYTES_PER_PIECE: usize = 40;
    const PIECES_BETWEEN_CHECKS: usize = 4096;
    let units = text.units();
    let expected = if separator.is_empty() {
        units.len() + 2
    } else {
        4
    };
    let pieces = heap.list_with_capacity(expected.min(PIECES_BETWEEN_CHECKS));
    let mut start = 0;
    let mut gaps = Occurrences::new(units, separator.units());
    while let Some(gap) = gaps.next(&heap.interrupt)? {
        if (pieces.len() + 1).is_multiple_of(PIECES_BETWEEN_CHECKS) {
            heap.reserve(pieces.len() * BYTES_PER_PIECE)?;
        }
        let piece = piece_of(heap, &units[start..gap.start]);
        pieces.push(heap, piece.into());
        start = gap.end;
    }
    let last = piece_of(heap, &units[start..]);
    pieces.push(heap, last.into());
    Ok(pieces)
}

#[inline]
fn piece_of(heap: &mut Heap, units: &[u16]) -> Text {
    match *units {
        [only @ ..0x80] => heap.character(only),
        _ => heap.text_of_units(units),
    }
}

pub fn join(machine: &mut Machine, items: List, separator: Text) -> Result<Text> {
    let items = as_strings(machine, items)?;
    let pieces = items.iter().filter_map(Value::as_text);
    let length = pieces
        .clone()
        .map(|piece| piece.len() + separator.len())
        .sum::<usize>();
    let length = length.saturating_sub(separator.len());
    machine.heap.reserve_text(length)?;
    Ok(machine.heap.text_with(length, |mut room| {
        for piece in pieces {
            fill(&mut room, piece.units());
            fill(&mut room, separator.units());
        }
    }))
}

/// Does nothing if there is no room, as for the separator after the last piece.
#[inline(always)]
fn fill(room: &mut &mut [u16], units: &[u16]) {
    if let Some(target) = room.split_off_mut(..units.len()) {
        copy_units(target, units);
    }
}

/// The printed forms of `items`: the list itself if it holds only strings.
fn as_strings(machine: &mut Machine, items: List) -> Result<List> {
    if items.iter().all(|item| item.as_text().is_some()) {
        return Ok(items);
    }
    let strings = machine.heap.list_with_capacity(items.len());
    let mut length = 0;
    for item in items.iter() {
        let text = machine.text_of(item)?;
        length += text.len();
        machine.heap.reserve_text(length)?;
        strings.push(&mut machine.heap, text.into());
    }
    Ok(strings)
}

pub fn replace(heap: &mut Heap, text: Text, old: Text, new: Text) -> Result<Text> {
    let units = text.units();
    // One sign for another, as when zeros replace spaces, keeps the length and folds no case.
    if let (&[old @ ..0x41], &[new]) = (old.units(), new.units()) {
        return Ok(map(heap, text, |unit| if unit == old { new } else { unit }));
    }
    let mut result = Vec::with_capacity(units.len());
    let mut start = 0;
    let mut occurrences = Occurrences::new(units, old.units());
    while let Some(found) = occurrences.next(&heap.interrupt)? {
        result.extend(&units[start..found.start]);
        start = found.end;
        let mut template = new.units();
        while !template.is_empty() {
            heap.interrupt.check()?;
            let piece;
            (piece, template) = next_piece(template, units, &found);
            heap.reserve_text(result.len() + piece.len())?;
            result.extend(piece);
        }
    }
    heap.concatenate(&result, &units[start..])
}

/// What the start of a replacement stands for, and the rest of it
/// (`string/replace_dollar_patterns.ks`).
fn next_piece<'a>(
    template: &'a [u16],
    text: &'a [u16],
    found: &Range<usize>,
) -> (&'a [u16], &'a [u16]) {
    let [DOLLAR, name, rest @ ..] = template else {
        return template.split_at(1);
    };
    let piece = match u8::try_from(*name) {
        Ok(b'$') => &template[..1],
        Ok(b'0' | b'&' | b'+') => &text[found.clone()],
        Ok(b'`') => &text[..found.start],
        Ok(b'\'') => &text[found.end..],
        Ok(b'_') => text,
        _ => return template.split_at(1),
    };
    (piece, rest)
}
