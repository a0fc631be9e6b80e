//! The function under construction, and the shapes of control flow that lowering builds in it.

use kerbo_grammar::Span;
use kerbo_runtime::vm::program::{RoutineId, Site, SiteId, Slot, SlotId};
use kerbo_runtime::vm::tables;
use kerbo_runtime::vm::value::Value;

use super::{LocalId, Lowering};
use crate::ir::{BlockId, BuiltinRef, Exit, Function, Op, Operands, Origin, ValueId, intrinsic};

pub(super) struct Builder {
    pub function: Function,
    pub routine: RoutineId,
    pub block: BlockId,
    /// What a profile puts charges down to: the statement, or outside any the function.
    pub payer: SiteId,
    /// Where BREAK goes.
    pub loop_exit: Option<BlockId>,
    /// The position of the next argument that PARAMETER takes.
    pub next_argument: LocalId,
    /// In a trigger: whether PRESERVE has run.
    pub preserved: Option<LocalId>,
    /// Whether the function calls script code: always, or only if one of these flags is set.
    pub makes_calls: bool,
    pub call_flags: Vec<SlotId>,
    pub under_flag: Option<SlotId>,
}

impl Default for Builder {
    fn default() -> Self {
        Self::new(SlotId(0), RoutineId(0), SiteId(0), LocalId(0))
    }
}

impl Builder {
    pub fn new(slot: SlotId, routine: RoutineId, payer: SiteId, next_argument: LocalId) -> Self {
        Self {
            function: Function::new(slot),
            routine,
            block: BlockId::ENTRY,
            payer,
            loop_exit: None,
            next_argument,
            preserved: None,
            makes_calls: false,
            call_flags: Vec::new(),
            under_flag: None,
        }
    }

    /// An instruction that cannot fail.
    pub fn emit(&mut self, op: Op, operands: &[ValueId]) -> ValueId {
        self.function
            .append(self.block, op, operands, Origin::default())
    }

    pub fn constant(&mut self, value: Value) -> ValueId {
        self.function.constant(value)
    }

    pub fn charge(&mut self, opcodes: u32) {
        let last = self.function[self.block].instructions.last().copied();
        let origin = Origin {
            site: self.payer,
            inlined: 0,
        };
        match last
            .filter(|&last| self.function[last].origin == origin)
            .map(|last| &mut self.function[last].op)
        {
            Some(Op::Charge(earlier)) => *earlier += opcodes,
            _ => {
                self.function
                    .append(self.block, Op::Charge(opcodes), &[], origin);
            }
        }
    }

    pub fn load(&mut self, local: LocalId) -> ValueId {
        self.emit(Op::LoadLocal(local), &[])
    }

    pub fn store(&mut self, local: LocalId, value: ValueId) {
        self.emit(Op::StoreLocal(local), &[value]);
    }

    pub fn store_constant(&mut self, local: LocalId, value: Value) {
        let value = self.constant(value);
        self.store(local, value);
    }

    pub fn new_block(&mut self) -> BlockId {
        self.function.add_block()
    }

    /// Ends the current block, and goes on in `next`.
    pub fn finish(&mut self, exit: Exit, next: BlockId) {
        self.function[self.block].exit = exit;
        self.block = next;
    }

    pub fn jump(&mut self, target: BlockId, next: BlockId) {
        self.finish(Exit::Jump(target, Operands::new()), next);
    }

    /// Ends the current block. What follows cannot be reached.
    pub fn leave(&mut self, exit: Exit) {
        let unreached = self.new_block();
        self.finish(exit, unreached);
    }

    /// Goes on in a new block where `condition` holds, and returns a new one for where it does not.
    pub fn branch(&mut self, condition: ValueId) -> BlockId {
        let (then, otherwise) = (self.new_block(), self.new_block());
        self.finish(
            Exit::Branch {
                condition,
                then,
                otherwise,
            },
            then,
        );
        otherwise
    }

    pub fn mark_cold(&mut self) {
        self.function[self.block].is_cold = true;
    }
}

impl Lowering<'_> {
    pub(super) fn site(&mut self, routine: RoutineId, span: Span) -> SiteId {
        self.program.add_site(Site {
            routine,
            start: span.start,
            end: span.end,
            caller: None,
        })
    }

    /// An instruction that can fail or call, at `span`.
    pub(super) fn emit_at(&mut self, span: Span, op: Op, operands: &[ValueId]) -> ValueId {
        if matches!(op, Op::CallName(_) | Op::CallValue | Op::CallSuffix(_)) {
            match self.builder.under_flag {
                Some(flag) => self.builder.call_flags.push(flag),
                None => self.builder.makes_calls = true,
            }
        }
        let site = self.site(self.builder.routine, span);
        self.builder.function.append(
            self.builder.block,
            op,
            operands,
            Origin { site, inlined: 0 },
        )
    }

    pub(super) fn text(&mut self, text: &str) -> ValueId {
        let slot = self.program.slot(Slot::Text(text.to_owned()));
        self.builder
            .function
            .add_value(Op::Text(slot), &[], Origin::default())
    }

    /// Calls a built-in function, or says that it is not available.
    pub(super) fn call_builtin(
        &mut self,
        span: Span,
        name: &str,
        arguments: &[ValueId],
    ) -> ValueId {
        let Some(entry) = tables::function(name) else {
            return self.unavailable(span, name);
        };
        let slot = self.program.slot(Slot::BuiltinFunction(name.to_owned()));
        self.emit_at(span, Op::Builtin(BuiltinRef { slot, entry }), arguments)
    }

    /// Reads a built-in variable, or sets it to the one value given.
    pub(super) fn use_builtin_variable(
        &mut self,
        span: Span,
        name: &str,
        value: &[ValueId],
    ) -> ValueId {
        let Some(entry) = tables::variable(name) else {
            return self.unavailable(span, name);
        };
        let slot = self.program.slot(Slot::BuiltinVariable(name.to_owned()));
        self.emit_at(span, Op::Builtin(BuiltinRef { slot, entry }), value)
    }

    fn unavailable(&mut self, span: Span, name: &str) -> ValueId {
        let what = self.text(&name.trim_matches(['(', ')']).to_uppercase());
        self.call_builtin(span, intrinsic::UNAVAILABLE, &[what])
    }

    /// A run-time error. What follows cannot be reached.
    pub(super) fn fail(&mut self, span: Span, message: &str, help: &str) {
        let texts = [self.text(message), self.text(help)];
        self.builder.mark_cold();
        self.call_builtin(span, intrinsic::FAIL, &texts);
        self.builder.leave(Exit::Unreachable);
    }

    /// Lowers `case` once for where `condition` holds and once for where it does not, then merges the two.
    pub(super) fn both_ways(&mut self, condition: ValueId, mut case: impl FnMut(&mut Self, bool)) {
        let (otherwise, merge) = (self.builder.branch(condition), self.builder.new_block());
        case(self, true);
        self.builder.jump(merge, otherwise);
        case(self, false);
        self.builder.jump(merge, merge);
    }

    pub(super) fn only_if(
        &mut self,
        condition: ValueId,
        wanted: bool,
        mut case: impl FnMut(&mut Self),
    ) {
        self.both_ways(condition, |lowering, holds| {
            if holds == wanted {
                case(lowering);
            }
        });
    }
}
