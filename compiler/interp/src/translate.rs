//! From IR to bytecode. Charges ride on the next jump or call, and a test is fused with its branch.

use kerbo_ir::analysis::FlowGraph;
use kerbo_ir::ir::{BlockId, Exit, Function, Op, ValueId, intrinsic};
use kerbo_ir::passes::resumable_loops;
use kerbo_runtime::vm::abi::Context;
use kerbo_runtime::vm::ops::Operator;

use crate::bytecode::{Bytecode, Instruction, OperandList, Register};
use crate::registers::{Assignment, assign};

/// With `is_tiered`, loops get heads at which native code may take over.
pub fn translate(function: Function, context: &Context, is_tiered: bool) -> Bytecode {
    let graph = FlowGraph::new(&function);
    let use_counts = function.use_counts();
    let Assignment {
        registers,
        constants,
        count,
    } = assign(&function, &graph.order, &use_counts, context);
    let mut loops = if is_tiered {
        resumable_loops(&function, &graph)
    } else {
        Vec::new()
    };
    loops.sort_unstable();
    let mut order = graph.order;
    order.sort_by_key(|&block| function[block].is_cold && block != BlockId::ENTRY);

    let mut translator = Translator {
        function: &function,
        use_counts,
        registers: &registers,
        loops: &loops,
        scratch: count,
        scratch_count: 1,
        instructions: Vec::new(),
        sources: Vec::new(),
        operands: Vec::new(),
        cost: 0,
    };
    let mut starts = vec![0; function.blocks.len()];
    for (position, &block) in order.iter().enumerate() {
        starts[block.index()] = translator.instructions.len() as u32;
        translator.block(block, order.get(position + 1).copied());
    }
    let Translator {
        mut instructions,
        sources,
        operands,
        scratch_count,
        ..
    } = translator;
    for target in instructions.iter_mut().filter_map(Instruction::target_mut) {
        *target = starts[*target as usize];
    }
    Bytecode {
        function,
        instructions,
        sources,
        operands,
        registers,
        constants,
        scratch: count,
        register_count: count + scratch_count,
        loops,
        pass_work: Vec::new(),
    }
}

struct Translator<'a> {
    function: &'a Function,
    use_counts: Vec<u32>,
    registers: &'a [Register],
    /// Sorted.
    loops: &'a [BlockId],
    scratch: Register,
    scratch_count: u32,
    /// Targets are block numbers until all blocks are placed.
    instructions: Vec<Instruction>,
    sources: Vec<ValueId>,
    operands: Vec<u32>,
    /// Charged, and not yet on an instruction.
    cost: u32,
}

