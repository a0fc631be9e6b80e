//! The state of translating one function, and the choice of what translates each instruction.

use cranelift_codegen::entity::SecondaryMap;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::immediates::Ieee64;
use cranelift_codegen::ir::{
    self as clif, InstBuilder, SourceLoc, StackSlot, StackSlotData, StackSlotKind, types,
};
use cranelift_frontend::FunctionBuilder;
use kerbo_ir::ir::Origin;
use kerbo_typed::analysis::deferred_values;
use kerbo_typed::ir::{Block, Field, Function, Op, Type, Value};

use super::calls::Callees;
use super::context::ContextCopies;
use super::control::Exits;
use super::{Counterpart, Imports};

pub fn clif_type(ty: Type) -> clif::Type {
    match ty {
        Type::Float | Type::Number => types::F64,
        Type::Bool => types::I8,
        _ => types::I64,
    }
}

/// The function's own parameters, and its areas on the stack.
pub struct Frame {
    depth: clif::Value,
    /// The context and the depth. Cold code loads them from here, since its uses of them would
    /// otherwise cost hot code registers and moves.
    cold_copies: StackSlot,
    /// Where the operands of a call are laid out.
    pub operands: StackSlot,
    pub homes: StackSlot,
    /// The exchange that a version with no start is given.
    pub given_exchange: clif::Value,
    /// The exchange through which a fast version leaves.
    pub own_exchange: StackSlot,
}

const COLD_CONTEXT: i32 = 0;
const COLD_DEPTH: i32 = 8;

pub struct Translator<'a, 'b> {
    pub builder: FunctionBuilder<'b>,
    pub function: &'a Function,
    pub frame: Frame,
    pub callees: Callees<'a>,
    pub exits: Exits,
    pub blocks: SecondaryMap<Block, Option<clif::Block>>,
    values: SecondaryMap<Value, Option<clif::Value>>,
    is_deferred: SecondaryMap<Value, bool>,
    pub contexts: ContextCopies,
    pub is_cold: bool,
}

fn stack_words(builder: &mut FunctionBuilder<'_>, count: usize) -> StackSlot {
    builder.create_sized_stack_slot(StackSlotData::new(
        StackSlotKind::ExplicitSlot,
        8 * count as u32,
        3,
    ))
}

impl<'a, 'b> Translator<'a, 'b> {
    pub fn new(
        mut builder: FunctionBuilder<'b>,
        imports: Imports<'a>,
        function: &'a Function,
        counterpart: Counterpart,
    ) -> Self {
        let prologue = builder.create_block();
        builder.append_block_params_for_function_params(prologue);
        builder.switch_to_block(prologue);
        let [context, _, depth, _, given_exchange, _] =
            std::array::from_fn(|index| builder.block_params(prologue)[index]);

        let (mut most_operands, mut homes) = (0, 0);
        for value in function.instructions() {
            match function[value].op {
                Op::Call(_) | Op::Generic(..) => {
                    most_operands = most_operands.max(function[value].operands.len())
                }
                Op::Load(Field::Home(home)) | Op::Store(Field::Home(home)) => {
                    homes = homes.max(home as usize + 1)
                }
                _ => {}
            }
        }
        let exchanged = match counterpart {
            Counterpart::General { values, .. } | Counterpart::Handler { values, .. } => values + 1,
            Counterpart::Caller | Counterpart::None => 0,
        };
        let [cold_copies, operands, own_exchange, homes] =
            [2, most_operands, exchanged, homes].map(|count| stack_words(&mut builder, count));
        builder
            .ins()
            .stack_store(types::I64, context, cold_copies, COLD_CONTEXT);
        builder
            .ins()
            .stack_store(types::I64, depth, cold_copies, COLD_DEPTH);
        Self {
            builder,
            function,
            frame: Frame {
                depth,
                cold_copies,
                operands,
                homes,
                given_exchange,
                own_exchange,
            },
            callees: Callees::new(imports),
            exits: Exits::new(counterpart),
            blocks: SecondaryMap::new(),
            values: SecondaryMap::new(),
            is_deferred: deferred_values(function),
            contexts: ContextCopies::new(function, context),
            is_cold: false,
        }
    }

