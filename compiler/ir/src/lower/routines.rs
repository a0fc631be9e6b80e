//! Whatever becomes a function of the IR: files, functions, locks and triggers.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Block, Expr, File, Name, ScopeWord, Statement, StatementKind};
use kerbo_runtime::vm::machine::Control;
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::program::{Routine, Slot, SlotId};
use kerbo_runtime::vm::value::Value;
use rustc_hash::FxHashSet;

use super::builder::Builder;
use super::declarations::last_parameter;
use super::earlier::Fact;
use super::scopes::Key;
use super::{CallableKind, Lowering, Question};
use crate::ir::{BlockId, Exit, Op, ValueId, intrinsic};

#[derive(Clone, Copy, PartialEq)]
enum Entry {
    /// With a safepoint, if it makes calls: recursion must not starve triggers.
    Function,
    /// A lock or trigger, which has none.
    Expression,
}

impl<'a> Lowering<'a> {
    /// Lowers a new function, whose `body` gives its result.
    fn routine(
        &mut self,
        title: String,
        span: Span,
        entry: Entry,
        body: impl FnOnce(&mut Self) -> ValueId,
    ) -> SlotId {
        let routine = self.program.add_routine(Routine {
            file: self.file,
            title,
        });
        let site = self.site(routine, span);
        let slot = self.program.slot(Slot::Function(site));
        let next_argument = self.scopes.temporary();
        let outer = std::mem::replace(
            &mut self.builder,
            Builder::new(slot, routine, site, next_argument),
        );
        self.scopes.function_depth += 1;

        let start = self.builder.new_block();
        self.builder.block = start;
        self.builder
            .store_constant(next_argument, Value::counter(0));
        let result = body(self);
        self.builder.finish(Exit::Return(result), BlockId::ENTRY);
        self.prologue(span, entry);
        self.builder.jump(start, start);

        self.scopes.function_depth -= 1;
        let builder = std::mem::replace(&mut self.builder, outer);
        self.finished
            .push((builder.function, self.scopes.current()));
        slot
    }

    /// A function that calls no other needs no checks, and whether it does can depend on flags.
    fn prologue(&mut self, span: Span, entry: Entry) {
        let mut flags = std::mem::take(&mut self.builder.call_flags);
        flags.sort_unstable();
        flags.dedup();
        let mut any_flag = self.builder.constant(if self.builder.makes_calls {
            Value::TRUE
        } else {
            Value::ABSENT
        });
        for flag in flags {
            let flag = self.builder.emit(Op::LoadGlobal(flag), &[]);
            any_flag = self.builder.emit(Op::Coalesce, &[any_flag, flag]);
        }
        let makes_calls = self.builder.emit(Op::IsPresent, &[any_flag]);
        self.only_if(makes_calls, true, |lowering| {
            lowering.emit_at(span, Op::CheckDepth, &[]);
            if entry == Entry::Function {
                lowering.emit_at(span, Op::Safepoint, &[]);
            }
        });
    }

    fn close_over(&mut self, function: SlotId) -> ValueId {
        let environment = match self.scopes.current() {
            Some(scope) => self.builder.emit(Op::ScopeEnvironment(scope), &[]),
            None => self.builder.constant(Value::ZERO),
        };
        self.builder.emit(Op::NewDelegate(function), &[environment])
    }

    pub(super) fn file_body(&mut self, file: &'a File) -> SlotId {
        let start = file
            .statements
            .first()
            .map_or_else(Span::default, |first| Span {
                end: first.span.start,
                ..first.span
            });
        self.routine(
            "the file's body".to_owned(),
            start,
            Entry::Function,
            |lowering| {
                lowering.set_up_locks();
                lowering.statements_with_parameters(&file.statements, start);
                lowering.builder.constant(Value::ZERO)
            },
        )
    }

