//! The part of a machine that generated code reads and writes directly.

use std::cell::Cell;
use std::rc::Rc;

use super::{Code, Helper, MAX_SLOTS, MathHelper, Place};
use crate::vm::heap::Text;
use crate::vm::heap::layout::{SHARED_LETTERS, SIZE_CLASSES};
use crate::vm::machine::Machine;
use crate::vm::program::{SiteId, SlotId};
use crate::vm::stop::{Result, catch_panic};
use crate::vm::tables::{Builtin, Class};
use crate::vm::value::Value;

#[repr(C)]
pub(crate) struct FreeRun {
    pub next: Cell<usize>,
    pub end: Cell<usize>,
}

/// All zeroes is a valid start, so the pages of its large tables cost nothing until they are used.
#[repr(C)]
pub struct Context {
    /// A safepoint calls the runtime when the opcode count is beyond this.
    pub deadline: Cell<i64>,
    /// The opcode count at the last safepoint, which is what the clock shows.
    pub spent: Cell<i64>,
    /// The running opcode count, while the runtime has it rather than a register.
    pub counter: Cell<i64>,
    /// For callers that keep all their registers: a helper's offset, its place and three words,
    /// then its result.
    request: [Cell<u64>; 6],
    /// What a kernel gives besides its result.
    pub(crate) second_result: Cell<f64>,
    pub(crate) machine: Cell<*mut Machine>,
    pub(crate) free_runs: [FreeRun; SIZE_CLASSES.len()],
    helpers: [Cell<usize>; Helper::ALL.len()],
    math_helpers: [Cell<usize>; MathHelper::ALL.len()],
    /// The classes and typed entries that the library offers to native code.
    pub(crate) library_addresses: [Cell<usize>; Self::LIBRARY_ADDRESSES],
    /// See `Heap::character`. They are forgotten at each collection.
    pub(crate) letters: [Cell<Option<Text>>; SHARED_LETTERS],
    /// For each depth, the site of the call made from it.
    trail: [Cell<u32>; 1 << 16],
    slots: [Cell<Value>; MAX_SLOTS as usize],
}

/// What one use of a suffix or constant key found last time.
#[repr(C)]
pub struct Cache {
    /// A lexicon's key, and the slot that it was in.
    pub key: Cell<Value>,
    pub position: Cell<usize>,
    pub(crate) name: Cell<Value>,
    /// A class, and its suffix of this name if it has one.
    pub(crate) class: Cell<Option<&'static Class>>,
    pub(crate) suffix: Cell<Option<&'static Builtin>>,
}

impl Cache {
    pub const SLOTS: u32 = (size_of::<Self>() / size_of::<Value>()) as u32;

    /// The value under the cached key, if `object` is a lexicon that has it in the same slot.
    #[inline]
    pub fn held_by(&self, object: Value) -> Option<Value> {
        let (key, value) = object.as_lexicon()?.entry_at(self.position.get())?;
        (key == self.key.get()).then_some(value)
    }

    pub(crate) fn name(&self) -> String {
        self.name
            .get()
            .as_text()
            .map(|name| name.to_string())
            .unwrap_or_default()
    }
}

impl Context {
    pub(crate) const LIBRARY_ADDRESSES: usize = 80;

    pub(crate) fn new() -> Rc<Self> {
        // SAFETY: every field is a number or a nullable pointer.
        let context = unsafe { Rc::<Self>::new_zeroed().assume_init() };
        for (cell, helper) in context.helpers.iter().zip(Helper::ALL) {
            cell.set(helper.address());
        }
        for (cell, helper) in context.math_helpers.iter().zip(MathHelper::ALL) {
            cell.set(helper.address());
        }
        super::entries::install(&context);
        context
    }

    /// Counts opcodes that the runtime has spent for the script.
    #[inline]
    pub(crate) fn charge(&self, opcodes: i64) {
        self.counter.set(self.counter.get() + opcodes);
    }

    /// Makes the next safepoint call the runtime.
    #[inline]
    pub(crate) fn request_safepoint(&self) {
        self.deadline.set(-1);
    }

    /// # Safety
    /// Only code that the machine has called may use this, and the borrow must not outlast that
    /// call.
    #[inline]
    pub unsafe fn machine<'a>(&self) -> &'a mut Machine {
        // SAFETY: `Machine::call` stored its own borrow here, and does not use it until the callee
        // returns.
        unsafe { &mut *self.machine.get() }
    }

    /// Does `work` for generated code, which never tests a result. If the work fails or panics, the
    /// program ends at `place`.
    ///
    /// # Safety
    /// As for [`Context::machine`]. No frame on the script's stack may own anything, since they are
    /// left without a drop.
    #[doc(hidden)]
    #[inline(always)]
    pub unsafe fn attempt<T>(
        &self,
        place: impl FnOnce() -> Place,
        work: impl FnOnce(&mut Machine) -> Result<T>,
    ) -> T {
        // SAFETY: the caller's promise.
        unsafe {
            match catch_panic(|| work(self.machine())) {
                Ok(result) => result,
                Err(stop) => self.machine().leave_stack(place(), stop),
            }
        }
    }

    /// A global, a constant or a hidden value, for an engine to read and write.
    ///
    /// # Safety
    /// The slot must be of such a kind, since the others hold addresses that the runtime trusts.
    #[doc(hidden)]
    #[inline]
    pub unsafe fn value_slot(&self, slot: SlotId) -> &Cell<Value> {
        self.cell(slot)
    }

