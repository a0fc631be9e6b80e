//! The state of emitting one function, and the moves between the forms that values take.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::immediates::Ieee64;
use cranelift_codegen::ir::{
    self as clif, FuncRef, InstBuilder, MemFlagsData, StackSlot, StackSlotData, StackSlotKind,
    types,
};
use cranelift_frontend::{FunctionBuilder, Variable};
use cranelift_module::FuncId;
use kerbo_ir::ir::{BlockId, Function, Op, ValueId};
use kerbo_runtime::vm::abi::offsets;
use kerbo_runtime::vm::value::Value;
use rustc_hash::FxHashMap;

use super::Imports;
use super::plan::{Form, Plan};
use super::region::Region;

/// How the code at hand holds a value.
#[derive(Clone, Copy)]
pub enum Held {
    In(Form, clif::Value),
    /// Given by both versions of a region.
    Merged(Form, Variable),
    /// A new vector that has not been allocated. Only within the fast version of a region.
    Components([clif::Value; 3]),
}

impl Form {
    pub fn clif_type(self) -> clif::Type {
        match self {
            Self::Bits => types::I64,
            Self::Float => types::F64,
            Self::Flag => types::I8,
        }
    }
}

/// The function's own parameters.
#[derive(Clone, Copy)]
pub struct Incoming {
    pub context: clif::Value,
    pub depth: clif::Value,
    pub callee: clif::Value,
    pub arguments: clif::Value,
    pub argument_count: clif::Value,
}

pub struct Emitter<'a, 'b> {
    pub builder: FunctionBuilder<'b>,
    pub imports: Imports<'a>,
    pub function: &'a Function,
    pub plan: &'a Plan,
    /// As the function was given them, and as the block at hand has them. See `cold_copies`.
    parameters: Incoming,
    pub incoming: Incoming,
    pub blocks: Vec<clif::Block>,
    pub held: Vec<Option<Held>>,
    /// The opcode count is this variable plus `uncounted`.
    pub counter: Variable,
    pub uncounted: i64,
    /// Now, and at the start of each block. See `update_clock`.
    pub is_clock_behind: bool,
    pub is_clock_behind_at: Vec<bool>,
    /// Where the operands of calls are laid out.
    pub operand_area: StackSlot,
    /// The context and the depth, for cold code: its uses of them would otherwise cost hot code registers and moves.
    pub cold_copies: StackSlot,
    pub region: Region,
    /// By form, the variables that earlier regions have finished with.
    pub spare_variables: [Vec<Variable>; 3],
    pub is_cold: bool,
    pub signatures: Vec<(clif::Signature, clif::SigRef)>,
    pub callees: FxHashMap<FuncId, FuncRef>,
}

/// Offsets in [`Emitter::cold_copies`].
const COLD_CONTEXT: i32 = 0;
const COLD_DEPTH: i32 = 8;

fn stack_words(builder: &mut FunctionBuilder<'_>, count: usize) -> StackSlot {
    let alignment = size_of::<Value>().ilog2() as u8;
    let bytes = (count * size_of::<Value>()) as u32;
    builder.create_sized_stack_slot(StackSlotData::new(
        StackSlotKind::ExplicitSlot,
        bytes,
        alignment,
    ))
}

