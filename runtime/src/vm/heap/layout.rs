//! Sizes and offsets of heap cells, for code generators that read and allocate them inline.

use std::mem::offset_of;

use super::cell::Header;
pub use super::cell::Kind;
use super::delegate::DelegateCell;
use super::frame::FrameCell;
use super::lexicon::{Entry, LexiconCell};
use super::list::ListCell;
use super::object::ObjectHead;
use super::text::TextCell;
use super::text_buffer::{BufferCell, PrefixCell};
use super::vector::VectorCell;

/// The sizes of small cells, in bytes. Anything larger has an allocation of its own.
pub const SIZE_CLASSES: [usize; 23] = [
    16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 512, 640, 768,
    1024, 1536, 2048,
];

/// The smallest class that holds `bytes`.
#[inline]
pub const fn size_class(bytes: usize) -> Option<usize> {
    if bytes <= 64 {
        return Some(bytes.saturating_sub(9) / 8);
    }
    let mut class = 7;
    while class < SIZE_CLASSES.len() {
        if bytes <= SIZE_CLASSES[class] {
            return Some(class);
        }
        class += 1;
    }
    None
}

/// The first word of a small cell.
pub const fn header(kind: Kind, extra: u32) -> u64 {
    kind as u64 | (extra as u64) << (8 * HEADER_EXTRA)
}

const HEADER_EXTRA: usize = offset_of!(Header, extra);

pub const TEXT_LENGTH: usize = offset_of!(TextCell, header) + HEADER_EXTRA;

/// Zero until something has needed it.
pub const TEXT_HASH: usize = offset_of!(TextCell, hash);

/// Zero if the units follow the cell. Else they are the first of those in its buffer.
#[doc(hidden)]
pub const TEXT_FLAGS: usize = offset_of!(TextCell, header) + offset_of!(Header, flags);
#[doc(hidden)]
pub const TEXT_UNITS: usize = offset_of!(TextCell, units);
#[doc(hidden)]
pub const TEXT_BUFFER: usize = offset_of!(PrefixCell, buffer);
#[doc(hidden)]
pub const BUFFER_UNITS: usize = size_of::<BufferCell>();
/// The units below this, which are those of ASCII, each share one string.
#[doc(hidden)]
pub const SHARED_LETTERS: usize = 128;

/// A list's first items may follow its cell directly.
pub const LIST_SIZE: usize = size_of::<ListCell>();
/// See `List::version`.
pub const LIST_CHANGES: usize = HEADER_EXTRA;
/// What a removal adds to that count. The bits below it hold the mark that setting an item leaves.
#[doc(hidden)]
pub const LIST_CHANGE_UNIT: u32 = 0x100;
/// No list or string is longer, so a length always fits a signed 32-bit integer.
#[doc(hidden)]
pub const MOST_ITEMS: usize = i32::MAX as usize;
pub const LIST_LENGTH: usize = offset_of!(ListCell, length);
pub const LIST_CAPACITY: usize = offset_of!(ListCell, capacity);
pub const LIST_ITEMS: usize = offset_of!(ListCell, items);

/// A lexicon's first entries may follow its cell directly. Fields that are not named here start as
/// zero.
pub const LEXICON_SIZE: usize = size_of::<LexiconCell>();
pub const LEXICON_USED: usize = offset_of!(LexiconCell, used);
pub const LEXICON_CAPACITY: usize = offset_of!(LexiconCell, capacity);
pub const LEXICON_ENTRIES: usize = offset_of!(LexiconCell, entries);
/// A lexicon that grows beyond this many entries gets a hash index.
pub const LEXICON_UNINDEXED: usize = 8;
pub const ENTRY_SIZE: usize = size_of::<Entry>();
pub const ENTRY_VALUE: usize = offset_of!(Entry, value);

pub const VECTOR_SIZE: usize = size_of::<VectorCell>();
pub const VECTOR_COMPONENTS: usize = offset_of!(VectorCell, components);

pub const DELEGATE_SIZE: usize = size_of::<DelegateCell>();
pub const DELEGATE_FUNCTION: usize = HEADER_EXTRA;
pub const DELEGATE_ENVIRONMENT: usize = offset_of!(DelegateCell, environment);

/// An object's structure follows its cell.
#[doc(hidden)]
pub const OBJECT_SIZE: usize = size_of::<ObjectHead>();
#[doc(hidden)]
pub const OBJECT_CLASS: usize = offset_of!(ObjectHead, class);

/// A frame's header counts its variables.
pub const FRAME_PARENT: usize = offset_of!(FrameCell, parent);
pub const FRAME_VARIABLES: usize = size_of::<FrameCell>();

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_size_gets_the_smallest_class_that_holds_it() {
        for bytes in 1..=2100 {
            assert_eq!(
                size_class(bytes),
                SIZE_CLASSES.iter().position(|&size| size >= bytes),
                "{bytes}"
            );
        }
    }
}
