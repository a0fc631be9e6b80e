//! Entries, the ends of blocks, guards and side exits.

use cranelift_codegen::entity::EntityRef;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, BlockArg, InstBuilder, TrapCode, types};
use cranelift_frontend::Switch;
use kerbo_runtime::vm::value::Value as ScriptValue;
use kerbo_typed::ir::{Block, Exit, Field, Instruction, Op, Value};
use rustc_hash::FxHashMap;

use super::translator::Translator;
use super::{Counterpart, function_signature};

/// Follows what does not return.
const NOT_REACHED: TrapCode = TrapCode::unwrap_user(1);

pub struct Exits {
    counterpart: Counterpart,
    /// The block of each checkpoint that something leaves by, in the order of their first uses.
    stubs: Vec<(Value, clif::Block)>,
    by_checkpoint: FxHashMap<Value, clif::Block>,
}

impl Exits {
    pub fn new(counterpart: Counterpart) -> Self {
        Self {
            counterpart,
            stubs: Vec::new(),
            by_checkpoint: FxHashMap::default(),
        }
    }
}

impl Translator<'_, '_> {
    pub fn prologue(&mut self) {
        let prologue = self
            .builder
            .current_block()
            .unwrap_or_else(|| unreachable!("it has been begun"));
        let [_, count, _, callee, arguments, argument_count] =
            std::array::from_fn(|index| self.builder.block_params(prologue)[index]);
        match self.function.start {
            Some(start) => {
                let start = self.block(start);
                self.builder.ins().jump(
                    start,
                    &[count, callee, arguments, argument_count].map(BlockArg::from),
                );
            }
            None => self.resume(count),
        }
    }

    /// The address of the exchange: a fast version's own, or the one that was given.
    pub fn exchange(&mut self) -> clif::Value {
        match self.function.start {
            Some(_) => self
                .builder
                .ins()
                .stack_addr(types::I64, self.frame.own_exchange, 0),
            None => self.frame.given_exchange,
        }
    }

    /// Goes to the entry of the point in the exchange.
    fn resume(&mut self, count: clif::Value) {
        let exchange = self.exchange();
        let point = self.load(types::I64, exchange, 0);
        let mut switch = Switch::new();
        let mut edges = Vec::new();
        for &(point, entry) in &self.function.entries {
            let edge = self.builder.create_block();
            switch.set_entry(point.index() as u128, edge);
            edges.push((edge, self.block(entry)));
        }
        let nowhere = self.builder.create_block();
        switch.emit(&mut self.builder, point, nowhere);
        self.cold(nowhere, |translator| {
            translator.builder.ins().trap(NOT_REACHED)
        });
        for (edge, entry) in edges {
            self.switch_to(edge);
            self.builder.ins().jump(entry, &[count.into()]);
        }
    }

    pub fn exit(&mut self, block: Block) {
        let exit = &self.function[block].exit;
        if let Exit::Leave(state) = *exit {
            let stub = self.stub(state);
            self.builder.ins().jump(stub, &[]);
            return;
        }
        let operands = self.all_values(exit.operands());
        match *exit {
            Exit::Jump(target, _) => {
                let target = self.block(target);
                let arguments: Vec<BlockArg> = operands.into_iter().map(BlockArg::from).collect();
                self.builder.ins().jump(target, &arguments);
            }
            Exit::Branch {
                then, otherwise, ..
            } => self.branch(
                operands[0],
                [then, otherwise].map(|target| self.block(target)),
            ),
            Exit::Return(_) => {
                self.builder.ins().return_(&operands);
            }
            Exit::Leave(_) | Exit::Unreachable => {
                self.builder.ins().trap(NOT_REACHED);
            }
        }
    }

    /// Cold code leaves through cold blocks. Cranelift would otherwise put the moves on its edges
    /// among the hot code.
    pub fn branch(&mut self, holds: clif::Value, targets: [clif::Block; 2]) {
        let edges = if self.is_cold {
            targets.map(|_| self.builder.create_block())
        } else {
            targets
        };
        self.builder.ins().brif(holds, edges[0], &[], edges[1], &[]);
        for (edge, target) in edges
            .into_iter()
            .zip(targets)
            .filter(|(edge, target)| edge != target)
        {
            self.switch_to(edge);
            self.builder.ins().jump(target, &[]);
        }
    }

