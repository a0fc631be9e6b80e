//! The fast forms of operations on lists and lexicons.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, types};
use kerbo_ir::analysis::Kinds;
use kerbo_ir::ir::{BlockId, ValueId};
use kerbo_runtime::vm::abi::offsets;
use kerbo_runtime::vm::heap::layout::{self, Kind};
use kerbo_runtime::vm::program::SlotId;
use kerbo_runtime::vm::value::{Tag, Value};

use super::emitter::Emitter;
use super::plan::{Form, OnCollections};
use super::region::Write;

/// Adding this rounds a number half to even, and leaves it in the low bits. Nothing else lands near zero.
const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;

impl Emitter<'_, '_> {
    pub fn on_collections(&mut self, value: ValueId, fast: OnCollections) {
        match fast {
            OnCollections::NewList => self.new_list(value),
            OnCollections::NewLexicon => self.new_lexicon(value),
            OnCollections::Length => {
                let list = self.list(value);
                self.define_length(value, list, layout::LIST_LENGTH);
            }
            OnCollections::TextLength => {
                let text = self.cell(self.operand(value, 0), Kinds::TEXT, Tag::Text);
                self.define_length(value, text, layout::TEXT_LENGTH);
            }
            OnCollections::IsEmpty => {
                let list = self.list(value);
                let length = self.load_half(list, layout::LIST_LENGTH);
                let is_empty = self.compare_word(length, IntCC::Equal, 0);
                self.define(value, Form::Flag, is_empty);
            }
            OnCollections::Get => {
                let item = self.indexed_item(value);
                self.load_value(value, item, 0);
            }
            OnCollections::Set => {
                let (list, item) = (self.list(value), self.indexed_item(value));
                self.write_later(self.operand(value, 2), item, 0);
                self.region.changed_list = Some(list);
            }
            OnCollections::Add => self.add(value),
            OnCollections::ForSource => {
                self.list(value);
                let list = self.bits(self.operand(value, 0));
                self.define(value, Form::Bits, list);
            }
            // As `List::version` does it.
            OnCollections::ForVersion => {
                let list = self.list(value);
                let changes = self.load_half(list, layout::LIST_CHANGES);
                let carried = self.builder.ins().iadd_imm_u(changes, 0xFF);
                let carried = self.builder.ins().band_imm_u(carried, 0xFFFF_FF00);
                self.store_half(carried, list, layout::LIST_CHANGES);
                let version = self.version(list);
                self.define(value, Form::Bits, version);
            }
            OnCollections::ForItem => unreachable!("a loop's test is emitted with its branch"),
            OnCollections::GetKey(cache) => {
                let entry = self.cached_entry(value, cache);
                self.load_value(value, entry, layout::ENTRY_VALUE);
            }
            OnCollections::SetKey(cache) => {
                let entry = self.cached_entry(value, cache);
                self.write_later(self.operand(value, 1), entry, layout::ENTRY_VALUE);
            }
        }
    }

    /// The first operand.
    fn list(&mut self, value: ValueId) -> clif::Value {
        self.cell(self.operand(value, 0), Kinds::LIST, Tag::List)
    }

    fn define_length(&mut self, value: ValueId, address: clif::Value, offset: usize) {
        let length = self.load_half(address, offset);
        let length = self.builder.ins().fcvt_from_sint(types::F64, length);
        self.region.finiteness.cover(length);
        self.define(value, Form::Float, length);
    }

    fn write_later(&mut self, stored: ValueId, address: clif::Value, offset: usize) {
        let stored = self.storable(stored);
        self.region.waiting_writes.push(Write {
            stored,
            address,
            offset,
        });
    }

    fn version(&mut self, list: clif::Value) -> clif::Value {
        let [changes, length] =
            [layout::LIST_CHANGES, layout::LIST_LENGTH].map(|offset| self.load_half(list, offset));
        let sum = self.builder.ins().iadd(changes, length);
        self.builder.ins().band_imm_u(sum, i64::from(u32::MAX))
    }

    fn guard_below(&mut self, position: clif::Value, address: clif::Value, limit: usize) {
        let limit = self.load_half(address, limit);
        let is_below = self
            .builder
            .ins()
            .icmp(IntCC::UnsignedLessThan, position, limit);
        self.guard(is_below);
    }

    /// A list is nearly always marked already, and in a tight loop a test costs less than a store.
    pub fn mark_changed(&mut self, list: clif::Value) {
        let mark = self.builder.ins().load(
            types::I8,
            clif::MemFlagsData::trusted(),
            list,
            layout::LIST_CHANGES as i32,
        );
        let (unmarked, after) = (self.builder.create_block(), self.builder.create_block());
        self.builder.ins().brif(mark, after, &[], unmarked, &[]);
        self.cold(unmarked, |emitter| {
            let mark = emitter.builder.ins().iconst(types::I8, 1);
            emitter.store(mark, list, layout::LIST_CHANGES);
            emitter.builder.ins().jump(after, &[]);
        });
        self.continue_in(after);
    }

    /// `first` is loaded before the guard on `position`, since Cranelift would work out its owner's address again after.
    fn element(&mut self, first: clif::Value, position: clif::Value, size: usize) -> clif::Value {
        let distance = self
            .builder
            .ins()
            .ishl_imm_u(position, i64::from(size.ilog2()));
        self.builder.ins().iadd(first, distance)
    }

