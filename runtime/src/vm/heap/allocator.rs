//! Allocation of cells, and the accounts that decide when to collect.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::collections::BTreeMap;
use std::ptr::NonNull;
use std::rc::Rc;

use super::block::{Block, Chunks};
use super::cell::{Handle, Header, Kind};
use super::layout::{SIZE_CLASSES, size_class};
use super::object::ObjectHead;
use crate::vm::abi::Context;
use crate::vm::interrupt::Interrupt;
use crate::vm::stop::{Reason, Result};

/// The least that is allocated between two collections. It fits a core's own cache.
const LEAST_BUDGET: usize = 512 << 10;

#[derive(Clone, Copy, Debug)]
pub struct HeapOptions {
    /// The most live data, in bytes.
    pub limit: usize,
    /// Collect as often as possible and overwrite what is freed, to find missing roots.
    pub stress: bool,
}

impl Default for HeapOptions {
    fn default() -> Self {
        Self {
            limit: 2 << 30,
            stress: false,
        }
    }
}

#[derive(Default)]
pub(super) struct SizeClass {
    pub blocks: Vec<Block>,
    /// The block that the allocator is in. Those before it are full.
    pub current: usize,
}

pub struct Heap {
    /// Holds the run of free cells of each size class, where native code reaches it.
    pub(super) context: Rc<Context>,
    pub(super) options: HeapOptions,
    pub(super) classes: [SizeClass; SIZE_CLASSES.len()],
    pub(super) unused_blocks: Vec<Block>,
    /// Address and size.
    pub(super) large_cells: BTreeMap<usize, usize>,
    pub(super) objects_to_drop: Vec<Handle<ObjectHead>>,
    pub(super) chunks: Chunks,
    /// It is here so that [`Heap::reserve`] can stop work that builds something large.
    pub(crate) interrupt: Interrupt,
    /// Whether a collection was cut short, which leaves the marks unfit for another.
    pub(super) is_collector_broken: bool,
    live_bytes: usize,
    /// Since the last collection, and the most before the next.
    allocated_bytes: usize,
    budget: usize,
    least_budget: usize,
}

impl Heap {
    pub(crate) fn new(context: Rc<Context>, options: HeapOptions, interrupt: Interrupt) -> Self {
        Self {
            context,
            options,
            classes: Default::default(),
            unused_blocks: Vec::new(),
            large_cells: BTreeMap::new(),
            objects_to_drop: Vec::new(),
            chunks: Chunks::default(),
            interrupt,
            is_collector_broken: false,
            live_bytes: 0,
            allocated_bytes: 0,
            budget: if options.stress { 1 } else { LEAST_BUDGET },
            least_budget: LEAST_BUDGET,
        }
    }

    /// Fails unless `bytes` more could be live, or if the run is interrupted. Call it before
    /// building anything whose size a script chooses.
    pub fn reserve(&self, bytes: usize) -> Result<()> {
        self.interrupt.check()?;
        if self.live_bytes.saturating_add(bytes) <= self.options.limit {
            return Ok(());
        }
        let mebibytes = self.options.limit.div_ceil(1 << 20);
        Err(Reason::Limit(format!(
            "the script needs more than its {mebibytes} MiB of memory (see --max-memory)"
        ))
        .into())
    }

    #[inline]
    pub(crate) fn is_stressed(&self) -> bool {
        self.options.stress
    }

    #[inline]
    pub(crate) fn wants_collection(&self) -> bool {
        self.allocated_bytes >= self.budget
    }

    /// Every collection reads all the roots, so a large program must collect less often.
    pub(crate) fn set_root_count(&mut self, roots: usize) {
        const BYTES_PER_ROOT: usize = 64;
        self.least_budget = (roots * BYTES_PER_ROOT)
            .min(self.options.limit / 2)
            .max(LEAST_BUDGET);
    }

