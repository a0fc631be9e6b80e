//! Reading, writing and removing variables, functions and locks by name.

use kerbo_grammar::Span;
use kerbo_grammar::ast::Name;
use kerbo_runtime::vm::machine::Control;
use kerbo_runtime::vm::program::{Slot, SlotId};
use kerbo_runtime::vm::tables::{self, api};
use kerbo_runtime::vm::value::Value;

use super::earlier::Fact;
use super::scopes::{Candidates, Key};
use super::{LocalId, Lowering, Question};
use crate::ir::{Op, ValueId, intrinsic};

impl<'a> Lowering<'a> {
    pub(super) fn global(&mut self, key: Key<'_>) -> SlotId {
        self.program.slot(match key {
            Key::Variable(name) => Slot::Variable(name.to_owned()),
            Key::Callable(name) => Slot::Callable(name.to_owned()),
        })
    }

    /// Whether `name` is known here as a function or lock, or as the one of them that `question` asks for.
    pub(super) fn is_known(&mut self, name: &str, question: Question) -> Fact {
        let in_file = self
            .scopes
            .callable_kind(name)
            .or_else(|| self.names.globals.get(name).map(|&(kind, _)| kind));
        match in_file {
            Some(kind) => Fact::Holds(question.is_met_by(kind)),
            None => self.ask_earlier(name, question),
        }
    }

    /// The first of `locals` that is present, else `last`.
    fn first_present(&mut self, locals: &[LocalId], last: Option<ValueId>) -> ValueId {
        let found = locals.iter().rev().fold(last, |outer, &local| {
            let value = self.builder.load(local);
            Some(outer.map_or(value, |outer| {
                self.builder.emit(Op::Coalesce, &[value, outer])
            }))
        });
        found.unwrap_or_else(|| self.builder.constant(Value::ABSENT))
    }

    /// The innermost local of a name, which may be absent.
    pub(super) fn look_up_local(&mut self, key: Key<'_>) -> ValueId {
        let candidates = self.scopes.resolve(key);
        self.first_present(&candidates.locals, None)
    }

    /// The innermost local or global of a name, which may be absent.
    pub(super) fn look_up(&mut self, key: Key<'_>) -> ValueId {
        let Candidates {
            locals,
            may_be_global,
        } = self.scopes.resolve(key);
        let global = may_be_global
            .then(|| self.global(key))
            .map(|slot| self.builder.emit(Op::LoadGlobal(slot), &[]));
        self.first_present(&locals, global)
    }

    pub(super) fn read_variable(&mut self, name: &Name) -> ValueId {
        let key = Key::Variable(&name.text);
        let Candidates {
            locals,
            may_be_global,
        } = self.scopes.resolve(key);
        if !may_be_global {
            return self.first_present(&locals, None);
        }
        let is_builtin = api::variable(&name.text).is_some();
        if is_builtin && locals.is_empty() {
            return self.use_builtin_variable(name.span, &name.text, &[]);
        }
        if is_builtin {
            let local = self.first_present(&locals, None);
            return self.or_else(local, |lowering| {
                lowering.use_builtin_variable(name.span, &name.text, &[])
            });
        }
        // The specification lets a built-in function drop its parentheses; kOS does not.
        if tables::function(&name.text).is_some_and(|function| function.accepts(0)) {
            let variable = self.look_up(key);
            return self.or_else(variable, |lowering| {
                lowering.call_builtin(name.span, &name.text, &[])
            });
        }
        let slot = self.global(key);
        let found = if locals.is_empty() {
            self.builder.emit(Op::LoadGlobal(slot), &[])
        } else {
            self.first_present(&locals, None)
        };
        self.emit_at(name.span, Op::Require(slot), &[found])
    }

    /// `value` if it is present, else what `fallback` gives.
    pub(super) fn or_else(
        &mut self,
        value: ValueId,
        mut fallback: impl FnMut(&mut Self) -> ValueId,
    ) -> ValueId {
        let result = self.scopes.temporary();
        let is_present = self.builder.emit(Op::IsPresent, &[value]);
        self.both_ways(is_present, |lowering, is_present| {
            let value = if is_present {
                value
            } else {
                fallback(lowering)
            };
            lowering.builder.store(result, value);
        });
        self.builder.load(result)
    }

