//! The operations on heap cells that have a slow path of their own: allocating, growing a list,
//! and finding a lexicon's key. Each slow path comes back, so none costs what is known.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, types};
use kerbo_runtime::builtins::fast::Kernel;
use kerbo_runtime::vm::abi::offsets;
use kerbo_runtime::vm::heap::layout::{self, Kind, SIZE_CLASSES};
use kerbo_runtime::vm::program::SlotId;
use kerbo_runtime::vm::value::Value as ScriptValue;
use kerbo_typed::ir::{Cell, Op, Value};
use rustc_hash::FxHashMap;

use super::translator::Translator;

const _: () = assert!(layout::LIST_CAPACITY == layout::LIST_LENGTH + 4);
const _: () = assert!(layout::LEXICON_CAPACITY == layout::LEXICON_USED + 4);

impl Translator<'_, '_> {
    pub fn new_cell(&mut self, cell: Cell, operands: &[Value]) -> clif::Value {
        let contents: Vec<_> = operands
            .iter()
            .map(|&operand| self.storable(operand))
            .collect();
        self.filled_cell(cell, &contents)
    }

    /// A checkpoint's value, which is allocated now if it is a virtual cell.
    pub fn materialised(
        &mut self,
        value: Value,
        made: &mut FxHashMap<Value, clif::Value>,
    ) -> clif::Value {
        let instruction = &self.function[value];
        let (Op::Virtual(cell), None) = (instruction.op, made.get(&value)) else {
            return made
                .get(&value)
                .copied()
                .unwrap_or_else(|| self.storable(value));
        };
        let contents: Vec<_> = instruction
            .operands
            .iter()
            .map(|&operand| self.materialised(operand, made))
            .collect();
        let address = self.filled_cell(cell, &contents);
        let boxed = cell
            .ty()
            .tag()
            .map_or(address, |tag| self.tagged(address, tag));
        made.insert(value, boxed);
        boxed
    }

    fn filled_cell(&mut self, cell: Cell, contents: &[clif::Value]) -> clif::Value {
        let count = contents.len();
        let (kind, extra, first, words) = match cell {
            Cell::Vector => (Kind::Vector, 0, layout::VECTOR_COMPONENTS, count),
            Cell::List(room) => (Kind::List, 0, layout::LIST_SIZE, count + room as usize),
            Cell::Lexicon => (Kind::Lexicon, 0, layout::LEXICON_SIZE, count),
            Cell::Frame(size) => (
                Kind::Frame,
                size,
                layout::FRAME_PARENT,
                count + size as usize,
            ),
            Cell::Delegate(function) => (
                Kind::Delegate,
                function.0,
                layout::DELEGATE_ENVIRONMENT,
                count,
            ),
        };
        let address = self.allocate(first + 8 * words);
        self.store_word(layout::header(kind, extra), address, 0);
        for (&word, offset) in contents.iter().zip((first..).step_by(8)) {
            self.store(word, address, offset);
        }
        let tail = self.builder.ins().iadd_imm_u(address, first as i64);
        match cell {
            Cell::List(_) => {
                self.store_word((words << 32 | count) as u64, address, layout::LIST_LENGTH);
                self.store(tail, address, layout::LIST_ITEMS);
            }
            Cell::Lexicon => {
                self.store_word(
                    ((count / 2) << 32 | (count / 2)) as u64,
                    address,
                    layout::LEXICON_USED,
                );
                self.store(tail, address, layout::LEXICON_ENTRIES);
                for offset in (layout::LEXICON_ENTRIES + 8..first).step_by(8) {
                    self.store_word(0, address, offset);
                }
            }
            Cell::Frame(size) => {
                for offset in (layout::FRAME_VARIABLES..).step_by(8).take(size as usize) {
                    self.store_word(ScriptValue::ABSENT.bits(), address, offset);
                }
            }
            Cell::Vector | Cell::Delegate(_) => {}
        }
        address
    }

    fn allocate(&mut self, bytes: usize) -> clif::Value {
        let Some(class) = layout::size_class(bytes) else {
            unreachable!("only small cells are made inline")
        };
        let through_runtime = |translator: &mut Self| {
            let class = translator.word(class as u64);
            translator.request_kernel(Kernel::Allocate, &[class])
        };
        if self.is_cold {
            return through_runtime(self);
        }
        let from_run = |translator: &mut Self, slow| {
            let cell = translator.load_context(offsets::next_free_cell(class));
            let end = translator.load_context(offsets::end_of_free_cells(class));
            let has_room = translator.builder.ins().icmp(IntCC::NotEqual, cell, end);
            translator.unless_jump(has_room, slow);
            let next = translator
                .builder
                .ins()
                .iadd_imm_u(cell, SIZE_CLASSES[class] as i64);
            translator.store_context(next, offsets::next_free_cell(class));
            cell
        };
        self.with_slow_path(from_run, |translator, _| through_runtime(translator))
    }