    /// Each lock's name costs the file that first locks it.
    fn set_up_locks(&mut self) {
        for (name, is_global) in self.names.locks.clone() {
            let is_set_up = if is_global {
                self.ask_earlier(name, Question::Lock)
            } else {
                Fact::Holds(false)
            };
            let cost = if Control::named(name).is_some() { 5 } else { 1 };
            self.depending_on(is_set_up, |lowering, is_set_up| {
                lowering.builder.charge(if is_set_up { 0 } else { cost })
            });
        }
    }

    /// Surplus arguments fail after the last statement that has a PARAMETER, or at `start` if there is none.
    fn statements_with_parameters(&mut self, statements: &'a [Statement], start: Span) {
        let last = statements
            .iter()
            .enumerate()
            .rev()
            .find_map(|(index, statement)| Some((index + 1, last_parameter(statement)?)));
        let (count, span) = last.unwrap_or((0, start));
        self.enter_scope(statements);
        self.statements(&statements[..count]);
        self.refuse_surplus_arguments(span);
        self.statements(&statements[count..]);
        self.scopes.exit();
    }

    fn refuse_surplus_arguments(&mut self, span: Span) {
        let position = self.builder.load(self.builder.next_argument);
        let has_more = self.builder.emit(Op::HasArgument, &[position]);
        self.only_if(has_more, true, |lowering| {
            lowering.fail(
                span,
                "too many arguments were given",
                "each argument needs a PARAMETER to take it",
            );
        });
    }

    /// The position moves on even past the last argument, so that it stays a constant in straight code.
    pub(super) fn parameter(&mut self, name: &'a Name, default: Option<&'a Expr>) {
        let (position, value) = (
            self.builder.load(self.builder.next_argument),
            self.scopes.temporary(),
        );
        let is_given = self.builder.emit(Op::HasArgument, &[position]);
        self.builder.charge(if default.is_some() { 2 } else { 0 });
        self.both_ways(is_given, |lowering, is_given| {
            let argument = match (is_given, default) {
                (true, _) => lowering.builder.emit(Op::Argument, &[position]),
                (false, Some(default)) => lowering.consume(default, 0),
                (false, None) => {
                    let message = format!(
                        "too few arguments were given: none is left for `{}`",
                        name.text
                    );
                    return lowering.fail(
                        name.span,
                        &message,
                        "pass one more, or give the parameter a default with IS",
                    );
                }
            };
            lowering.builder.store(value, argument);
        });
        self.builder.charge(1);
        let (next, value) = (
            self.builder.emit(Op::Successor, &[position]),
            self.builder.load(value),
        );
        self.builder.store(self.builder.next_argument, next);
        self.declare(name, value);
    }

    fn function(&mut self, title: String, body: &'a Block) -> ValueId {
        let brace = Span {
            end: body.span.start + 1,
            ..body.span
        };
        let slot = self.routine(title, brace, Entry::Function, |lowering| {
            lowering.builder.charge(2);
            lowering.statements_with_parameters(&body.statements, brace);
            lowering.builder.charge(3);
            lowering.builder.constant(Value::ZERO)
        });
        self.close_over(slot)
    }

    pub(super) fn anonymous_function(&mut self, body: &'a Block) -> ValueId {
        self.builder.charge(2);
        self.function("an anonymous function".to_owned(), body)
    }

    /// Defines a scope's functions, each with whether it is global. The first definition of a name wins.
    pub(super) fn define_functions(&mut self, functions: &[(bool, &'a Name, &'a Block)]) {
        let mut defined_locally = FxHashSet::default();
        for &(is_global, name, body) in functions {
            let key = Key::Callable(&name.text);
            let is_first = match self.names.globals.get(name.text.as_str()) {
                Some(&(kind, first)) if is_global => {
                    kind == CallableKind::Lock || first == name.span
                }
                _ => defined_locally.insert(&name.text),
            };
            self.builder.charge(2);
            if !is_first {
                continue;
            }
            let is_taken = if is_global {
                self.ask_earlier(&name.text, Question::Function)
            } else {
                Fact::Holds(false)
            };
            if is_taken == Fact::Holds(true) {
                continue;
            }
            let delegate = self.function(format!("function {}", name.text), body);
            self.depending_on(is_taken, |lowering, is_taken| match (is_taken, is_global) {
                (true, _) => {}
                (false, true) => lowering.store_global(key, delegate),
                (false, false) => {
                    let local = lowering.scopes.provide(key, Some(CallableKind::Function));
                    lowering.builder.store(local, delegate);
                }
            });
        }
    }