    /// Any word reads as a value: an address is a tiny number.
    #[doc(hidden)]
    #[inline]
    pub fn read_slot(&self, slot: SlotId) -> Value {
        self.cell(slot).get()
    }

    #[inline]
    pub(crate) fn cell(&self, slot: SlotId) -> &Cell<Value> {
        &self.slots[(slot.0 % MAX_SLOTS) as usize]
    }

    pub(crate) fn first_slots(&self, count: u32) -> &[Cell<Value>] {
        &self.slots[..count.min(MAX_SLOTS) as usize]
    }

    /// # Safety
    /// `slot` must be a linked `Slot::Cache`.
    #[inline]
    pub unsafe fn cache(&self, slot: SlotId) -> &Cache {
        // SAFETY: such a slot is as wide as a cache, and holds one.
        unsafe { &*self.slots.as_ptr().add(slot.0 as usize).cast() }
    }

    pub(crate) fn link_cache(&self, slot: SlotId, name: Text) {
        // SAFETY: the slots are new, and zeroes are a valid cache.
        let cache = unsafe { self.cache(slot) };
        // No lexicon holds this as a key, not even in a free slot.
        cache.key.set(Value::UNLOCKED);
        cache.name.set(name.into());
    }

    /// # Safety
    /// `slot` must be a linked `Slot::BuiltinFunction` or `Slot::BuiltinVariable`.
    #[inline]
    pub unsafe fn builtin(&self, slot: SlotId) -> (&'static Builtin, Value) {
        // SAFETY: `link_builtin` stored this address.
        let builtin = unsafe { &*(self.cell(slot).get().bits() as *const Builtin) };
        (builtin, self.cell(slot.second()).get())
    }

    pub(crate) fn link_builtin(&self, slot: SlotId, builtin: &'static Builtin, name: Text) {
        self.cell(slot)
            .set(Value::from_bits(std::ptr::from_ref(builtin) as u64));
        self.cell(slot.second()).set(name.into());
    }

    /// Makes `code` the body of a `Slot::Function`. `data` is for the engine's own use.
    ///
    /// # Safety
    /// `code` must keep to the convention of [`Code`], for as long as the machine runs.
    pub unsafe fn install(&self, function: SlotId, code: Code, data: *const ()) {
        self.cell(function)
            .set(Value::from_bits(code as usize as u64));
        self.cell(function.second())
            .set(Value::from_bits(data as u64));
    }

    /// # Safety
    /// `function` must have been installed.
    #[inline]
    pub unsafe fn code(&self, function: SlotId) -> Code {
        // SAFETY: `install` stored this address.
        unsafe { std::mem::transmute::<usize, Code>(self.cell(function).get().bits() as usize) }
    }

    #[inline]
    pub fn engine_data(&self, function: SlotId) -> *const () {
        self.cell(function.second()).get().bits() as *const ()
    }

    /// Notes a call for the stack trace.
    #[inline]
    pub fn record_call(&self, place: Place) {
        self.trail[usize::from(place.depth())].set(place.site().0);
    }

    /// Where the function that runs at `depth` was called.
    pub fn caller_of(&self, depth: u64) -> Place {
        self.recorded_call(depth as u16 - 1)
    }

    pub(crate) fn recorded_call(&self, depth: u16) -> Place {
        Place::new(SiteId(self.trail[usize::from(depth)].get()), depth.into())
    }
}

/// Byte offsets from the start of the context.
pub mod offsets {
    use std::mem::offset_of;

    use super::{Cache, Context, FreeRun, Helper, MathHelper, SlotId};

    pub const DEADLINE: usize = offset_of!(Context, deadline);
    pub const SPENT: usize = offset_of!(Context, spent);
    pub const COUNTER: usize = offset_of!(Context, counter);
    pub const REQUEST: usize = offset_of!(Context, request);
    pub const RESULT: usize = REQUEST + 5 * 8;
    #[doc(hidden)]
    pub const SECOND_RESULT: usize = offset_of!(Context, second_result);
    /// An array of addresses, each null or that of the string of one letter.
    #[doc(hidden)]
    pub const LETTERS: usize = offset_of!(Context, letters);
    /// An array of 32-bit site numbers, indexed by depth.
    pub const TRAIL: usize = offset_of!(Context, trail);

    pub const fn slot(slot: SlotId) -> usize {
        offset_of!(Context, slots) + 8 * slot.0 as usize
    }

    pub const fn cached_key(cache: SlotId) -> usize {
        slot(cache) + offset_of!(Cache, key)
    }

    pub const fn cached_position(cache: SlotId) -> usize {
        slot(cache) + offset_of!(Cache, position)
    }

    pub const fn next_free_cell(size_class: usize) -> usize {
        offset_of!(Context, free_runs)
            + size_class * size_of::<FreeRun>()
            + offset_of!(FreeRun, next)
    }

    pub const fn end_of_free_cells(size_class: usize) -> usize {
        offset_of!(Context, free_runs)
            + size_class * size_of::<FreeRun>()
            + offset_of!(FreeRun, end)
    }

    pub const fn helper(helper: Helper) -> usize {
        offset_of!(Context, helpers) + 8 * helper as usize
    }

    pub(crate) const fn library_address(position: usize) -> usize {
        offset_of!(Context, library_addresses) + 8 * position
    }

    pub const fn math_helper(helper: MathHelper) -> usize {
        offset_of!(Context, math_helpers) + 8 * helper as usize
    }
}
