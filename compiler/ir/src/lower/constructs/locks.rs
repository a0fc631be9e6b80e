//! LOCK and UNLOCK.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Expr, Name, Statement};
use kerbo_runtime::vm::machine::Control;
use kerbo_runtime::vm::value::Value;
use kerbo_sema::names::Lookup;
use kerbo_sema::operations::locks_set_up_again;

use super::Lowering;
use super::routines::EntrySafepoint;
use crate::ir::intrinsic;
use crate::lower::cost::*;
use crate::lower::earlier::{Fact, Question};
use crate::lower::variables::Places;

impl<'a> Lowering<'a> {
    /// Each lock's name costs the file that first locks it.
    pub(super) fn set_up_locks(&mut self) {
        for (name, &is_global) in &self.resolution.locks {
            let is_set_up = if is_global {
                self.ask_earlier(name, Question::Lock)
            } else {
                Fact::Holds(false)
            };
            let cost = if Control::named(name).is_some() {
                CONTROL_SET_UP
            } else {
                NOP
            };
            self.depending_on(is_set_up, |lowering, is_set_up| {
                lowering
                    .builder
                    .charge(if is_set_up { NOTHING } else { cost });
            });
        }
        for name in locks_set_up_again(self.resolution) {
            let is_control = Control::named(name).is_some();
            self.builder.charge(if is_control {
                PUSH + EXISTS + BRANCH
            } else {
                NOP
            });
        }
    }

    pub(super) fn lock(&mut self, span: Span, name: &Name, value: &'a Expr) {
        let title = format!("lock {}", name.text);
        let slot = self.routine(title, span, EntrySafepoint::Never, |lowering| {
            lowering.builder.charge(PUSH_SCOPE + ARG_BOTTOM);
            lowering.refuse_surplus_arguments(span);
            lowering.consume(value, RETURN)
        });
        let delegate = self.close_over(slot);
        self.variables().declare_callable(name, delegate);
        self.finish_locking(&name.text, span, intrinsic::LOCK_CONTROL);
    }

    /// UNLOCK, which does nothing unless the name is known as a lock.
    pub(super) fn unlock(&mut self, name: &Name) {
        self.release(&name.text, self.resolution.lookup(name), name.span);
    }

    pub(super) fn unlock_all(&mut self, statement: &Statement) {
        let own_locks = &self.resolution.locks;
        let mut names = self.load_order.locks();
        names.retain(|name| !own_locks.contains_key(name.as_str()));
        names.extend(own_locks.keys().map(|&name| name.to_owned()));
        for name in names {
            let lookup = self.resolution.look_up_at(statement, &name);
            match self.is_known(&name, &lookup, Question::Lock) {
                // A local lock that is out of sight still costs its opcodes.
                Fact::Holds(false) => self.builder.charge(LOCK),
                _ => self.release(&name, &lookup, statement.span),
            }
        }
    }

    fn release(&mut self, name: &str, lookup: &Lookup, span: Span) {
        let is_lock = self.is_known(name, lookup, Question::Lock);
        self.depending_on(is_lock, |lowering, is_lock| {
            if is_lock {
                let places = Places::of(&lookup.callable, &mut lowering.locals);
                lowering.variables().release(name, &places);
                lowering.finish_locking(name, span, intrinsic::UNLOCK_CONTROL);
            }
        });
    }

    /// Charges a LOCK or UNLOCK, and for a control starts or stops its trigger.
    fn finish_locking(&mut self, name: &str, span: Span, control_function: &str) {
        let Some(control) = Control::named(name) else {
            return self.builder.charge(LOCK);
        };
        self.builder.charge(CONTROL_LOCK);
        let control = self
            .builder
            .constant(Value::number(f64::from(control as u8)));
        self.builder
            .call_builtin(span, control_function, &[control]);
    }
}