    pub(super) fn lock(&mut self, span: Span, scope: ScopeWord, name: &'a Name, value: &'a Expr) {
        let slot = self.routine(
            format!("lock {}", name.text),
            span,
            Entry::Expression,
            |lowering| {
                lowering.builder.charge(2);
                lowering.refuse_surplus_arguments(span);
                lowering.consume(value, 1)
            },
        );
        let (key, delegate) = (Key::Callable(&name.text), self.close_over(slot));
        if scope == ScopeWord::Local {
            let local = self.scopes.provide(key, Some(CallableKind::Lock));
            self.builder.store(local, delegate);
            self.scopes.declared(key);
        } else {
            self.store_global(key, delegate);
        }
        self.finish_locking(&name.text, span, intrinsic::LOCK_CONTROL);
    }

    pub(super) fn when(&mut self, span: Span, condition: &'a Expr, body: &'a Statement) {
        self.builder.charge(2);
        self.trigger("a WHEN trigger", span, body, |lowering, not_fired| {
            lowering.expect(condition, 3, true, not_fired)
        });
    }

    /// The value seen at arming is kept per statement, and later ones per instance
    /// (`triggers/on_instances_share_first_value.ks`).
    pub(super) fn on(&mut self, span: Span, watched: &'a Expr, body: &'a Statement) {
        let (first_seen, last_seen) = (
            self.program.slot(Slot::Hidden),
            self.scopes.hidden_capture(),
        );
        let value = self.consume(watched, 3);
        self.builder.emit(Op::StoreGlobal(first_seen), &[value]);
        self.trigger("an ON trigger", span, body, |lowering, not_fired| {
            let seen = [
                lowering.builder.load(last_seen),
                lowering.builder.emit(Op::LoadGlobal(first_seen), &[]),
            ];
            let old = lowering.builder.emit(Op::Coalesce, &seen);
            let new = lowering.consume(watched, 9);
            lowering.builder.store(last_seen, new);
            let is_same = lowering.emit_at(watched.span, Op::Binary(Operator::Equal), &[old, new]);
            let changed = lowering.builder.branch(is_same);
            lowering.builder.jump(not_fired, changed);
        });
    }

    /// Arms a function that runs `body` unless `check` jumps to the block that it is given.
    fn trigger(
        &mut self,
        title: &str,
        span: Span,
        body: &'a Statement,
        check: impl FnOnce(&mut Self, BlockId),
    ) {
        let head = Span {
            end: body.span.start,
            ..span
        };
        let slot = self.routine(title.to_owned(), head, Entry::Expression, |lowering| {
            let (not_fired, kept) = (
                lowering.builder.new_block(),
                lowering.builder.constant(Value::TRUE),
            );
            lowering.builder.function[not_fired].exit = Exit::Return(kept);
            check(lowering, not_fired);

            let preserved = lowering.scopes.temporary();
            lowering.builder.preserved = Some(preserved);
            lowering.builder.store_constant(preserved, Value::FALSE);
            let (statements, entry_cost, exit_cost) = match &body.kind {
                StatementKind::Block(block) => (&block.statements[..], 2, 3),
                _ => (std::slice::from_ref(body), 0, 2),
            };
            lowering.builder.charge(entry_cost);
            lowering.enter_scope(statements);
            lowering.statements(statements);
            lowering.scopes.exit();
            lowering.builder.charge(exit_cost);
            lowering.builder.load(preserved)
        });
        let check = self.close_over(slot);
        self.call_builtin(head, intrinsic::ARM, &[check]);
    }

    /// In a function within a trigger, PRESERVE does nothing.
    pub(super) fn preserve(&mut self) {
        self.builder.charge(2);
        if let Some(preserved) = self.builder.preserved {
            self.builder.store_constant(preserved, Value::TRUE);
        }
    }
}