    /// Stores in the innermost local of a name that is present, or leaves it to `store_global`.
    fn store_innermost(
        &mut self,
        key: Key<'_>,
        value: ValueId,
        store_global: impl FnOnce(&mut Self),
    ) {
        let Candidates {
            mut locals,
            may_be_global,
        } = self.scopes.resolve(key);
        let certain = if may_be_global { None } else { locals.pop() };
        let done = (!locals.is_empty()).then(|| self.builder.new_block());
        if let Some(done) = done {
            for local in locals {
                let old = self.builder.load(local);
                let is_present = self.builder.emit(Op::IsPresent, &[old]);
                let absent = self.builder.branch(is_present);
                self.builder.store(local, value);
                self.builder.jump(done, absent);
            }
        }
        match certain {
            Some(local) => self.builder.store(local, value),
            None => {
                self.builder.function[self.builder.block].is_cold |= done.is_some();
                store_global(self);
            }
        }
        if let Some(done) = done {
            self.builder.jump(done, done);
        }
    }

    pub(super) fn store_global(&mut self, key: Key<'_>, value: ValueId) {
        let slot = self.global(key);
        self.builder.emit(Op::StoreGlobal(slot), &[value]);
        if matches!(key, Key::Callable(_)) {
            let function = if let Op::NewDelegate(function) = self.builder.function[value].op {
                function.0
            } else {
                0
            };
            let function = self.builder.constant(Value::counter(function));
            self.builder
                .emit(Op::StoreGlobal(slot.second()), &[function]);
        }
    }

    /// The write of SET, with no UNLOCK.
    pub(super) fn write_variable(&mut self, name: &Name, value: ValueId) {
        self.store_innermost(Key::Variable(&name.text), value, |lowering| {
            if !lowering.lazy_global && api::variable(&name.text).is_none() {
                lowering.require_global(name);
            }
            lowering.write_global_variable(name, value);
        });
    }

    fn require_global(&mut self, name: &Name) {
        let slot = self.global(Key::Variable(&name.text));
        let old = self.builder.emit(Op::LoadGlobal(slot), &[]);
        let exists = self.builder.emit(Op::IsPresent, &[old]);
        self.only_if(exists, false, |lowering| {
            let message = format!("there is no variable named `{}` to set", name.text);
            lowering.fail(
                name.span,
                &message,
                "under @LAZYGLOBAL OFF, declare it first with LOCAL or GLOBAL",
            );
        });
    }

    /// With clobbering allowed, kOS ignores a write to a built-in variable that is read-only.
    pub(super) fn write_global_variable(&mut self, name: &Name, value: ValueId) {
        match api::variable(&name.text) {
            Some(builtin) if builtin.is_settable => {
                self.use_builtin_variable(name.span, &name.text, &[value]);
            }
            Some(_) => {}
            None => self.store_global(Key::Variable(&name.text), value),
        }
    }

    /// Makes or overwrites the current scope's variable.
    pub(super) fn declare(&mut self, name: &'a Name, value: ValueId) {
        let key = Key::Variable(&name.text);
        let local = self.scopes.provide(key, None);
        self.builder.store(local, value);
        if !self.names.unset.contains(name.text.as_str()) {
            self.scopes.declared(key);
        }
    }

    pub(super) fn unset(&mut self, name: &Name) {
        let (key, absent) = (
            Key::Variable(&name.text),
            self.builder.constant(Value::ABSENT),
        );
        self.store_innermost(key, absent, |lowering| lowering.store_global(key, absent));
    }

    /// UNLOCK, which does nothing unless the name is known as a lock.
    pub(super) fn unlock(&mut self, name: &str, span: Span) {
        let is_lock = self.is_known(name, Question::Lock);
        self.depending_on(is_lock, |lowering, is_lock| {
            if is_lock {
                let (key, unlocked) = (
                    Key::Callable(name),
                    lowering.builder.constant(Value::UNLOCKED),
                );
                lowering.store_innermost(key, unlocked, |lowering| {
                    lowering.store_global(key, unlocked)
                });
                lowering.finish_locking(name, span, intrinsic::UNLOCK_CONTROL);
            }
        });
    }

    pub(super) fn unlock_all(&mut self, span: Span) {
        let mut names = self.earlier_locks();
        names.retain(|name| !self.names.locks.contains_key(name.as_str()));
        names.extend(self.names.locks.keys().map(|&name| name.to_owned()));
        for name in names {
            match self.is_known(&name, Question::Lock) {
                // A local lock that is out of sight still costs its opcodes.
                Fact::Holds(false) => self.builder.charge(2),
                _ => self.unlock(&name, span),
            }
        }
    }

    /// Charges a LOCK or UNLOCK, and for a control starts or stops its trigger.
    pub(super) fn finish_locking(&mut self, name: &str, span: Span, control_function: &str) {
        let Some(control) = Control::named(name) else {
            return self.builder.charge(2);
        };
        self.builder.charge(9);
        let control = self
            .builder
            .constant(Value::number(f64::from(control as u8)));
        self.call_builtin(span, control_function, &[control]);
    }
}