impl<'a, 'b> Emitter<'a, 'b> {
    pub fn new(
        mut builder: FunctionBuilder<'b>,
        imports: Imports<'a>,
        function: &'a Function,
        plan: &'a Plan,
    ) -> Self {
        let blocks: Vec<_> = function
            .blocks
            .iter()
            .map(|_| builder.create_block())
            .collect();
        let entry = blocks[BlockId::ENTRY.index()];
        builder.append_block_params_for_function_params(entry);
        builder.switch_to_block(entry);
        let [context, count, depth, callee, arguments, argument_count] =
            std::array::from_fn(|index| builder.block_params(entry)[index]);
        let counter = builder.declare_var(types::I64);
        builder.def_var(counter, count);

        let mut held = vec![None; function.values.len()];
        for (block, &emitted) in function.blocks.iter().zip(&blocks) {
            for parameter in &block.parameters {
                let form = plan.forms[parameter.index()];
                held[parameter.index()] = Some(Held::In(
                    form,
                    builder.append_block_param(emitted, form.clif_type()),
                ));
            }
        }
        let most_operands = function
            .instructions()
            .map(|value| function[value].operands.len())
            .max()
            .unwrap_or(0);
        let [operand_area, cold_copies] =
            [most_operands, 2].map(|words| stack_words(&mut builder, words));
        builder
            .ins()
            .stack_store(types::I64, context, cold_copies, COLD_CONTEXT);
        builder
            .ins()
            .stack_store(types::I64, depth, cold_copies, COLD_DEPTH);
        let incoming = Incoming {
            context,
            depth,
            callee,
            arguments,
            argument_count,
        };
        Self {
            builder,
            cold_copies,
            imports,
            function,
            plan,
            incoming,
            parameters: incoming,
            is_clock_behind: false,
            is_clock_behind_at: vec![false; blocks.len()],
            blocks,
            held,
            counter,
            uncounted: 0,
            operand_area,
            region: Region::default(),
            spare_variables: Default::default(),
            is_cold: false,
            signatures: Vec::new(),
            callees: FxHashMap::default(),
        }
    }

    pub fn function(mut self) {
        for &block in &self.plan.graph.order {
            let emitted = self.blocks[block.index()];
            self.is_cold = self.function[block].is_cold;
            if block != BlockId::ENTRY {
                self.switch_to(emitted);
            }
            if !self.plan.graph.is_loop_header(block) {
                self.builder.seal_block(emitted);
            }
            self.uncounted = self.plan.uncounted_at[block.index()];
            self.is_clock_behind = self.is_clock_behind_at[block.index()];
            self.block(block);
        }
        self.builder.seal_all_blocks();
        self.builder.finalize(self.imports.module.target_config());
    }

    /// The context as the argument of a call. Tying the usual copy to that register would make it hop in and out.
    pub fn context_argument(&mut self) -> clif::Value {
        self.builder
            .ins()
            .stack_load(types::I64, types::I64, self.cold_copies, COLD_CONTEXT)
    }

    pub fn switch_to(&mut self, block: clif::Block) {
        self.builder.switch_to_block(block);
        self.incoming = self.parameters;
        if self.is_cold {
            self.builder.set_cold_block(block);
            self.incoming.context = self.context_argument();
            self.incoming.depth =
                self.builder
                    .ins()
                    .stack_load(types::I64, types::I64, self.cold_copies, COLD_DEPTH);
        }
    }

    /// Goes on in a block whose predecessors are all known.
    pub fn continue_in(&mut self, block: clif::Block) {
        self.switch_to(block);
        self.builder.seal_block(block);
    }

    /// Goes on where `condition` holds.
    pub fn unless_jump(&mut self, condition: clif::Value, otherwise: clif::Block) {
        let next = self.builder.create_block();
        self.builder
            .ins()
            .brif(condition, next, &[], otherwise, &[]);
        self.continue_in(next);
    }

    /// Emits `block`, whose predecessors are all known, as cold code.
    pub fn cold(&mut self, block: clif::Block, emit: impl FnOnce(&mut Self)) {
        let (was_cold, was_clock_behind) = (
            std::mem::replace(&mut self.is_cold, true),
            self.is_clock_behind,
        );
        self.continue_in(block);
        emit(self);
        (self.is_cold, self.is_clock_behind) = (was_cold, was_clock_behind);
    }

    pub fn operand(&self, value: ValueId, position: usize) -> ValueId {
        self.function[value].operands[position]
    }

    pub fn define(&mut self, value: ValueId, form: Form, result: clif::Value) {
        self.held[value.index()] = Some(Held::In(form, result));
    }

    pub fn bits(&mut self, value: ValueId) -> clif::Value {
        self.in_form(value, Form::Bits)
    }

    pub fn float(&mut self, value: ValueId) -> clif::Value {
        self.in_form(value, Form::Float)
    }