    /// Starts the accounts again, as after a collection.
    pub(super) fn set_live_bytes(&mut self, live_bytes: usize) {
        self.live_bytes = live_bytes;
        self.allocated_bytes = 0;
        self.budget = if self.options.stress {
            // The budget grows with the live data, or a large heap would take quadratic time.
            live_bytes.saturating_sub(16 << 10).max(1)
        } else {
            live_bytes
                .min(self.options.limit / 2)
                .max(self.least_budget)
        };
    }

    /// A cell of at least `bytes`, with only its header written.
    #[inline]
    pub(super) fn allocate<T>(&mut self, kind: Kind, extra: u32, bytes: usize) -> Handle<T> {
        let (address, is_large) = match size_class(bytes) {
            Some(class) => (self.allocate_small(class), false),
            None => (self.allocate_large(bytes), true),
        };
        let header = Header {
            kind,
            is_large,
            large_mark: Cell::new(false),
            flags: Cell::new(0),
            extra: Cell::new(extra),
        };
        // SAFETY: the cell is ours, aligned, and larger than a header.
        unsafe {
            (address as *mut Header).write(header);
            Handle(NonNull::new_unchecked(address as *mut T))
        }
    }

    /// Room for `count` items, uninitialised. Its owner must keep it alive with `Tracer::buffer`.
    pub(super) fn buffer<Item>(&mut self, count: usize) -> *mut Item {
        self.allocate::<Header>(
            Kind::Buffer,
            0,
            size_of::<Header>() + count * size_of::<Item>(),
        )
        .tail()
    }

    /// The address of a cell of a size class. The caller initialises it before the next safepoint.
    #[inline]
    pub(crate) fn allocate_small(&mut self, class: usize) -> usize {
        let run = &self.context.free_runs[class];
        let cell = run.next.get();
        if cell == run.end.get() {
            return self.refill(class);
        }
        run.next.set(cell + SIZE_CLASSES[class]);
        cell
    }

    #[inline(never)]
    fn refill(&mut self, class: usize) -> usize {
        let size = SIZE_CLASSES[class];
        let SizeClass { blocks, current } = &mut self.classes[class];
        let cells = loop {
            if *current == blocks.len() {
                let block = self
                    .unused_blocks
                    .pop()
                    .unwrap_or_else(|| self.chunks.new_block());
                block.assign(size);
                blocks.push(block);
            }
            match blocks[*current].take_free_run() {
                Some(cells) => break cells,
                None => *current += 1,
            }
        };
        let run = &self.context.free_runs[class];
        run.next.set(cells.start + size);
        run.end.set(cells.end);
        self.account(cells.len());
        cells.start
    }

    #[inline(never)]
    fn allocate_large(&mut self, bytes: usize) -> usize {
        let layout = large_layout(bytes);
        // SAFETY: the size is beyond the largest class, so not zero.
        let address = unsafe { alloc::alloc(layout) } as usize;
        if address == 0 {
            alloc::handle_alloc_error(layout);
        }
        self.large_cells.insert(address, bytes);
        self.account(bytes);
        address
    }

    /// Brings the next collection nearer, for memory that a new structure owns outside the heap.
    pub fn count_outside(&mut self, bytes: usize) {
        self.account(bytes);
    }

    fn account(&mut self, bytes: usize) {
        self.allocated_bytes += bytes;
        if self.wants_collection() {
            self.context.request_safepoint();
        }
    }
}

pub(super) fn large_layout(bytes: usize) -> Layout {
    // Lengths are 32 bits and items at most 16 bytes, so the size cannot overflow.
    Layout::array::<u64>(bytes.div_ceil(8))
        .unwrap_or_else(|_| alloc::handle_alloc_error(Layout::new::<u64>()))
}

impl Drop for Heap {
    fn drop(&mut self) {
        for object in self.objects_to_drop.drain(..) {
            // SAFETY: nothing runs on this heap any more.
            unsafe { object.drop_structure() };
        }
        for (&address, &bytes) in &self.large_cells {
            // SAFETY: the cell was allocated with this layout.
            unsafe { alloc::dealloc(address as *mut u8, large_layout(bytes)) };
        }
    }
}
