//! Conditions, and the expressions that branch: AND, OR and CHOOSE.

use kerbo_grammar::ast::{Expr, ExprKind, PrefixOperator};
use kerbo_runtime::vm::value::Value;

use super::Lowering;
use super::operands::Operand;
use crate::ir::{BlockId, Op, ValueId};
use crate::lower::cost::*;

impl<'a> Lowering<'a> {
    /// An expression as a Boolean, consumed by `cost` opcodes.
    pub(super) fn truth(&mut self, expr: &'a Expr, cost: u32) -> ValueId {
        let value = self.consume(expr, cost);
        self.builder.emit_at(expr.span, Op::Truth, &[value])
    }

    /// Goes on where `condition` is `wanted`, and jumps to `other` where it is not. Testing it
    /// costs `cost`.
    pub(super) fn branch_unless(
        &mut self,
        condition: &'a Expr,
        cost: u32,
        wanted: bool,
        other: BlockId,
    ) {
        match &condition.kind {
            ExprKind::Parenthesised(inner) => self.branch_unless(inner, cost, wanted, other),
            ExprKind::Prefix {
                operator: PrefixOperator::Not,
                operand,
            } => self.branch_unless(operand, cost + NOT, !wanted, other),
            ExprKind::And(operands) => self.branch_on_chain(operands, false, cost, wanted, other),
            ExprKind::Or(operands) => self.branch_on_chain(operands, true, cost, wanted, other),
            _ => {
                let truth = self.truth(condition, cost);
                let as_wanted = if wanted {
                    truth
                } else {
                    self.builder.emit(Op::Not, &[truth])
                };
                let otherwise = self.builder.branch(as_wanted);
                let onward = std::mem::replace(&mut self.builder.current.block, otherwise);
                self.builder.jump(other, onward);
            }
        }
    }

    /// A chain stops at the first operand that is `decisive`, which is then its value.
    fn branch_on_chain(
        &mut self,
        operands: &'a [Expr],
        decisive: bool,
        cost: u32,
        wanted: bool,
        other: BlockId,
    ) {
        let Some((last, earlier)) = operands.split_last() else {
            return;
        };
        let cut_short = self.builder.new_block();
        let onward = self.builder.new_block();
        for operand in earlier {
            self.branch_unless(operand, BRANCH, !decisive, cut_short);
        }
        self.branch_unless(last, JUMP + cost, wanted, other);
        self.builder.jump(onward, cut_short);
        self.builder.charge(PUSH + cost);
        self.builder
            .jump(if decisive == wanted { onward } else { other }, onward);
    }

    /// AND or OR as a value: a Boolean if it is cut short, else the last operand as it is.
    pub(super) fn logic(
        &mut self,
        operands: &'a [Expr],
        decisive: bool,
        is_last: bool,
    ) -> Operand<'a> {
        let mut merge = self.begin_merge(is_last);
        let cut_short = self.builder.new_block();
        let end = self.builder.new_block();
        if let Some((last, earlier)) = operands.split_last() {
            for operand in earlier {
                self.branch_unless(operand, BRANCH, !decisive, cut_short);
            }
            let last = self.operand(last, is_last);
            self.builder.charge(JUMP);
            self.contribute(&mut merge, last);
        }
        self.builder.jump(end, cut_short);
        self.builder.charge(PUSH);
        let decisive = self.builder.constant(Value::boolean(decisive));
        self.contribute(&mut merge, Operand::Ready(decisive));
        self.builder.jump(end, end);
        Operand::Merged(merge)
    }

    pub(super) fn choose(
        &mut self,
        condition: &'a Expr,
        [first, second]: [&'a Expr; 2],
        is_last: bool,
    ) -> Operand<'a> {
        let mut merge = self.begin_merge(is_last);
        let otherwise = self.builder.new_block();
        let end = self.builder.new_block();
        self.branch_unless(condition, BRANCH, true, otherwise);
        let first = self.operand(first, is_last);
        self.builder.charge(JUMP);
        self.contribute(&mut merge, first);
        self.builder.jump(end, otherwise);
        let second = self.operand(second, is_last);
        self.contribute(&mut merge, second);
        self.builder.jump(end, end);
        Operand::Merged(merge)
    }
}
