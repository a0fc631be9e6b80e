//! Blocks: aligned stretches of equal cells, with a mark bit for each word.

use std::alloc::{self, Layout};
use std::ops::Range;
use std::ptr::NonNull;

pub(super) const BLOCK_BYTES: usize = 32 << 10;
const BLOCKS_PER_CHUNK: usize = 32;
const MARK_WORDS: usize = BLOCK_BYTES / 8 / 64;
const CHUNK: Layout = match Layout::from_size_align(BLOCK_BYTES * BLOCKS_PER_CHUNK, BLOCK_BYTES) {
    Ok(layout) => layout,
    Err(_) => panic!("the block size is a power of two"),
};

#[repr(C, align(64))]
struct BlockHead {
    marks: [u64; MARK_WORDS],
    /// Zero while the block is unused.
    cell_size: usize,
    /// Every cell below this address holds an object: the allocator has been through here since the
    /// last collection.
    filled_to: usize,
    end: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Block(NonNull<BlockHead>);

impl Block {
    /// # Safety
    /// `address` must lie in a block that [`Chunks::new_block`] has returned.
    #[inline]
    pub unsafe fn containing(address: usize) -> Self {
        // SAFETY: blocks are aligned to their size, and none lies at zero.
        Self(unsafe { NonNull::new_unchecked((address & !(BLOCK_BYTES - 1)) as *mut BlockHead) })
    }

    #[inline]
    fn head(&mut self) -> &mut BlockHead {
        // SAFETY: the head is initialised, and no method holds this borrow across another.
        unsafe { self.0.as_mut() }
    }

    pub fn start(self) -> usize {
        self.0.as_ptr() as usize + size_of::<BlockHead>()
    }

    /// Makes the block an empty one for cells of `cell_size`, or an unused one for zero.
    pub fn assign(mut self, cell_size: usize) {
        let start = self.start();
        let cells = (BLOCK_BYTES - size_of::<BlockHead>())
            .checked_div(cell_size)
            .unwrap_or(0);
        *self.head() = BlockHead {
            marks: [0; MARK_WORDS],
            cell_size,
            filled_to: start,
            end: start + cells * cell_size,
        };
    }

    pub fn set_filled_to(mut self, address: usize) {
        self.head().filled_to = address;
    }

    /// Marks the cell at `address`, and tells whether it was unmarked.
    #[inline]
    pub fn mark(mut self, address: usize) -> bool {
        let (word, bit) = mark_position(address);
        let marks = &mut self.head().marks[word];
        let was_clear = *marks & bit == 0;
        *marks |= bit;
        was_clear
    }

    #[inline]
    pub fn is_marked(mut self, address: usize) -> bool {
        let (word, bit) = mark_position(address);
        self.head().marks[word] & bit != 0
    }

    pub fn clear_marks(mut self) {
        self.head().marks = [0; MARK_WORDS];
        self.set_filled_to(self.start());
    }

    pub fn marked_bytes(mut self) -> usize {
        let head = self.head();
        // Most blocks hold only garbage, and counting bits may have no instruction of its own.
        if head.marks.iter().fold(0, |all, word| all | word) == 0 {
            return 0;
        }
        head.marks
            .iter()
            .map(|word| word.count_ones() as usize)
            .sum::<usize>()
            * head.cell_size
    }

    /// The next run of unmarked cells that the allocator has not been through. It counts as filled
    /// from now on.
    pub fn take_free_run(mut self) -> Option<Range<usize>> {
        let BlockHead {
            cell_size,
            filled_to: mut start,
            end,
            ..
        } = *self.head();
        while start < end && self.is_marked(start) {
            start += cell_size;
        }
        let run = start..if start < end {
            self.next_marked(start).unwrap_or(end)
        } else {
            end
        };
        self.set_filled_to(run.end);
        (!run.is_empty()).then_some(run)
    }

    fn next_marked(mut self, from: usize) -> Option<usize> {
        let base = self.0.as_ptr() as usize;
        let (mut word, bit) = mark_position(from);
        let marks = &self.head().marks;
        let mut bits = marks[word] & !(bit - 1);
        while bits == 0 {
            word += 1;
            bits = *marks.get(word)?;
        }
        Some(base + (word * 64 + bits.trailing_zeros() as usize) * 8)
    }

    /// The start of the cell around `address`, if that cell holds an object. Valid until the marks
    /// are cleared.
    pub fn object_around(mut self, address: usize) -> Option<usize> {
        let BlockHead {
            cell_size,
            filled_to,
            end,
            ..
        } = *self.head();
        let offset = address
            .checked_sub(self.start())
            .filter(|_| address < end)?;
        let cell = address - offset % cell_size;
        (cell < filled_to || self.is_marked(cell)).then_some(cell)
    }

    /// Overwrites what was just freed, so that a missed root fails at once.
    pub fn poison_free_cells(mut self, filled_to: usize) {
        let cell_size = self.head().cell_size;
        for cell in (self.start()..filled_to)
            .step_by(cell_size)
            .filter(|&cell| !self.is_marked(cell))
        {
            // SAFETY: the cell lies in this block, and nothing refers to it.
            unsafe { (cell as *mut u8).write_bytes(0xDB, cell_size) };
        }
    }

    pub fn filled_to(mut self) -> usize {
        self.head().filled_to
    }
}

#[inline]
fn mark_position(address: usize) -> (usize, u64) {
    let index = address % BLOCK_BYTES / 8;
    (index / 64, 1 << (index % 64))
}

/// The memory that blocks are cut from.
#[derive(Default)]
pub(super) struct Chunks {
    /// In order of address.
    starts: Vec<usize>,
    /// The part of the newest chunk that has not been touched.
    untouched: Range<usize>,
}

impl Chunks {
    pub fn new_block(&mut self) -> Block {
        if self.untouched.is_empty() {
            // SAFETY: the layout's size is not zero.
            let start = unsafe { alloc::alloc(CHUNK) } as usize;
            if start == 0 {
                alloc::handle_alloc_error(CHUNK);
            }
            self.starts
                .insert(self.starts.partition_point(|&other| other < start), start);
            self.untouched = start..start + CHUNK.size();
        }
        let start = self.untouched.start;
        self.untouched.start += BLOCK_BYTES;
        // SAFETY: the block lies in the chunk, and zeroes are a valid head.
        unsafe {
            (start as *mut BlockHead).write_bytes(0, 1);
            Block::containing(start)
        }
    }

    /// The block around what may or may not be an address.
    pub fn block_around(&self, address: usize) -> Option<Block> {
        let chunk = self.starts[..self.starts.partition_point(|&start| start <= address)].last()?;
        let is_in_block = address < chunk + CHUNK.size() && !self.untouched.contains(&address);
        // SAFETY: all of a chunk but its untouched part has been handed out as blocks.
        is_in_block.then(|| unsafe { Block::containing(address) })
    }
}

impl Drop for Chunks {
    fn drop(&mut self) {
        for &start in &self.starts {
            // SAFETY: each chunk was allocated with this layout, and the heap that used it is gone.
            unsafe { alloc::dealloc(start as *mut u8, CHUNK) };
        }
    }
}
