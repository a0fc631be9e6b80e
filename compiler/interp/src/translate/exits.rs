//! The ends of blocks: jumps with their moves, branches with their tests, and returns.

use kerbo_ir::ir::{BlockId, Exit, Op, ValueId};
use kerbo_runtime::vm::ops::Operator;

use super::Translator;
use super::registers::argument_position;
use crate::bytecode::Instruction::{self, *};
use crate::bytecode::{Branch, DELEGATE, Edge, Register, Unary};

impl Translator<'_> {
    /// `next` is the block that is placed after this one.
    pub(super) fn exit(&mut self, exit: &Exit, fused_test: Option<ValueId>, next: Option<BlockId>) {
        match *exit {
            Exit::Jump(target, ref arguments) => {
                let pairs = self.function[target].parameters.iter().zip(arguments);
                let moves = pairs.map(|(&to, &from)| Unary {
                    to: self.register(to),
                    from: self.register(from),
                });
                self.move_in_parallel(moves.collect());
                self.jump(target, next);
            }
            Exit::Branch {
                condition,
                then,
                otherwise,
            } => {
                let cost = self.take_cost();
                let branch = Branch {
                    then: self.edge(cost, then),
                    otherwise: self.edge(cost, otherwise),
                };
                let instruction = match fused_test {
                    Some(test) => self.select_test(test, branch),
                    None => If(self.register(condition), branch),
                };
                self.push(instruction, condition);
            }
            Exit::Return(value) => self.leave(self.register(value)),
            // Any register will do.
            Exit::Unreachable => self.leave(DELEGATE),
        }
    }

    fn leave(&mut self, value: Register) {
        let cost = self.take_cost();
        self.push_plain(Return { cost, value });
    }

    fn jump(&mut self, block: BlockId, next: Option<BlockId>) {
        let edge = Edge {
            cost: self.take_cost(),
            target: block.0 as i32,
        };
        let first = self.function[block].instructions.first();
        if first.is_some_and(|&first| self.function[first].op == Op::Safepoint) {
            let work = self.hot_loop(block).map_or(0, |(_, work)| work);
            self.push_plain(Repeat { edge, work });
        } else if Some(block) != next || edge.cost > 0 {
            self.push_plain(Jump(edge));
        }
    }

    fn edge(&self, mut cost: u32, block: BlockId) -> Edge {
        if self.is_prepaid(block) {
            for &value in &self.function[block].instructions {
                if let Op::Charge(charge) = self.function[value].op {
                    cost += charge;
                }
            }
        }
        Edge {
            cost,
            target: block.0 as i32,
        }
    }

    /// Whether the branch to a block counts its opcodes, which often saves it a jump.
    pub(super) fn is_prepaid(&self, id: BlockId) -> bool {
        let block = &self.function[id];
        let &[from] = self.graph.predecessors(id) else {
            return false;
        };
        matches!(self.function[from].exit, Exit::Branch { .. })
            && matches!(block.exit, Exit::Jump(..))
            && !block
                .instructions
                .iter()
                .any(|&value| self.function[value].op.runs_script())
    }

    /// A branch's condition, if it is made just before the branch and for nothing else.
    pub(super) fn fusable_test(&self, block: BlockId) -> Option<ValueId> {
        let Exit::Branch { condition, .. } = self.function[block].exit else {
            return None;
        };
        let mut backwards = self.function[block].instructions.iter().rev();
        let last = backwards.find(|&&value| !matches!(self.function[value].op, Op::Charge(_)));
        let is_test = match self.function[condition].op {
            Op::Binary(operator) => operator.is_comparison(),
            Op::HasArgument => argument_position(self.function, condition).is_some(),
            Op::Truth | Op::IsPresent | Op::InRange => true,
            _ => false,
        };
        let is_fusable =
            last == Some(&condition) && is_test && self.use_counts[condition.index()] == 1;
        is_fusable.then_some(condition)
    }

    fn select_test(&self, test: ValueId, branch: Branch) -> Instruction {
        let [left, right, third] = self.operand_registers(test);
        let inverted = Branch {
            then: branch.otherwise,
            otherwise: branch.then,
        };
        match self.function[test].op {
            Op::Binary(Operator::Less) => IfLess([left, right], branch),
            Op::Binary(Operator::Greater) => IfLess([right, left], branch),
            Op::Binary(Operator::LessOrEqual) => IfAtMost([left, right], branch),
            Op::Binary(Operator::GreaterOrEqual) => IfAtMost([right, left], branch),
            Op::Binary(Operator::NotEqual) => IfEqual([left, right], inverted),
            Op::Binary(_) => IfEqual([left, right], branch),
            Op::IsPresent => IfPresent(left, branch),
            Op::HasArgument if let Some(position) = argument_position(self.function, test) => {
                IfArgument(position, branch)
            }
            Op::InRange => IfInRange([left, right, third], branch),
            _ => If(left, branch),
        }
    }

    /// Makes the moves as if all happened at once.
    fn move_in_parallel(&mut self, mut moves: Vec<Unary>) {
        moves.retain(|step| step.to != step.from);
        while let Some(&Unary { to: blocked, .. }) = moves.first() {
            let is_free = |step: &Unary| moves.iter().all(|other| other.from != step.to);
            if let Some(free) = moves.iter().position(is_free) {
                self.push_plain(Move(moves.swap_remove(free)));
                continue;
            }
            let scratch = self.assignment.count;
            self.push_plain(Move(Unary {
                to: scratch,
                from: blocked,
            }));
            for step in moves.iter_mut().filter(|step| step.from == blocked) {
                step.from = scratch;
            }
        }
    }
}