    fn indexed_item(&mut self, value: ValueId) -> clif::Value {
        let (list, index) = (self.list(value), self.operand(value, 1));
        let position = match self.function.as_constant(index) {
            Some(constant) => self.word(
                (constant.as_float() + ROUNDER)
                    .to_bits()
                    .wrapping_sub(ROUNDER.to_bits()),
            ),
            None => {
                let (index, rounder) = (self.float(index), self.builder.ins().f64const(ROUNDER));
                self.region.finiteness.bound(index);
                let sum = self.builder.ins().fadd(index, rounder);
                let bits = self.convert(sum, Form::Float, Form::Bits);
                self.builder
                    .ins()
                    .bxor_imm_u(bits, ROUNDER.to_bits() as i64)
            }
        };
        let items = self.load(Form::Bits, list, layout::LIST_ITEMS);
        self.guard_below(position, list, layout::LIST_LENGTH);
        self.element(items, position, 8)
    }

    fn add(&mut self, value: ValueId) {
        let list = self.list(value);
        let length = self.load_half(list, layout::LIST_LENGTH);
        let items = self.load(Form::Bits, list, layout::LIST_ITEMS);
        self.guard_below(length, list, layout::LIST_CAPACITY);
        let (item, nothing) = (
            self.element(items, length, 8),
            self.constant(Value::ZERO, Form::Bits),
        );
        self.define(value, Form::Bits, nothing);
        self.write_later(self.operand(value, 1), item, 0);
        let longer = self.builder.ins().iadd_imm_u(length, 1);
        let longer = self.builder.ins().ireduce(types::I32, longer);
        self.region.waiting_writes.push(Write {
            stored: longer,
            address: list,
            offset: layout::LIST_LENGTH,
        });
    }

    /// The region of `(for item)` and the test of its presence, with the branch on that.
    pub fn for_item(&mut self, item: ValueId, then: BlockId, otherwise: BlockId) {
        let (list, position) = (self.list(item), self.bits(self.operand(item, 1)));
        let (expected, version) = (self.bits(self.operand(item, 2)), self.version(list));
        let is_unchanged = self.builder.ins().icmp(IntCC::Equal, version, expected);
        self.guard(is_unchanged);
        let length = self.load_half(list, layout::LIST_LENGTH);
        let items = self.load(Form::Bits, list, layout::LIST_ITEMS);
        let is_finished =
            self.builder
                .ins()
                .icmp(IntCC::UnsignedGreaterThanOrEqual, position, length);
        let [then, otherwise] = self.branch_targets(then, otherwise);
        let body = self.builder.create_block();
        self.builder
            .ins()
            .brif(is_finished, otherwise, &[], body, &[]);
        self.continue_in(body);

        let address = self.element(items, position, 8);
        self.load_value(item, address, 0);
        self.define_outputs();
        self.builder.ins().jump(then, &[]);
    }

    /// A cell whose tail holds the instruction's operands, and the address of that tail.
    fn cell_with_operands(
        &mut self,
        value: ValueId,
        kind: Kind,
        head_size: usize,
    ) -> (clif::Value, clif::Value) {
        let words: Vec<_> = self.function[value]
            .operands
            .iter()
            .map(|&operand| self.storable(operand))
            .collect();
        let cell = self.allocate(kind, 0, head_size + 8 * words.len());
        words
            .into_iter()
            .zip((head_size..).step_by(8))
            .for_each(|(word, offset)| self.store(word, cell, offset));
        (cell, self.builder.ins().iadd_imm_u(cell, head_size as i64))
    }

    /// Sets a length and the capacity that follows it.
    fn store_counts(&mut self, count: usize, cell: clif::Value, offset: usize) {
        const {
            assert!(
                layout::LIST_CAPACITY == layout::LIST_LENGTH + 4
                    && layout::LEXICON_CAPACITY == layout::LEXICON_USED + 4
            )
        };
        self.store_word((count << 32 | count) as u64, cell, offset);
    }

    fn new_list(&mut self, value: ValueId) {
        let (list, items) = self.cell_with_operands(value, Kind::List, layout::LIST_SIZE);
        self.store_counts(
            self.function[value].operands.len(),
            list,
            layout::LIST_LENGTH,
        );
        self.store(items, list, layout::LIST_ITEMS);
        self.define_cell(value, list, Tag::List);
    }

    fn new_lexicon(&mut self, value: ValueId) {
        let (lexicon, entries) =
            self.cell_with_operands(value, Kind::Lexicon, layout::LEXICON_SIZE);
        self.store_counts(
            self.function[value].operands.len() / 2,
            lexicon,
            layout::LEXICON_USED,
        );
        self.store(entries, lexicon, layout::LEXICON_ENTRIES);
        for offset in (layout::LEXICON_ENTRIES + 8..layout::LEXICON_SIZE).step_by(8) {
            self.store_word(0, lexicon, offset);
        }
        self.define_cell(value, lexicon, Tag::Lexicon);
    }

    /// Guards that the first operand is a lexicon with the cached key in the cached slot.
    fn cached_entry(&mut self, value: ValueId, cache: SlotId) -> clif::Value {
        let lexicon = self.cell(self.operand(value, 0), Kinds::LEXICON, Tag::Lexicon);
        let position = self.load_context(Form::Bits, offsets::cached_position(cache));
        let entries = self.load(Form::Bits, lexicon, layout::LEXICON_ENTRIES);
        self.guard_below(position, lexicon, layout::LEXICON_USED);
        let entry = self.element(entries, position, layout::ENTRY_SIZE);
        let (key, cached) = (
            self.load(Form::Bits, entry, 0),
            self.load_context(Form::Bits, offsets::cached_key(cache)),
        );
        let is_same = self.builder.ins().icmp(IntCC::Equal, key, cached);
        self.guard(is_same);
        entry
    }
}