    /// The passes leave the blocks in an order in which each value is defined before it is used.
    pub fn translate(mut self) {
        let function = self.function;
        for (block, data) in &function.blocks {
            let translated = self.builder.create_block();
            self.blocks[block] = Some(translated);
            for &parameter in &data.parameters {
                self.values[parameter] = Some(
                    self.builder
                        .append_block_param(translated, clif_type(function[parameter].ty)),
                );
            }
        }
        self.prologue();
        for (block, data) in &function.blocks {
            self.is_cold = data.is_cold;
            self.switch_to(self.block(block));
            self.contexts.enter(block);
            for &value in &data.instructions {
                if !self.is_deferred[value] {
                    self.mark_site(function[value].origin);
                    self.values[value] = self.instruction(value);
                }
                if function[value].op.is_call() {
                    self.contexts.forget();
                }
            }
            self.hand_on_context(block);
            self.exit(block);
            self.builder.set_srcloc(SourceLoc::default());
        }
        self.side_exits();
        self.builder.seal_all_blocks();
        self.builder.finalize(self.callees.isa().frontend_config());
    }

    /// An instruction that a pass made has no site, and counts toward the one before it.
    fn mark_site(&mut self, origin: Origin) {
        if origin != Origin::default() {
            self.builder.set_srcloc(SourceLoc::new(origin.site.0));
        }
    }

    fn instruction(&mut self, value: Value) -> Option<clif::Value> {
        let instruction = &self.function[value];
        Some(match instruction.op {
            Op::Box => self.boxed(instruction.operands[0]),
            Op::Unbox | Op::Assume | Op::Reinterpret => {
                self.unboxed(instruction.operands[0], instruction.ty)
            }
            Op::Copy => self.copy(instruction.operands[0]),
            Op::Is(_) | Op::IsPresent | Op::IsNull | Op::IsClass(_) => {
                self.test(instruction.op, instruction.operands[0])
            }
            op if op.is_guard() => return self.guard(instruction),
            Op::Load(field) => self.load_field(field, instruction),
            Op::Store(field) => {
                self.store_field(field, &instruction.operands);
                return None;
            }
            Op::New(cell) => self.new_cell(cell, &instruction.operands),
            Op::Push => {
                self.push(instruction.operands[0], instruction.operands[1]);
                return None;
            }
            Op::MarkChanged => {
                self.mark_changed(instruction.operands[0]);
                return None;
            }
            Op::FindKey(cache, _) => self.find_key(cache, instruction.operands[0], None),
            Op::Units => self.units(instruction.operands[0]),
            Op::Letter => self.letter(instruction.operands[0]),
            Op::Show => {
                self.store_field(Field::Spent, &instruction.operands);
                return None;
            }
            Op::Kernel(kernel) => {
                let words = self.all_values(&instruction.operands);
                return self.call_kernel(kernel, &words);
            }
            Op::Generic(generic, _) => self.call_generic(generic, instruction),
            Op::Call(known) => self.call_script(known, instruction),
            Op::CountAfter => {
                let result = self.value(instruction.operands[0]);
                let call = self.builder.func.dfg.value_def(result).unwrap_inst();
                self.builder.inst_results(call)[1]
            }
            Op::HasRoom(inlined) => self.has_room(inlined),
            _ if instruction.ty == Type::Float => self.on_floats(instruction),
            _ => self.on_words(instruction),
        })
    }

    pub fn block(&self, block: Block) -> clif::Block {
        self.blocks[block]
            .unwrap_or_else(|| unreachable!("every block is made before any is translated"))
    }

