//! The ends of blocks. Opcodes that are not yet counted pass on to the next block wherever they can.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, BlockArg, InstBuilder};
use kerbo_ir::analysis::Kinds;
use kerbo_ir::ir::{BlockId, Exit, Op, ValueId};
use kerbo_runtime::vm::value::Tag;

use super::calls::NOT_REACHED;
use super::emitter::Emitter;

impl Emitter<'_, '_> {
    pub fn exit(&mut self, exit: &Exit) {
        match *exit {
            Exit::Jump(target, ref arguments) => {
                let first = self.function[target].instructions.first();
                self.is_clock_behind &=
                    first.is_none_or(|&first| self.function[first].op != Op::Safepoint);
                self.update_clock();
                self.leave_uncounted(self.plan.uncounted_at[target.index()]);
                let passed = self.function[target].parameters.iter().zip(arguments);
                let passed: Vec<BlockArg> = passed
                    .map(|(parameter, &argument)| {
                        self.in_form(argument, self.plan.forms[parameter.index()])
                            .into()
                    })
                    .collect();
                self.builder
                    .ins()
                    .jump(self.blocks[target.index()], &passed);
            }
            // Cranelift places a branch's second target next, and that should be the loop's body.
            Exit::Branch {
                condition,
                then,
                otherwise,
            } if self.function[condition].op == Op::InRange => {
                let ([body, after], is_finished) = (
                    self.branch_targets(then, otherwise),
                    self.is_out_of_range(condition),
                );
                self.builder.ins().brif(is_finished, after, &[], body, &[]);
            }
            Exit::Branch {
                condition,
                then,
                otherwise,
            } => {
                let [then, otherwise] = self.branch_targets(then, otherwise);
                let holds = self.condition(condition, otherwise);
                self.branch(holds, [then, otherwise]);
            }
            Exit::Return(value) => {
                self.update_clock();
                let returned = [self.bits(value), self.count()];
                self.builder.ins().return_(&returned);
            }
            Exit::Unreachable => {
                self.builder.ins().trap(NOT_REACHED);
            }
        }
    }

    /// Cold code leaves through cold blocks. Cranelift would otherwise put the moves on its edges among the hot code.
    fn branch(&mut self, holds: clif::Value, targets: [clif::Block; 2]) {
        let [then, otherwise] = if self.is_cold {
            targets.map(|_| self.builder.create_block())
        } else {
            targets
        };
        self.builder.ins().brif(holds, then, &[], otherwise, &[]);
        for (stop, target) in [then, otherwise]
            .into_iter()
            .zip(targets)
            .filter(|(stop, target)| stop != target)
        {
            self.continue_in(stop);
            self.builder.ins().jump(target, &[]);
        }
    }

    pub fn branch_targets(&mut self, then: BlockId, otherwise: BlockId) -> [clif::Block; 2] {
        self.leave_uncounted(self.plan.uncounted_at[then.index()]);
        [then, otherwise].map(|target| {
            self.is_clock_behind_at[target.index()] |= self.is_clock_behind;
            self.blocks[target.index()]
        })
    }

    /// May leave for `otherwise` on the way.
    fn condition(&mut self, condition: ValueId, otherwise: clif::Block) -> clif::Value {
        let Op::IsFunction(expected) = self.function[condition].op else {
            return self.flag(condition);
        };
        let tested = self.operand(condition, 0);
        let bits = self.bits(tested);
        if self.plan.proven[tested.index()] != Kinds::DELEGATE {
            let is_delegate = self.has_tag(bits, Tag::Delegate);
            self.unless_jump(is_delegate, otherwise);
        }
        let function = self.function_of(bits);
        self.compare_word(function, IntCC::Equal, expected.0.into())
    }
}
