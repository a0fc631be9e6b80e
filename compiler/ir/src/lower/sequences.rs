//! Operations that take some choosing or several instructions, in source and in bytecode alike.

use kerbo_grammar::Span;
use kerbo_grammar::ast::Name;
use kerbo_runtime::builtins::structures::lexicon::LEXICON;

use super::builder::{Branching, Builder};
use super::cost::{DROP_ARGUMENT, RUN, RUN_SKIPPED};
use super::locals::Locals;
use crate::ir::{LocalId, Op, Operands, ValueId, intrinsic};

impl<'a> Branching<'a> for Builder<'a> {
    fn builder(&mut self) -> &mut Self {
        self
    }
}

impl Builder<'_> {
    /// `object:name`. With the name `call`, it calls a delegate, but only reads a lexicon's key.
    pub fn get_suffix(&mut self, locals: &mut Locals, name: &Name, object: ValueId) -> ValueId {
        if name.text != "call" {
            let cache = self.cache(&name.text);
            return self.emit_at(name.span, Op::GetSuffix(cache), &[object]);
        }
        let result = locals.temporary();
        let is_delegate = self.call_builtin(name.span, intrinsic::IS_DELEGATE, &[object]);
        let get = Op::GetSuffix(self.cache(&name.text));
        self.both_ways(is_delegate, |builder, is_delegate| {
            let op = if is_delegate { Op::CallValue } else { get };
            let value = builder.emit_at(name.span, op, &[object]);
            builder.store(result, value);
        });
        self.load(result)
    }

    /// `object:name(arguments)`. The object is the first of the operands.
    pub fn call_suffix(&mut self, name: &Name, operands: &[ValueId]) -> ValueId {
        let cache = self.cache(&name.text);
        let op = if LEXICON.has_suffix(&name.text) {
            Op::CallMethod(cache)
        } else {
            Op::CallSuffix(cache)
        };
        self.emit_at(name.span, op, operands)
    }

    /// Fails if there is an argument at the position that `next_argument` holds.
    pub fn refuse_surplus_arguments(&mut self, span: Span, next_argument: LocalId) {
        let position = self.load(next_argument);
        let has_more = self.emit(Op::HasArgument, &[position]);
        self.only_if(has_more, true, |builder| {
            let help = "each argument needs a PARAMETER to take it";
            builder.fail(span, "too many arguments were given", help);
        });
    }

    pub fn too_few_arguments(&mut self, span: Span, parameter: &str) {
        let message = format!("too few arguments were given: none is left for `{parameter}`");
        let help = "pass one more, or give the parameter a default with IS";
        self.fail(span, &message, help);
    }

    /// RUN, once [`RUN_SKIPPED`] is charged. The last argument comes first.
    pub fn run_file(&mut self, span: Span, path_and_once: [ValueId; 2], arguments: Operands) {
        let count = arguments.len() as u32;
        let body = self.call_builtin(span, intrinsic::LOAD, &path_and_once);
        let mut operands = arguments;
        operands.push(body);
        operands.reverse();
        let is_run = self.emit(Op::IsPresent, &[body]);
        self.both_ways(is_run, |builder, is_run| {
            if is_run {
                builder.charge(RUN - RUN_SKIPPED);
                builder.emit_at(span, Op::CallValue, &operands);
            } else {
                builder.charge(DROP_ARGUMENT * count);
            }
        });
    }
}
