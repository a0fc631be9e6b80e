//! Heap cells in fast code: checking a value's kind, allocating inline, frames, delegates and string identity.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, types};
use kerbo_ir::analysis::Kinds;
use kerbo_ir::ir::ValueId;
use kerbo_runtime::vm::abi::offsets;
use kerbo_runtime::vm::heap::layout::{self, Kind, SIZE_CLASSES};
use kerbo_runtime::vm::program::SlotId;
use kerbo_runtime::vm::value::{Tag, Value};

use super::emitter::Emitter;
use super::plan::Form;

impl Emitter<'_, '_> {
    pub fn has_tag(&mut self, bits: clif::Value, tag: Tag) -> clif::Value {
        let top = self.builder.ins().ushr_imm_u(bits, i64::from(Tag::SHIFT));
        self.compare_word(top, IntCC::Equal, tag as u64)
    }

    pub fn address(&mut self, bits: clif::Value) -> clif::Value {
        self.builder
            .ins()
            .band_imm_u(bits, Value::ADDRESS_MASK as i64)
    }

    /// Guards that `value` is of `kind`, whose tag is `tag`, and returns its address.
    pub fn cell(&mut self, value: ValueId, kind: Kinds, tag: Tag) -> clif::Value {
        if let Some(&address) = self.region.addresses.get(&(value, kind)) {
            return address;
        }
        let bits = self.bits(value);
        if self.plan.proven[value.index()] != kind {
            let is_of_kind = self.has_tag(bits, tag);
            self.guard(is_of_kind);
        }
        self.region
            .maybe_absent
            .retain(|&required| required != bits);
        let address = self.address(bits);
        self.region.addresses.insert((value, kind), address);
        address
    }

    /// A cell with its header written, which the caller fills before any other guard.
    /// When the run of free cells is used up, the cold version allocates the same size and so starts a new run.
    pub fn allocate(&mut self, kind: Kind, extra: u32, bytes: usize) -> clif::Value {
        let Some(class) = layout::size_class(bytes) else {
            unreachable!("the plan makes only small cells inline")
        };
        let cell = self.load_context(Form::Bits, offsets::next_free_cell(class));
        let end = self.load_context(Form::Bits, offsets::end_of_free_cells(class));
        let has_room = self.builder.ins().icmp(IntCC::NotEqual, cell, end);
        self.guard(has_room);
        let next = self
            .builder
            .ins()
            .iadd_imm_u(cell, SIZE_CLASSES[class] as i64);
        self.store(next, self.incoming.context, offsets::next_free_cell(class));
        self.store_word(layout::header(kind, extra), cell, 0);
        cell
    }

    pub fn store_word(&mut self, word: u64, address: clif::Value, offset: usize) {
        let word = self.word(word);
        self.store(word, address, offset);
    }

    pub fn define_cell(&mut self, value: ValueId, address: clif::Value, tag: Tag) -> clif::Value {
        let bits = self.builder.ins().bor_imm_u(address, tag.bits() as i64);
        self.define(value, Form::Bits, bits);
        bits
    }

    pub fn new_frame(&mut self, value: ValueId, size: u32) {
        let parent = self.storable(self.operand(value, 0));
        let frame = self.allocate(
            Kind::Frame,
            size,
            layout::FRAME_VARIABLES + 8 * size as usize,
        );
        self.store(parent, frame, layout::FRAME_PARENT);
        for index in 0..size as usize {
            self.store_word(
                Value::ABSENT.bits(),
                frame,
                layout::FRAME_VARIABLES + 8 * index,
            );
        }
        self.define_cell(value, frame, Tag::Object);
    }

    pub fn new_delegate(&mut self, value: ValueId, function: SlotId) {
        let environment = self.storable(self.operand(value, 0));
        let delegate = self.allocate(Kind::Delegate, function.0, layout::DELEGATE_SIZE);
        self.store(environment, delegate, layout::DELEGATE_ENVIRONMENT);
        self.define_cell(value, delegate, Tag::Delegate);
    }

    pub fn identity(&mut self, value: ValueId, is_negated: bool, kind: Kinds) {
        let operands = [0, 1].map(|position| self.operand(value, position));
        let condition = if is_negated {
            IntCC::NotEqual
        } else {
            IntCC::Equal
        };
        let [left, right] = match kind {
            Kinds::TEXT => self.comparable_texts(operands),
            _ => operands.map(|operand| self.boolean(operand)),
        };
        let holds = self.builder.ins().icmp(condition, left, right);
        self.define(value, Form::Flag, holds);
    }

    /// Guards that two strings are one and the same, or else known by their hashes to differ.
    fn comparable_texts(&mut self, operands: [ValueId; 2]) -> [clif::Value; 2] {
        let addresses = operands.map(|operand| self.cell(operand, Kinds::TEXT, Tag::Text));
        let [left, right] = addresses.map(|address| self.load_half(address, layout::TEXT_HASH));
        let (least, zero) = (
            self.builder.ins().umin(left, right),
            self.builder.ins().iconst(types::I64, 0),
        );
        let are_hashed = self.builder.ins().icmp(IntCC::NotEqual, least, zero);
        self.guard(are_hashed);
        let hashes_agree = self.builder.ins().icmp(IntCC::Equal, left, right);
        let are_same = self
            .builder
            .ins()
            .icmp(IntCC::Equal, addresses[0], addresses[1]);
        let is_decided = self
            .builder
            .ins()
            .icmp(IntCC::Equal, hashes_agree, are_same);
        self.guard(is_decided);
        addresses
    }
}
