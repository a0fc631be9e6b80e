//! The operations on heap cells that have a slow path of their own: allocating, growing a list,
//! and reading a string. Each slow path comes back, so none costs what is known.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, types};
use kerbo_runtime::builtins::fast::Kernel;
use kerbo_runtime::vm::abi::offsets;
use kerbo_runtime::vm::heap::layout::{self, Kind, SIZE_CLASSES};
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

    pub fn units(&mut self, text: Value) -> clif::Value {
        let text = self.value(text);
        let usual = |translator: &mut Self, slow| {
            let flags = translator.load(types::I8, text, layout::TEXT_FLAGS);
            let has_own = translator.compare_word(flags, IntCC::Equal, 0);
            translator.unless_jump(has_own, slow);
            let ins = translator.builder.ins();
            ins.iadd_imm_u(text, layout::TEXT_UNITS as i64)
        };
        self.with_slow_path(usual, |translator, _| {
            let buffer = translator.load(types::I64, text, layout::TEXT_BUFFER);
            let ins = translator.builder.ins();
            ins.iadd_imm_u(buffer, layout::BUFFER_UNITS as i64)
        })
    }

    /// The context has the strings of the ASCII letters that have been asked for lately.
    pub fn letter(&mut self, unit: Value) -> clif::Value {
        let unit = self.value(unit);
        let context = self.context();
        let shared = |translator: &mut Self, slow| {
            let count = layout::SHARED_LETTERS as u64;
            let is_shared = translator.compare_word(unit, IntCC::UnsignedLessThan, count);
            translator.unless_jump(is_shared, slow);
            let place = translator.element(context, unit, 8);
            let letter = translator.load(types::I64, place, offsets::LETTERS);
            let is_made = translator.compare_word(letter, IntCC::NotEqual, 0);
            translator.unless_jump(is_made, slow);
            letter
        };
        self.with_slow_path(shared, |translator, _| {
            translator.request_kernel(Kernel::Letter, &[unit])
        })
    }
}
