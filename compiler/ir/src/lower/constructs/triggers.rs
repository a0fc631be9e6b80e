//! WHEN, ON and PRESERVE. A trigger is a function that returns whether it stays armed.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Expr, Statement, StatementKind};
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::program::Slot;
use kerbo_runtime::vm::value::Value;

use super::Lowering;
use super::routines::EntrySafepoint;
use crate::ir::{BlockId, Exit, Op, intrinsic};
use crate::lower::cost::*;

impl<'a> Lowering<'a> {
    pub(super) fn when(&mut self, statement: &Statement, condition: &'a Expr, body: &'a Statement) {
        self.builder.charge(PUSH + ADD_TRIGGER);
        self.trigger("a WHEN trigger", statement, body, |lowering, not_fired| {
            lowering.branch_unless(condition, TRIGGER_DECISION, true, not_fired);
        });
    }

    /// The value seen at arming is kept per statement, and later ones per instance
    /// (`triggers/on_instances_share_first_value.ks`).
    pub(super) fn on(&mut self, statement: &Statement, watched: &'a Expr, body: &'a Statement) {
        let first_seen = self.builder.program.slot(Slot::Hidden);
        let last_seen = self.locals.hidden_capture();
        let value = self.consume(watched, STORE + PUSH + ADD_TRIGGER);
        self.builder.emit(Op::StoreGlobal(first_seen), &[value]);
        self.trigger("an ON trigger", statement, body, |lowering, not_fired| {
            let last = lowering.builder.load(last_seen);
            let first = lowering.builder.emit(Op::LoadGlobal(first_seen), &[]);
            let old = lowering.builder.emit(Op::Coalesce, &[last, first]);
            let new = lowering.consume(watched, ON_COMPARISON + TRIGGER_DECISION);
            let builder = &mut lowering.builder;
            builder.store(last_seen, new);
            let is_same = builder.emit_at(watched.span, Op::Binary(Operator::Equal), &[old, new]);
            let changed = builder.branch(is_same);
            builder.jump(not_fired, changed);
        });
    }

    /// Arms a function that runs `body` unless `check` jumps to the block that it is given.
    fn trigger(
        &mut self,
        title: &str,
        statement: &Statement,
        body: &'a Statement,
        check: impl FnOnce(&mut Self, BlockId),
    ) {
        let head = Span {
            end: body.span.start,
            ..statement.span
        };
        let slot = self.routine(title.to_owned(), head, EntrySafepoint::Never, |lowering| {
            let not_fired = lowering.builder.new_block();
            let stays_armed = lowering.builder.constant(Value::TRUE);
            lowering
                .builder
                .set_exit(not_fired, Exit::Return(stays_armed));
            check(lowering, not_fired);

            let preserved = lowering.locals.temporary();
            lowering.routine.preserved = Some(preserved);
            lowering.builder.store_constant(preserved, Value::FALSE);
            let (statements, entry_cost, exit_cost) = match &body.kind {
                StatementKind::Block(block) => {
                    (&block.statements[..], PUSH_SCOPE + ARG_BOTTOM, POP_SCOPE)
                }
                _ => (std::slice::from_ref(body), NOTHING, NOTHING),
            };
            lowering.builder.charge(entry_cost);
            let scope = lowering.resolution.scope_of_statement(statement);
            lowering.in_scope(scope, |lowering| lowering.statements(statements));
            lowering.builder.charge(exit_cost + PUSH + RETURN);
            lowering.builder.load(preserved)
        });
        let check = self.close_over(slot);
        self.builder.call_builtin(head, intrinsic::ARM, &[check]);
    }

    /// In a function within a trigger, PRESERVE does nothing.
    pub(super) fn preserve(&mut self) {
        self.builder.charge(PUSH + STORE);
        if let Some(preserved) = self.routine.preserved {
            self.builder.store_constant(preserved, Value::TRUE);
        }
    }
}
