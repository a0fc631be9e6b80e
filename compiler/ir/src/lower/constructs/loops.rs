//! Loops. Each has a safepoint at its head.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Block, Expr, ExprKind, Name, Statement};
use kerbo_runtime::vm::machine::Probe;
use kerbo_runtime::vm::value::Value;

use super::Lowering;
use crate::ir::{BlockId, Exit, Op, Operands, ValueId, intrinsic};
use crate::lower::LocalId;
use crate::lower::cost::*;
use crate::lower::earlier::Fact;

/// What a FOR loop goes through.
enum Sequence {
    /// A call of RANGE, for which no range is made.
    Numbers {
        stop: ValueId,
        step: ValueId,
    },
    Items {
        source: ValueId,
        version: ValueId,
    },
}

impl<'a> Lowering<'a> {
    /// `pass` is given the block that follows the loop.
    fn repeat(&mut self, span: Span, pass: impl FnOnce(&mut Self, BlockId)) {
        let header = self.builder.new_block();
        let exit = self.builder.new_block();
        self.builder.jump(header, header);
        self.builder.emit_at(span, Op::Safepoint, &[]);
        let outer = self.routine.loop_exit.replace(exit);
        pass(self, exit);
        self.routine.loop_exit = outer;
        self.probe(Probe::Statement, span);
        self.builder.charge(JUMP);
        self.builder.jump(header, exit);
    }

    pub(super) fn until(&mut self, condition: &'a Expr, body: impl FnOnce(&mut Self)) {
        self.repeat(condition.span, |lowering, exit| {
            lowering.branch_unless(condition, NOT + BRANCH, false, exit);
            body(lowering);
        });
    }

    /// The step runs in the scope of the first block (`control/from_step_scope.ks`).
    pub(super) fn stepped_loop(
        &mut self,
        statement: &Statement,
        init: &'a Block,
        condition: &'a Expr,
        step: &'a Block,
        body: &'a Statement,
    ) {
        self.builder.charge(PUSH_SCOPE);
        self.in_scope(self.resolution.scope_of_statement(statement), |lowering| {
            lowering.statements(&init.statements);
            lowering.until(condition, |lowering| {
                lowering.statement(body);
                lowering.statements(&step.statements);
            });
        });
        self.builder.charge(POP_SCOPE);
    }

    /// One variable serves all passes (`closures/for_variable_is_shared.ks`).
    pub(super) fn for_loop(
        &mut self,
        statement: &Statement,
        variable: &'a Name,
        collection: &'a Expr,
        body: &'a Statement,
    ) {
        let position = self.locals.temporary();
        let sequence = self.sequence(collection, position);
        self.in_scope(self.resolution.scope_of_statement(statement), |lowering| {
            lowering.repeat(collection.span, |lowering, exit| {
                // kOS tests the iterator's `:next`, and then stores its `:value`.
                lowering.builder.charge(PUSH + GET + BRANCH);
                let item = lowering.next_item(collection.span, &sequence, position, exit);
                lowering.builder.charge(PUSH + GET + STORE);
                lowering.variables().declare(variable, item);
                lowering.statement(body);
            });
        });
        self.builder.charge(NOP + POP_SCOPE);
    }

    fn sequence(&mut self, collection: &'a Expr, position: LocalId) -> Sequence {
        if let ExprKind::Call { callee, arguments } = &collection.kind
            && let ExprKind::Name(name) = &callee.kind
            && name.text == "range"
            && (1..=3).contains(&arguments.len())
            && self.is_callable(name) == Fact::Holds(false)
        {
            self.builder.charge(PUSH_MARKER);
            let mut bounds = self.consume_all(None, arguments.iter(), CALL + FOR_ENTRY);
            if bounds.len() == 1 {
                bounds.insert(0, self.builder.constant(Value::ZERO));
            }
            if bounds.len() == 2 {
                bounds.push(self.builder.constant(Value::number(1.0)));
            }
            let step = self
                .builder
                .call_builtin(name.span, intrinsic::RANGE_STEP, &bounds);
            self.builder.store(position, bounds[0]);
            return Sequence::Numbers {
                stop: bounds[1],
                step,
            };
        }
        let items = self.consume(collection, FOR_ENTRY);
        let source = self
            .builder
            .call_builtin(collection.span, intrinsic::FOR_SOURCE, &[items]);
        self.builder.store_constant(position, Value::counter(0));
        Sequence::Items {
            source,
            version: self
                .builder
                .call_builtin(collection.span, intrinsic::FOR_VERSION, &[source]),
        }
    }

    /// Moves on, or jumps to `exit`.
    fn next_item(
        &mut self,
        span: Span,
        sequence: &Sequence,
        position: LocalId,
        exit: BlockId,
    ) -> ValueId {
        let current = self.builder.load(position);
        let (item, goes_on) = match *sequence {
            Sequence::Numbers { stop, step } => (
                current,
                self.builder.emit(Op::InRange, &[current, stop, step]),
            ),
            Sequence::Items { source, version } => {
                let item = self.builder.call_builtin(
                    span,
                    intrinsic::FOR_ITEM,
                    &[source, current, version],
                );
                (item, self.builder.emit(Op::IsPresent, &[item]))
            }
        };
        let finished = self.builder.branch(goes_on);
        self.builder
            .set_exit(finished, Exit::Jump(exit, Operands::new()));
        let next = match *sequence {
            Sequence::Numbers { step, .. } => self.builder.emit(Op::Advance, &[current, step]),
            Sequence::Items { .. } => self.builder.emit(Op::Successor, &[current]),
        };
        self.builder.store(position, next);
        item
    }

    pub(super) fn break_statement(&mut self, span: Span) {
        self.builder.charge(POP_SCOPE + JUMP);
        match self.routine.loop_exit {
            Some(exit) => self.builder.leave(Exit::Jump(exit, Operands::new())),
            None => self.builder.fail(
                span,
                "BREAK cannot leave a loop that is outside its function",
                "return a value that tells the loop to stop",
            ),
        }
    }

    /// Sleeps before every test, the first included.
    pub(super) fn wait_until(&mut self, span: Span, condition: &'a Expr) {
        let header = self.builder.new_block();
        let again = self.builder.new_block();
        self.builder
            .set_exit(again, Exit::Jump(header, Operands::new()));
        self.builder.jump(header, header);
        self.probe(Probe::Retest, span);
        self.builder.charge(PUSH + WAIT);
        let no_time = self.builder.constant(Value::ZERO);
        self.builder.call_builtin(span, intrinsic::WAIT, &[no_time]);
        self.branch_unless(condition, BRANCH, true, again);
    }
}