    pub fn value(&mut self, value: Value) -> clif::Value {
        let instruction = &self.function[value];
        match (instruction.op, self.values[value]) {
            (Op::Constant(bits), _) if instruction.ty.is_float() => {
                self.builder.ins().f64const(Ieee64::with_bits(bits))
            }
            (Op::Constant(bits), _) => self
                .builder
                .ins()
                .iconst(clif_type(instruction.ty), bits as i64),
            (_, Some(translated)) => translated,
            // Only a side exit can ask for a deferred value, and each works it out anew.
            (op, None) => self
                .instruction(value)
                .unwrap_or_else(|| unreachable!("{op:?} has no value")),
        }
    }

    pub fn all_values(&mut self, values: &[Value]) -> Vec<clif::Value> {
        values.iter().map(|&value| self.value(value)).collect()
    }

    pub fn word(&mut self, word: u64) -> clif::Value {
        self.builder.ins().iconst(types::I64, word as i64)
    }

    pub fn compare_word(&mut self, left: clif::Value, condition: IntCC, right: u64) -> clif::Value {
        self.builder.ins().icmp_imm_u(condition, left, right as i64)
    }

    /// The context as the argument of a call. Tying the usual copy to that register would make it
    /// hop in and out.
    pub fn context_argument(&mut self) -> clif::Value {
        self.builder
            .ins()
            .stack_load(types::I64, types::I64, self.frame.cold_copies, COLD_CONTEXT)
    }

    pub fn depth(&mut self) -> clif::Value {
        if self.is_cold {
            return self.builder.ins().stack_load(
                types::I64,
                types::I64,
                self.frame.cold_copies,
                COLD_DEPTH,
            );
        }
        self.frame.depth
    }

    pub fn switch_to(&mut self, block: clif::Block) {
        self.builder.switch_to_block(block);
        if self.is_cold {
            self.builder.set_cold_block(block);
        }
    }

    /// Goes on where `condition` holds.
    pub fn unless_jump(&mut self, condition: clif::Value, otherwise: clif::Block) {
        let next = self.builder.create_block();
        // Cranelift lays out last what it finds first, through the first target. If that is a side
        // exit, the entries behind it do not come to lie within a loop.
        match self.opposite(condition) {
            Some(fails) => self.builder.ins().brif(fails, otherwise, &[], next, &[]),
            None => self
                .builder
                .ins()
                .brif(condition, next, &[], otherwise, &[]),
        };
        self.switch_to(next);
    }

    /// Fills `block` with cold code.
    pub fn cold<T>(&mut self, block: clif::Block, emit: impl FnOnce(&mut Self) -> T) -> T {
        let was_cold = std::mem::replace(&mut self.is_cold, true);
        self.switch_to(block);
        let result = emit(self);
        self.is_cold = was_cold;
        result
    }

    /// Runs `rare` in cold code unless `condition` holds, and then goes on either way.
    pub fn unless(&mut self, condition: clif::Value, rare: impl FnOnce(&mut Self)) {
        let [other, after] = [(); 2].map(|()| self.builder.create_block());
        self.builder.ins().brif(condition, after, &[], other, &[]);
        self.cold(other, |translator| {
            rare(translator);
            translator.builder.ins().jump(after, &[]);
        });
        self.switch_to(after);
    }

    /// The result of `usual`, which may jump to the block that it is given. Then `rare` gives the
    /// result, in cold code.
    pub fn with_slow_path(
        &mut self,
        usual: impl FnOnce(&mut Self, clif::Block) -> clif::Value,
        rare: impl FnOnce(&mut Self, clif::Block) -> clif::Value,
    ) -> clif::Value {
        let [slow, after] = [(); 2].map(|()| self.builder.create_block());
        let result = usual(self, slow);
        let merged = self
            .builder
            .append_block_param(after, self.builder.func.dfg.value_type(result));
        self.builder.ins().jump(after, &[result.into()]);
        self.cold(slow, |translator| {
            let result = rare(translator, after);
            translator.builder.ins().jump(after, &[result.into()]);
        });
        self.switch_to(after);
        merged
    }
}