impl Translator<'_> {
    fn push(&mut self, instruction: Instruction, source: ValueId) {
        self.instructions.push(instruction);
        self.sources.push(source);
    }

    /// For an instruction that cannot fail.
    fn push_plain(&mut self, instruction: Instruction) {
        self.push(instruction, ValueId(0));
    }

    fn register(&self, value: ValueId) -> Register {
        self.registers[value.index()]
    }

    fn take_cost(&mut self) -> u16 {
        let cost = std::mem::take(&mut self.cost);
        u16::try_from(cost).unwrap_or_else(|_| {
            self.push_plain(Instruction::Charge { cost });
            0
        })
    }

    fn operand_list(&mut self, value: ValueId) -> OperandList {
        let start = self.operands.len() as u32;
        let operands = &self.function[value].operands;
        self.operands.push(operands.len() as u32);
        self.operands.extend(
            operands
                .iter()
                .map(|operand| self.registers[operand.index()]),
        );
        start
    }

    fn block(&mut self, id: BlockId, next: Option<BlockId>) {
        let block = &self.function[id];
        if let Ok(number) = self.loops.binary_search(&id) {
            self.push_plain(Instruction::LoopHead {
                number: number as u32,
            });
        }
        let mut values = block.instructions.iter().copied().peekable();
        let fused_test = self.fusable_test(id);
        while let Some(value) = values.next() {
            self.scratch_count = self
                .scratch_count
                .max(self.function[value].operands.len() as u32);
            let is_only_required = |next: &ValueId| {
                matches!(self.function[*next].op, Op::Require(_))
                    && self.function[*next].operands[0] == value
                    && self.use_counts[value.index()] == 1
            };
            match self.function[value].op {
                Op::Charge(cost) => self.cost += cost,
                Op::LoadGlobal(slot) if let Some(required) = values.next_if(is_only_required) => {
                    self.push(
                        Instruction::ReadGlobal {
                            to: self.register(required),
                            slot,
                        },
                        required,
                    );
                }
                _ if fused_test == Some(value) => {}
                _ => {
                    let instruction = self.instruction(value);
                    self.push(instruction, value);
                }
            }
        }
        self.exit(&block.exit, fused_test, next);
    }

    /// A branch's condition, if it is made just before the branch and for nothing else.
    fn fusable_test(&self, block: BlockId) -> Option<ValueId> {
        let Exit::Branch { condition, .. } = self.function[block].exit else {
            return None;
        };
        let mut backwards = self.function[block].instructions.iter().rev();
        let is_last = backwards.find(|&&value| !matches!(self.function[value].op, Op::Charge(_)))
            == Some(&condition);
        let is_test = matches!(
            self.function[condition].op,
            Op::Binary(_) | Op::Truth | Op::IsPresent | Op::HasArgument | Op::InRange
        );
        (is_last && is_test && self.use_counts[condition.index()] == 1).then_some(condition)
    }

    fn instruction(&mut self, value: ValueId) -> Instruction {
        use Instruction::*;
        let to = self.register(value);
        let operand = |position: usize| {
            self.function[value]
                .operands
                .get(position)
                .map_or(0, |&operand| self.register(operand))
        };
        let (first, second, third) = (operand(0), operand(1), operand(2));
        match self.function[value].op {
            Op::Binary(Operator::Add) => Add {
                to,
                left: first,
                right: second,
            },
            Op::Binary(Operator::Subtract) => Subtract {
                to,
                left: first,
                right: second,
            },
            Op::Binary(Operator::Multiply) => Multiply {
                to,
                left: first,
                right: second,
            },
            Op::Binary(Operator::Divide) => Divide {
                to,
                left: first,
                right: second,
            },
            Op::Advance => Advance {
                to,
                from: first,
                step: second,
            },
            Op::Successor => Successor { to, from: first },
            Op::Argument => Argument {
                to,
                position: first,
            },
            Op::Callee => Callee { to },
            Op::Environment => Environment {
                to,
                delegate: first,
            },
            Op::ParentFrame => ParentFrame { to, frame: first },
            Op::LoadFrame(variable) => LoadFrame {
                to,
                frame: first,
                index: variable.index,
            },
            Op::StoreFrame(variable) => StoreFrame {
                from: second,
                frame: first,
                index: variable.index,
            },
            Op::LoadGlobal(slot) => LoadGlobal { to, slot },
            Op::StoreGlobal(slot) => StoreGlobal { from: first, slot },
            Op::Require(_) => Require { to, from: first },
            Op::Coalesce => Coalesce { to, first, second },
            Op::GetIndex => GetIndex {
                to,
                object: first,
                index: second,
            },
            Op::SetIndex => SetIndex {
                from: third,
                object: first,
                index: second,
            },
            Op::GetSuffix(cache) => GetSuffix {
                to,
                object: first,
                cache,
            },
            Op::SetSuffix(cache) => SetSuffix {
                from: second,
                object: first,
                cache,
            },
            Op::GetKey(cache) => GetKey {
                to,
                object: first,
                cache,
            },
            Op::Builtin(builtin) if builtin.function_name() == intrinsic::FOR_ITEM => ForItem {
                to,
                operands: self.operand_list(value),
            },
            Op::Builtin(builtin) => Builtin {
                cost: self.take_cost(),
                to,
                slot: builtin.slot,
                operands: self.operand_list(value),
            },
            Op::CallMethod(cache) | Op::CallSuffix(cache) => CallSuffix {
                cost: self.take_cost(),
                to,
                cache,
                operands: self.operand_list(value),
            },
            Op::CallName(_) => Call {
                cost: self.take_cost(),
                callees: 2,
                to,
                operands: self.operand_list(value),
            },
            Op::CallValue | Op::CallKnown(_) => Call {
                cost: self.take_cost(),
                callees: 1,
                to,
                operands: self.operand_list(value),
            },
            Op::CheckDepth => CheckDepth,
            Op::Safepoint => Safepoint {
                cost: self.take_cost(),
            },
            _ => General,
        }
    }

    fn exit(&mut self, exit: &Exit, fused_test: Option<ValueId>, next: Option<BlockId>) {
        match *exit {
            Exit::Jump(target, ref arguments) => {
                let moves = self.function[target].parameters.iter().zip(arguments);
                self.move_in_parallel(
                    moves
                        .map(|(&to, &from)| (self.register(to), self.register(from)))
                        .collect(),
                );
                self.jump(target, next);
            }
            Exit::Branch {
                condition,
                then,
                otherwise,
            } => {
                let (when, taken, fallen) = if Some(then) == next {
                    (false, otherwise, then)
                } else {
                    (true, then, otherwise)
                };
                let instruction = self.test(condition, fused_test.is_some(), when, taken);
                self.push(instruction, condition);
                self.jump(fallen, next);
            }
            Exit::Return(value) => {
                let cost = self.take_cost();
                self.push_plain(Instruction::Return {
                    cost,
                    value: self.register(value),
                });
            }
            // Any register will do.
            Exit::Unreachable => {
                self.cost = 0;
                self.push_plain(Instruction::Return {
                    cost: 0,
                    value: self.scratch,
                });
            }
        }
    }

    fn jump(&mut self, block: BlockId, next: Option<BlockId>) {
        let cost = self.take_cost();
        let target = block.0;
        let first = self.function[block].instructions.first();
        let starts_with_safepoint =
            first.is_some_and(|&first| self.function[first].op == Op::Safepoint);
        if starts_with_safepoint && self.loops.binary_search(&block).is_err() {
            self.push_plain(Instruction::Repeat { cost, target });
        } else if Some(block) != next || cost > 0 {
            self.push_plain(Instruction::Jump { cost, target });
        }
    }

    fn test(
        &mut self,
        condition: ValueId,
        is_fused: bool,
        when: bool,
        taken: BlockId,
    ) -> Instruction {
        use Instruction::*;
        let cost = self.take_cost();
        let target = taken.0;
        if !is_fused {
            return JumpIf {
                cost,
                when,
                value: self.register(condition),
                target,
            };
        }
        let operands = &self.function[condition].operands;
        let (left, right) = (
            self.register(operands[0]),
            self.register(operands[operands.len() - 1]),
        );
        match self.function[condition].op {
            Op::Binary(Operator::Less) => JumpIfLess {
                cost,
                when,
                left,
                right,
                target,
            },
            Op::Binary(Operator::Greater) => JumpIfLess {
                cost,
                when,
                left: right,
                right: left,
                target,
            },
            Op::Binary(Operator::LessOrEqual) => JumpIfAtMost {
                cost,
                when,
                left,
                right,
                target,
            },
            Op::Binary(Operator::GreaterOrEqual) => JumpIfAtMost {
                cost,
                when,
                left: right,
                right: left,
                target,
            },
            Op::Binary(Operator::NotEqual) => JumpIfEqual {
                cost,
                when: !when,
                left,
                right,
                target,
            },
            Op::Binary(_) => JumpIfEqual {
                cost,
                when,
                left,
                right,
                target,
            },
            Op::IsPresent => JumpIfPresent {
                cost,
                when,
                value: left,
                target,
            },
            Op::HasArgument => JumpIfArgument {
                cost,
                when,
                position: left,
                target,
            },
            Op::InRange => JumpIfInRange {
                cost,
                when,
                operands: self.operand_list(condition),
                target,
            },
            _ => JumpIf {
                cost,
                when,
                value: left,
                target,
            },
        }
    }

    /// Each move is to its first register from its second, as if all happened at once.
    fn move_in_parallel(&mut self, mut moves: Vec<(Register, Register)>) {
        moves.retain(|(to, from)| to != from);
        while let Some(&(blocked, _)) = moves.first() {
            match moves
                .iter()
                .position(|(to, _)| moves.iter().all(|(_, from)| from != to))
            {
                Some(free) => {
                    let (to, from) = moves.swap_remove(free);
                    self.push_plain(Instruction::Move { to, from });
                }
                None => {
                    self.push_plain(Instruction::Move {
                        to: self.scratch,
                        from: blocked,
                    });
                    for (_, from) in moves.iter_mut().filter(|(_, from)| *from == blocked) {
                        *from = self.scratch;
                    }
                }
            }
        }
    }
}