    pub fn push(&mut self, list: Value, item: Value) {
        let list = self.value(list);
        let [length, capacity] =
            [layout::LIST_LENGTH, layout::LIST_CAPACITY].map(|offset| self.load_half(list, offset));
        let has_room = self.builder.ins().icmp(IntCC::NotEqual, length, capacity);
        self.unless(has_room, |translator| {
            translator.request_kernel(Kernel::GrowList, &[list]);
        });
        let items = self.load(types::I64, list, layout::LIST_ITEMS);
        let end = self.element(items, length, 8);
        let item = self.storable(item);
        self.store(item, end, 0);
        let longer = self.builder.ins().iadd_imm_u(length, 1);
        self.store_half(longer, list, layout::LIST_LENGTH);
    }

    /// A list is nearly always marked already, and in a tight loop a test costs less than a store.
    pub fn mark_changed(&mut self, list: Value) {
        let list = self.value(list);
        let mark = self.load(types::I8, list, layout::LIST_CHANGES);
        self.unless(mark, |translator| {
            let mark = translator.builder.ins().iconst(types::I8, 1);
            translator.store(mark, list, layout::LIST_CHANGES);
        });
    }

    /// The cache has the position at which the key was last found. Failing that, a small lexicon is
    /// searched for the same string, so records with their keys in other orders need no call.
    pub fn find_key(&mut self, cache: SlotId, lexicon: Value) -> clif::Value {
        let lexicon = self.value(lexicon);
        let entries = self.load(types::I64, lexicon, layout::LEXICON_ENTRIES);
        let at_cached_position = |translator: &mut Self, slow| {
            let position = translator.load_context(offsets::cached_position(cache));
            let used = translator.load_half(lexicon, layout::LEXICON_USED);
            let is_used = translator
                .builder
                .ins()
                .icmp(IntCC::UnsignedLessThan, position, used);
            translator.unless_jump(is_used, slow);
            let entry = translator.element(entries, position, layout::ENTRY_SIZE);
            let is_found = translator.has_cached_key(entry, cache);
            translator.unless_jump(is_found, slow);
            entry
        };
        self.with_slow_path(at_cached_position, |translator, found| {
            translator.search(cache, lexicon, entries, found);
            let cache = translator.word(cache.0.into());
            translator.request_kernel(Kernel::FindKey, &[cache, lexicon])
        })
    }

    fn has_cached_key(&mut self, entry: clif::Value, cache: SlotId) -> clif::Value {
        let key = self.load(types::I64, entry, 0);
        let cached = self.load_context(offsets::cached_key(cache));
        self.builder.ins().icmp(IntCC::Equal, key, cached)
    }

    /// Jumps to `found` with the entry, or goes on if the runtime must look.
    fn search(
        &mut self,
        cache: SlotId,
        lexicon: clif::Value,
        entries: clif::Value,
        found: clif::Block,
    ) {
        const LONGEST_SEARCH: u64 = 16;
        let [head, hit, miss] = [(); 3].map(|()| self.builder.create_block());
        let remaining = self.builder.append_block_param(head, types::I64);
        let used = self.load_half(lexicon, layout::LEXICON_USED);
        let is_small = self.compare_word(used, IntCC::UnsignedLessThanOrEqual, LONGEST_SEARCH);
        self.unless_jump(is_small, miss);
        self.builder.ins().jump(head, &[used.into()]);

        self.switch_to(head);
        self.unless_jump(remaining, miss);
        let position = self.builder.ins().iadd_imm_s(remaining, -1);
        let entry = self.element(entries, position, layout::ENTRY_SIZE);
        let is_found = self.has_cached_key(entry, cache);
        let next = self.builder.create_block();
        self.builder.ins().brif(is_found, hit, &[], next, &[]);
        self.switch_to(next);
        self.builder.ins().jump(head, &[position.into()]);

        self.switch_to(hit);
        self.store_context(position, offsets::cached_position(cache));
        self.builder.ins().jump(found, &[entry.into()]);
        self.switch_to(miss);
    }
}
