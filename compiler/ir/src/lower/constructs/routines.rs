//! Files and functions, and what every routine has: an entry, arguments and a closure.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Block, Expr, File, Name, Statement};
use kerbo_runtime::vm::machine::Probe;
use kerbo_runtime::vm::program::{Routine, SlotId};
use kerbo_runtime::vm::value::Value;
use kerbo_sema::names::{self, FunctionDefinition};
use kerbo_sema::operations::last_parameter;

use super::{Lowering, RoutineState};
use crate::ir::{BlockId, Exit, Op, ValueId};
use crate::lower::builder::Branching;
use crate::lower::cost::*;
use crate::lower::earlier::{Fact, Question};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum EntrySafepoint {
    /// A file or function has one if it makes calls, since recursion must not starve triggers.
    IfItCalls,
    /// A lock or trigger has none.
    Never,
}

impl<'a> Lowering<'a> {
    /// Lowers a new function of the IR, whose `body` gives its result.
    pub(super) fn routine(
        &mut self,
        title: String,
        span: Span,
        safepoint: EntrySafepoint,
        body: impl FnOnce(&mut Self) -> ValueId,
    ) -> SlotId {
        let routine = self.builder.program.add_routine(Routine {
            file: self.file,
            title,
        });
        let next_argument = self.locals.temporary();
        let outer_function = self.builder.begin_function(routine, span);
        let outer_state = std::mem::replace(&mut self.routine, RoutineState::new(next_argument));
        self.locals.enter_function();

        // The entry block is filled in last, when it is known whether the body makes calls.
        let start = self.builder.new_block();
        self.builder.current.block = start;
        self.builder
            .store_constant(next_argument, Value::counter(0));
        let result = body(self);
        self.builder.finish(Exit::Return(result), BlockId::ENTRY);
        self.probe(Probe::Entry, span);
        self.prologue(span, safepoint);
        self.builder.jump(start, start);

        self.locals.exit_function();
        self.routine = outer_state;
        let function = self.builder.end_function(outer_function);
        let slot = function.slot;
        self.finished.push((function, self.locals.current_scope()));
        slot
    }

    /// A function that calls no other needs no checks, and whether it does can depend on flags.
    fn prologue(&mut self, span: Span, safepoint: EntrySafepoint) {
        let mut calls = std::mem::take(&mut self.builder.current.calls);
        calls.flags.sort_unstable();
        calls.flags.dedup();
        let always = if calls.is_unconditional {
            Value::TRUE
        } else {
            Value::ABSENT
        };
        let mut any_flag = self.builder.constant(always);
        for flag in calls.flags {
            let flag = self.builder.emit(Op::LoadGlobal(flag), &[]);
            any_flag = self.builder.emit(Op::Coalesce, &[any_flag, flag]);
        }
        let makes_calls = self.builder.emit(Op::IsPresent, &[any_flag]);
        self.only_if(makes_calls, true, |lowering| {
            lowering.builder.emit_at(span, Op::CheckDepth, &[]);
            if safepoint == EntrySafepoint::IfItCalls {
                lowering.builder.emit_at(span, Op::Safepoint, &[]);
            }
        });
    }

    /// A delegate of `function` that sees the current scope.
    pub(super) fn close_over(&mut self, function: SlotId) -> ValueId {
        let environment = match self.locals.current_scope() {
            Some(scope) => self.builder.emit(Op::ScopeEnvironment(scope), &[]),
            None => self.builder.constant(Value::ZERO),
        };
        self.builder.emit(Op::NewDelegate(function), &[environment])
    }

    /// The opcodes around a file's statements are charged to the RUN that calls it.
    pub(super) fn file_body(&mut self, file: &'a File) -> SlotId {
        let start = Span::at(file.statements.first().map_or(0, |first| first.span.start));
        let title = "the file's body".to_owned();
        self.routine(title, start, EntrySafepoint::IfItCalls, |lowering| {
            lowering.set_up_locks();
            lowering.in_scope(names::ScopeId::FILE, |lowering| {
                lowering.statements_with_parameters(&file.statements, start);
            });
            lowering.builder.constant(Value::ZERO)
        })
    }

    /// Surplus arguments fail after the last statement that has a PARAMETER, or else at `start`.
    fn statements_with_parameters(&mut self, statements: &'a [Statement], start: Span) {
        let mut numbered = statements.iter().enumerate().rev();
        let last =
            numbered.find_map(|(index, statement)| Some((index + 1, last_parameter(statement)?)));
        let (count, span) = last.unwrap_or((0, start));
        self.statements(&statements[..count]);
        self.refuse_surplus_arguments(span);
        self.statements(&statements[count..]);
    }

    pub(super) fn refuse_surplus_arguments(&mut self, span: Span) {
        let next_argument = self.routine.next_argument;
        self.builder.refuse_surplus_arguments(span, next_argument);
    }

    /// The position moves on even past the last argument, so it stays constant in straight code.
    pub(super) fn parameter(&mut self, name: &'a Name, default: Option<&'a Expr>) {
        let position = self.builder.load(self.routine.next_argument);
        let value = self.locals.temporary();
        let is_given = self.builder.emit(Op::HasArgument, &[position]);
        self.builder
            .charge(default.map_or(NOTHING, |_| TEST_ARG_BOTTOM + BRANCH));
        self.both_ways(is_given, |lowering, is_given| {
            let argument = if is_given {
                lowering.builder.emit(Op::Argument, &[position])
            } else if let Some(default) = default {
                lowering.consume(default, NOTHING)
            } else {
                return lowering.builder.too_few_arguments(name.span, &name.text);
            };
            lowering.builder.store(value, argument);
        });
        self.builder.charge(STORE);
        let next = self.builder.emit(Op::Successor, &[position]);
        let value = self.builder.load(value);
        self.builder.store(self.routine.next_argument, next);
        self.variables().declare(name, value);
    }

    fn function(&mut self, title: String, body: &'a Block) -> ValueId {
        let brace = Span {
            end: body.span.start + 1,
            ..body.span
        };
        let slot = self.routine(title, brace, EntrySafepoint::IfItCalls, |lowering| {
            lowering.builder.charge(PUSH_SCOPE + ARG_BOTTOM);
            lowering.in_scope(lowering.resolution.scope_of_block(body), |lowering| {
                lowering.statements_with_parameters(&body.statements, brace);
            });
            lowering.builder.charge(POP_SCOPE + PUSH + RETURN);
            lowering.builder.constant(Value::ZERO)
        });
        self.close_over(slot)
    }

    /// kOS compiles the body in place, and jumps over it.
    pub(super) fn anonymous_function(&mut self, body: &'a Block) -> ValueId {
        self.builder.charge(JUMP + PUSH_DELEGATE);
        self.function("an anonymous function".to_owned(), body)
    }

    /// The first definition of a name wins, in this file or in an earlier one.
    pub(super) fn define_function(&mut self, definition: &FunctionDefinition<'a>) {
        let name = definition.name;
        if definition.is_ignored {
            return;
        }
        self.builder.charge(PUSH_DELEGATE + STORE);
        let is_taken = if definition.is_global {
            self.ask_earlier(&name.text, Question::Function)
        } else {
            Fact::Holds(false)
        };
        if is_taken == Fact::Holds(true) {
            return;
        }
        let delegate = self.function(format!("function {}", name.text), definition.body);
        self.depending_on(is_taken, |lowering, is_taken| {
            if !is_taken {
                lowering.variables().declare_callable(name, delegate);
            }
        });
    }
}