    fn stub(&mut self, state: Value) -> clif::Block {
        *self.exits.by_checkpoint.entry(state).or_insert_with(|| {
            let stub = self.builder.create_block();
            self.exits.stubs.push((state, stub));
            stub
        })
    }

    pub fn guard(&mut self, guard: &Instruction) -> Option<clif::Value> {
        let tested = guard.operands[0];
        let stub = self.stub(guard.operands[guard.operands.len() - 1]);
        if let Op::CheckKey(cache) = guard.op {
            return Some(self.find_key(cache, tested, Some(stub)));
        }
        let operand = self.value(tested);
        let (holds, result) = match guard.op {
            Op::Check => self.test_and_unbox(tested, guard.ty),
            Op::CheckNotNull => (self.compare_word(operand, IntCC::NotEqual, 0), operand),
            Op::CheckClass(class) => (self.test(Op::IsClass(class), tested), operand),
            Op::CheckIndex => {
                let length = self.value(guard.operands[1]);
                (
                    self.builder
                        .ins()
                        .icmp(IntCC::UnsignedLessThan, operand, length),
                    operand,
                )
            }
            Op::CheckInteger => self.exact_integer(operand),
            Op::CheckNarrow => {
                let narrowed = self.narrowed(operand);
                (
                    self.builder.ins().icmp(IntCC::Equal, narrowed, operand),
                    operand,
                )
            }
            _ => {
                self.unless_jump(operand, stub);
                return None;
            }
        };
        self.unless_jump(holds, stub);
        Some(result)
    }

    /// Each stub fills the exchange, and all then share one way to the other version.
    pub fn side_exits(&mut self) {
        if self.exits.stubs.is_empty() {
            return;
        }
        self.is_cold = true;
        let handing_over = self.builder.create_block();
        let count = self.builder.append_block_param(handing_over, types::I64);
        for (state, stub) in std::mem::take(&mut self.exits.stubs) {
            self.switch_to(stub);
            let count = self.fill_exchange(state);
            self.builder.ins().jump(handing_over, &[count.into()]);
        }
        self.switch_to(handing_over);
        let Some([result, count]) = self.call_counterpart(count) else {
            let absent = self.word(ScriptValue::ABSENT.bits());
            self.builder.ins().return_(&[absent, count]);
            return;
        };
        if !self.function.entries.is_empty() {
            let resuming = self.builder.create_block();
            let has_ended = self.compare_word(result, IntCC::NotEqual, ScriptValue::ABSENT.bits());
            self.unless_jump(has_ended, resuming);
            self.builder.ins().return_(&[result, count]);
            self.switch_to(resuming);
            return self.resume(count);
        }
        self.builder.ins().return_(&[result, count]);
    }

    /// Returns the checkpoint's opcode count.
    fn fill_exchange(&mut self, state: Value) -> clif::Value {
        let checkpoint = &self.function[state];
        if checkpoint.op == Op::ShowOnExit {
            self.store_field(Field::Spent, &checkpoint.operands[..1]);
            return self.fill_exchange(checkpoint.operands[1]);
        }
        let Op::Checkpoint(point) = checkpoint.op else {
            unreachable!("only a checkpoint is a state")
        };
        // A virtual cell that is held twice is made once.
        let mut made = FxHashMap::default();
        let exchange = self.exchange();
        for (&value, position) in checkpoint.operands[1..].iter().zip(1..) {
            let stored = self.materialised(value, &mut made);
            self.store(stored, exchange, 8 * position);
        }
        self.store_word(point.index() as u64, exchange, 0);
        self.value(checkpoint.operands[0])
    }

    fn call_counterpart(&mut self, count: clif::Value) -> Option<[clif::Value; 2]> {
        let unused = self.word(0);
        let mut arguments = [
            self.context_argument(),
            count,
            self.depth(),
            unused,
            self.exchange(),
            unused,
        ];
        let call = match self.exits.counterpart {
            Counterpart::Caller | Counterpart::None => return None,
            Counterpart::General { function, .. } => {
                let general = self.callees.function(function, self.builder.func);
                self.builder.ins().call(general, &arguments)
            }
            Counterpart::Handler { address, data, .. } => {
                arguments[5] = self.word(data as u64);
                let address = self.word(address as u64);
                let signature = function_signature(self.callees.isa());
                let signature = self.callees.signature(signature, self.builder.func);
                self.builder
                    .ins()
                    .call_indirect(signature, address, &arguments)
            }
        };
        Some([0, 1].map(|position| self.builder.inst_results(call)[position]))
    }
}
