//! Loops. Each has a safepoint at its head.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Block, Expr, ExprKind, Name, Statement, StatementKind};
use kerbo_runtime::vm::value::Value;

use super::earlier::Fact;
use super::scopes::Key;
use super::{LocalId, Lowering, Question};
use crate::ir::{BlockId, Exit, Op, Operands, ValueId, intrinsic};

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
        let (header, exit) = (self.builder.new_block(), self.builder.new_block());
        self.builder.jump(header, header);
        self.emit_at(span, Op::Safepoint, &[]);
        let outer = self.builder.loop_exit.replace(exit);
        pass(self, exit);
        self.builder.loop_exit = outer;
        self.builder.charge(1);
        self.builder.jump(header, exit);
    }

    pub(super) fn until(&mut self, condition: &'a Expr, body: impl FnOnce(&mut Self)) {
        self.repeat(condition.span, |lowering, exit| {
            lowering.expect(condition, 2, false, exit);
            body(lowering);
        });
    }

    /// The step runs in the scope of the first block (`control/from_step_scope.ks`).
    pub(super) fn stepped_loop(
        &mut self,
        init: &'a Block,
        condition: &'a Expr,
        step: &'a Block,
        body: &'a Statement,
    ) {
        self.builder.charge(1);
        self.enter_scope(init.statements.iter().chain([body]).chain(&step.statements));
        self.statements(&init.statements);
        self.until(condition, |lowering| {
            lowering.body(body);
            step.statements
                .iter()
                .for_each(|statement| lowering.body(statement));
        });
        self.scopes.exit();
        self.builder.charge(1);
    }

    /// One variable serves all passes (`closures/for_variable_is_shared.ks`).
    pub(super) fn for_loop(
        &mut self,
        variable: &'a Name,
        collection: &'a Expr,
        body: &'a Statement,
    ) {
        let position = self.scopes.temporary();
        let sequence = self.sequence(collection, position);
        self.enter_scope(Some(body).filter(|body| !matches!(body.kind, StatementKind::Block(_))));
        self.scopes.provide(Key::Variable(&variable.text), None);
        self.repeat(collection.span, |lowering, exit| {
            lowering.builder.charge(3);
            let item = lowering.next_item(collection.span, &sequence, position, exit);
            lowering.builder.charge(3);
            lowering.declare(variable, item);
            lowering.body(body);
        });
        self.scopes.exit();
        self.builder.charge(2);
    }

    fn sequence(&mut self, collection: &'a Expr, position: LocalId) -> Sequence {
        if let ExprKind::Call { callee, arguments } = &collection.kind
            && let ExprKind::Name(name) = &callee.kind
            && name.text == "range"
            && (1..=3).contains(&arguments.len())
            && self.is_known("range", Question::Callable) == Fact::Holds(false)
        {
            self.builder.charge(1);
            let mut bounds = self.consume_all(None, arguments.iter(), 1 + 3);
            if bounds.len() == 1 {
                bounds.insert(0, self.builder.constant(Value::ZERO));
            }
            if bounds.len() == 2 {
                bounds.push(self.builder.constant(Value::number(1.0)));
            }
            let step = self.call_builtin(name.span, intrinsic::RANGE_STEP, &bounds);
            self.builder.store(position, bounds[0]);
            return Sequence::Numbers {
                stop: bounds[1],
                step,
            };
        }
        let items = self.consume(collection, 3);
        let source = self.call_builtin(collection.span, intrinsic::FOR_SOURCE, &[items]);
        self.builder.store_constant(position, Value::counter(0));
        Sequence::Items {
            source,
            version: self.call_builtin(collection.span, intrinsic::FOR_VERSION, &[source]),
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
                let item =
                    self.call_builtin(span, intrinsic::FOR_ITEM, &[source, current, version]);
                (item, self.builder.emit(Op::IsPresent, &[item]))
            }
        };
        let finished = self.builder.branch(goes_on);
        self.builder.function[finished].exit = Exit::Jump(exit, Operands::new());
        let next = match *sequence {
            Sequence::Numbers { step, .. } => self.builder.emit(Op::Advance, &[current, step]),
            Sequence::Items { .. } => self.builder.emit(Op::Successor, &[current]),
        };
        self.builder.store(position, next);
        item
    }

    pub(super) fn break_statement(&mut self, span: Span) {
        self.builder.charge(2);
        match self.builder.loop_exit {
            Some(exit) => self.builder.leave(Exit::Jump(exit, Operands::new())),
            None => self.fail(
                span,
                "BREAK cannot leave a loop that is outside its function",
                "return a value that tells the loop to stop",
            ),
        }
    }

    /// Sleeps before every test, the first included.
    pub(super) fn wait_until(&mut self, span: Span, condition: &'a Expr) {
        let (header, again) = (self.builder.new_block(), self.builder.new_block());
        self.builder.function[again].exit = Exit::Jump(header, Operands::new());
        self.builder.jump(header, header);
        self.builder.charge(2);
        let no_time = self.builder.constant(Value::ZERO);
        self.call_builtin(span, intrinsic::WAIT, &[no_time]);
        self.expect(condition, 1, true, again);
    }
}
