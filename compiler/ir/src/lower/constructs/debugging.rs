//! What code for a debugger has besides: probes, and frames that name their variables.

use kerbo_grammar::Span;
use kerbo_runtime::vm::machine::{Local, Probe};
use kerbo_runtime::vm::value::Value;
use kerbo_sema::names::{Key, Scope};

use super::Lowering;
use crate::ir::{Op, intrinsic};
use crate::lower::ScopeId;

impl Lowering<'_> {
    pub(super) fn probe(&mut self, probe: Probe, span: Span) {
        if !self.locals.is_observed {
            return;
        }
        let environment = match self.locals.current_scope() {
            Some(scope) => self.builder.emit(Op::ScopeEnvironment(scope), &[]),
            None => self.builder.constant(Value::ZERO),
        };
        let probe = self.builder.constant(probe.operand());
        self.builder
            .call_builtin(span, intrinsic::PROBE, &[probe, environment]);
    }

    /// Fills in the first variable of the frame of a scope that has just been entered.
    pub(super) fn name_locals(&mut self, scope: &Scope, storage: ScopeId) {
        if !self.locals.is_observed {
            return;
        }
        let source = &self.builder.program.file(self.file).text;
        let mut names = String::new();
        for &binding in &scope.bindings {
            let declaration = self.resolution.local(binding).definitions[0];
            names += declaration.name.span.slice(source);
            if let Key::Callable(_) = self.resolution.scopes[binding].key {
                names.push(Local::CALLABLE_MARK);
            }
            names.push(' ');
        }
        let names = self.builder.text(&names);
        let first = self.locals.scope(storage).locals[0];
        self.builder.store(first, names);
    }
}
