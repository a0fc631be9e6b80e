//! Loads and stores: where each field lies.

use cranelift_codegen::ir::{self as clif, InstBuilder, MemFlagsData, types};
use kerbo_runtime::builtins::fast;
use kerbo_runtime::vm::abi::offsets;
use kerbo_runtime::vm::heap::layout;
use kerbo_typed::ir::{Field, Instruction, Value};

use super::translator::{Translator, clif_type};

/// Whether a field has 32 bits, which are widened when it is loaded.
fn is_half(field: Field) -> bool {
    matches!(
        field,
        Field::Function
            | Field::Length
            | Field::Changes
            | Field::TextLength
            | Field::TextHash
            | Field::ShortUnits(_, 2)
    )
}

impl Translator<'_, '_> {
    pub fn load(&mut self, ty: clif::Type, address: clif::Value, offset: usize) -> clif::Value {
        self.builder
            .ins()
            .load(ty, MemFlagsData::trusted(), address, offset as i32)
    }

    pub fn load_half(&mut self, address: clif::Value, offset: usize) -> clif::Value {
        self.builder
            .ins()
            .uload32(MemFlagsData::trusted(), address, offset as i32)
    }

    pub fn load_context(&mut self, offset: usize) -> clif::Value {
        let context = self.context();
        self.load(types::I64, context, offset)
    }

    pub fn store(&mut self, stored: clif::Value, address: clif::Value, offset: usize) {
        self.builder
            .ins()
            .store(MemFlagsData::trusted(), stored, address, offset as i32);
    }

    pub fn store_half(&mut self, stored: clif::Value, address: clif::Value, offset: usize) {
        self.builder
            .ins()
            .istore32(MemFlagsData::trusted(), stored, address, offset as i32);
    }

    pub fn store_word(&mut self, word: u64, address: clif::Value, offset: usize) {
        let word = self.word(word);
        self.store(word, address, offset);
    }

    pub fn store_context(&mut self, stored: clif::Value, offset: usize) {
        let context = self.context();
        self.store(stored, context, offset);
    }

    pub fn element(
        &mut self,
        first: clif::Value,
        position: clif::Value,
        size: usize,
    ) -> clif::Value {
        let distance = self.distance(position, size);
        self.builder.ins().iadd(first, distance)
    }

    pub fn distance(&mut self, position: clif::Value, size: usize) -> clif::Value {
        self.builder
            .ins()
            .ishl_imm_u(position, i64::from(size.ilog2()))
    }

    pub fn load_field(&mut self, field: Field, load: &Instruction) -> clif::Value {
        let (address, offset) = self.locate(field, &load.operands);
        if is_half(field) {
            self.load_half(address, offset)
        } else if matches!(field, Field::Unit | Field::ShortUnits(_, 1)) {
            self.builder
                .ins()
                .uload16(types::I64, MemFlagsData::trusted(), address, offset as i32)
        } else {
            self.load(clif_type(load.ty), address, offset)
        }
    }

    pub fn store_field(&mut self, field: Field, operands: &[Value]) {
        let (address, offset) = self.locate(field, operands);
        let stored = self.storable(operands[operands.len() - 1]);
        if is_half(field) {
            self.store_half(stored, address, offset)
        } else {
            self.store(stored, address, offset)
        }
    }

    fn locate(&mut self, field: Field, locators: &[Value]) -> (clif::Value, usize) {
        let offset = match field {
            Field::Text(slot, _) | Field::Global(slot) => offsets::slot(slot),
            Field::Deadline => offsets::DEADLINE,
            Field::Spent => offsets::SPENT,
            Field::Counter => offsets::COUNTER,
            Field::SecondResult => offsets::SECOND_RESULT,
            Field::Resumed(position) => return (self.exchange(), 8 * (position as usize + 1)),
            Field::Home(home) => {
                return (
                    self.builder
                        .ins()
                        .stack_addr(types::I64, self.frame.homes, 0),
                    8 * home as usize,
                );
            }
            Field::Argument | Field::Item => {
                if let Some(position @ 0..=0xFFFF) = self.function.as_integer(locators[1]) {
                    return (self.value(locators[0]), 8 * position as usize);
                }
                let [first, position] =
                    [locators[0], locators[1]].map(|locator| self.value(locator));
                return (self.element(first, position, 8), 0);
            }
            Field::Unit => {
                let [first, position] = [0, 1].map(|locator| self.value(locators[locator]));
                return (self.element(first, position, 2), 0);
            }
            Field::ShortUnits(start, _) => layout::TEXT_UNITS + 2 * usize::from(start),
            Field::Captured(index, _) => layout::FRAME_VARIABLES + 8 * index as usize,
            Field::ParentFrame => layout::FRAME_PARENT,
            Field::Environment => layout::DELEGATE_ENVIRONMENT,
            Field::Function => layout::DELEGATE_FUNCTION,
            Field::Length => layout::LIST_LENGTH,
            Field::Changes => layout::LIST_CHANGES,
            Field::Items => layout::LIST_ITEMS,
            Field::Entry(_) => layout::ENTRY_VALUE,
            Field::TextLength => layout::TEXT_LENGTH,
            Field::TextHash => layout::TEXT_HASH,
            Field::Component(axis) => layout::VECTOR_COMPONENTS + 8 * usize::from(axis),
            Field::Rotation(part) => fast::ROTATION + 8 * usize::from(part),
            Field::Storage => fast::STORAGE,
            Field::Taken => fast::TAKEN,
        };
        let base = if field.locators().is_empty() {
            self.context()
        } else {
            self.value(locators[0])
        };
        (base, offset)
    }
}