    pub fn flag(&mut self, value: ValueId) -> clif::Value {
        self.in_form(value, Form::Flag)
    }

    pub fn in_form(&mut self, value: ValueId, wanted: Form) -> clif::Value {
        let (form, emitted) = self.as_held(value, wanted);
        self.convert(emitted, form, wanted)
    }

    /// A value in whichever form costs nothing. A constant has any, and takes `preferred`.
    pub fn as_held(&mut self, value: ValueId, preferred: Form) -> (Form, clif::Value) {
        match (self.function[value].op, self.held[value.index()]) {
            (Op::Constant(constant), _) => (preferred, self.constant(constant, preferred)),
            (Op::Text(slot), _) => (
                Form::Bits,
                self.load_context(Form::Bits, offsets::slot(slot)),
            ),
            (_, Some(Held::In(form, emitted))) => (form, emitted),
            (_, Some(Held::Merged(form, variable))) => (form, self.builder.use_var(variable)),
            (_, Some(Held::Components(components))) => {
                (Form::Bits, self.allocate_vector(value, components))
            }
            (op, None) => unreachable!("the verifier lets no {op:?} be used before it is defined"),
        }
    }

    pub fn constant(&mut self, constant: Value, form: Form) -> clif::Value {
        match form {
            Form::Bits => self.word(constant.bits()),
            Form::Float => self
                .builder
                .ins()
                .f64const(Ieee64::with_bits(constant.bits())),
            Form::Flag => self
                .builder
                .ins()
                .iconst(types::I8, i64::from(constant == Value::TRUE)),
        }
    }

    pub fn convert(&mut self, emitted: clif::Value, from: Form, to: Form) -> clif::Value {
        let bits = match from {
            _ if from == to => return emitted,
            Form::Bits => emitted,
            Form::Float => self
                .builder
                .ins()
                .bitcast(types::I64, MemFlagsData::new(), emitted),
            Form::Flag => {
                let wide = self.builder.ins().uextend(types::I64, emitted);
                self.builder
                    .ins()
                    .bor_imm_u(wide, Value::FALSE.bits() as i64)
            }
        };
        match to {
            Form::Bits => bits,
            Form::Float => self
                .builder
                .ins()
                .bitcast(types::F64, MemFlagsData::new(), bits),
            Form::Flag => self.builder.ins().ireduce(types::I8, bits),
        }
    }

    pub fn word(&mut self, word: u64) -> clif::Value {
        self.builder.ins().iconst(types::I64, word as i64)
    }

    pub fn compare_word(&mut self, left: clif::Value, condition: IntCC, right: u64) -> clif::Value {
        self.builder.ins().icmp_imm_u(condition, left, right as i64)
    }

    pub fn load(&mut self, form: Form, address: clif::Value, offset: usize) -> clif::Value {
        self.builder.ins().load(
            form.clif_type(),
            MemFlagsData::trusted(),
            address,
            offset as i32,
        )
    }

    /// A 32-bit field, widened.
    pub fn load_half(&mut self, address: clif::Value, offset: usize) -> clif::Value {
        self.builder
            .ins()
            .uload32(MemFlagsData::trusted(), address, offset as i32)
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

    pub fn load_context(&mut self, form: Form, offset: usize) -> clif::Value {
        self.load(form, self.incoming.context, offset)
    }

    /// Defines `value` by a load, straight into its own register class.
    pub fn load_value(&mut self, value: ValueId, address: clif::Value, offset: usize) {
        let form = if self.plan.forms[value.index()] == Form::Float {
            Form::Float
        } else {
            Form::Bits
        };
        let loaded = self.load(form, address, offset);
        self.define(value, form, loaded);
    }

    /// A value in a form that can be written to memory.
    pub fn storable(&mut self, value: ValueId) -> clif::Value {
        match self.as_held(value, Form::Bits) {
            (Form::Flag, flag) => self.convert(flag, Form::Flag, Form::Bits),
            (_, emitted) => emitted,
        }
    }
}
