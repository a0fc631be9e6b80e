//! The function under construction, and the shapes of control flow that lowering builds in it.

use kerbo_grammar::Span;
use kerbo_runtime::vm::program::{Program, RoutineId, Site, SiteId, Slot, SlotId};
use kerbo_runtime::vm::tables;
use kerbo_runtime::vm::value::Value;
use kerbo_sema::names::Key;

use super::LocalId;
use crate::ir::{BlockId, BuiltinRef, Exit, Function, Op, Operands, Origin, ValueId, intrinsic};

/// Appends instructions to one function at a time, and registers what they refer to.
pub(super) struct Builder<'a> {
    pub program: &'a mut Program,
    pub current: Draft,
}

/// A function under construction.
pub(super) struct Draft {
    pub function: Function,
    routine: RoutineId,
    /// The block that instructions are appended to.
    pub block: BlockId,
    /// The site that a profile puts charges down to: the statement, or else the function.
    pub payer: SiteId,
    pub calls: Calls,
}

/// Whether a function calls script code. One that does not needs no checks on entry.
#[derive(Default)]
pub(super) struct Calls {
    pub is_unconditional: bool,
    /// The load-order flags under which it makes a call.
    pub flags: Vec<SlotId>,
    /// The flag that guards the code being appended.
    pub guard: Option<SlotId>,
}

impl Draft {
    fn new(slot: SlotId, routine: RoutineId, payer: SiteId) -> Self {
        Self {
            function: Function::new(slot),
            routine,
            block: BlockId::ENTRY,
            payer,
            calls: Calls::default(),
        }
    }
}

impl<'a> Builder<'a> {
    /// Nothing may be appended before [`Self::begin_function`].
    pub fn new(program: &'a mut Program) -> Self {
        let placeholder = Draft::new(SlotId(0), RoutineId(0), SiteId(0));
        Self {
            program,
            current: placeholder,
        }
    }

    /// Starts on a new function, and returns the one that was under construction.
    pub fn begin_function(&mut self, routine: RoutineId, span: Span) -> Draft {
        let site = self.site_in(routine, span);
        let slot = self.program.slot(Slot::Function(site));
        std::mem::replace(&mut self.current, Draft::new(slot, routine, site))
    }

    /// Returns the finished function, and goes on with `outer`.
    pub fn end_function(&mut self, outer: Draft) -> Function {
        std::mem::replace(&mut self.current, outer).function
    }

    /// An instruction that cannot fail.
    pub fn emit(&mut self, op: Op, operands: &[ValueId]) -> ValueId {
        self.current
            .function
            .append(self.current.block, op, operands, Origin::default())
    }

    pub fn constant(&mut self, value: Value) -> ValueId {
        self.current.function.constant(value)
    }

    pub fn charge(&mut self, opcodes: u32) {
        let Draft {
            function,
            block,
            payer,
            ..
        } = &mut self.current;
        let origin = Origin {
            site: *payer,
            inlined: 0,
        };
        if let Some(&last) = function[*block].instructions.last()
            && function[last].origin == origin
            && let Op::Charge(earlier) = &mut function[last].op
        {
            *earlier += opcodes;
        } else {
            function.append(*block, Op::Charge(opcodes), &[], origin);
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
        self.current.function.add_block()
    }

    /// Ends the current block, and goes on in `next`.
    pub fn finish(&mut self, exit: Exit, next: BlockId) {
        self.current.function[self.current.block].exit = exit;
        self.current.block = next;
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
        let then = self.new_block();
        let otherwise = self.new_block();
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
        self.current.function[self.current.block].is_cold = true;
    }

    /// Gives its exit to a block that has no instructions.
    pub fn set_exit(&mut self, block: BlockId, exit: Exit) {
        self.current.function[block].exit = exit;
    }

    /// The slot of a global.
    pub fn global(&mut self, key: Key<'_>) -> SlotId {
        self.program.slot(match key {
            Key::Variable(name) => Slot::Variable(name.to_owned()),
            Key::Callable(name) => Slot::Callable(name.to_owned()),
        })
    }

    /// A new inline cache for a suffix or a lexicon's key.
    pub fn cache(&mut self, name: &str) -> SlotId {
        self.program.slot(Slot::Cache(name.to_owned()))
    }

    pub fn site(&mut self, span: Span) -> SiteId {
        self.site_in(self.current.routine, span)
    }

    fn site_in(&mut self, routine: RoutineId, span: Span) -> SiteId {
        self.program.add_site(Site {
            routine,
            start: span.start,
            end: span.end,
            caller: None,
        })
    }

    /// An instruction that can fail or call, at `span`.
    pub fn emit_at(&mut self, span: Span, op: Op, operands: &[ValueId]) -> ValueId {
        if matches!(op, Op::CallName(_) | Op::CallValue | Op::CallSuffix(_)) {
            let calls = &mut self.current.calls;
            match calls.guard {
                Some(flag) => calls.flags.push(flag),
                None => calls.is_unconditional = true,
            }
        }
        let site = self.site(span);
        self.current.function.append(
            self.current.block,
            op,
            operands,
            Origin { site, inlined: 0 },
        )
    }

    pub fn text(&mut self, text: &str) -> ValueId {
        let slot = self.program.slot(Slot::Text(text.to_owned()));
        self.current
            .function
            .add_value(Op::Text(slot), &[], Origin::default())
    }

    /// Calls a built-in function, or says that it is not available.
    pub fn call_builtin(&mut self, span: Span, name: &str, arguments: &[ValueId]) -> ValueId {
        let Some(entry) = tables::function(name) else {
            return self.unavailable(span, name);
        };
        let slot = self.program.slot(Slot::BuiltinFunction(name.to_owned()));
        self.emit_at(span, Op::Builtin(BuiltinRef { slot, entry }), arguments)
    }

    /// Reads a built-in variable, or sets it to the one value given.
    pub fn use_builtin_variable(&mut self, span: Span, name: &str, value: &[ValueId]) -> ValueId {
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
    pub fn fail(&mut self, span: Span, message: &str, help: &str) {
        let texts = [self.text(message), self.text(help)];
        self.mark_cold();
        self.call_builtin(span, intrinsic::FAIL, &texts);
        self.leave(Exit::Unreachable);
    }
}

/// Structured control flow, for a part of the lowering whose cases need that part back.
pub(super) trait Branching<'a>: Sized {
    fn builder(&mut self) -> &mut Builder<'a>;

    /// Lowers `case` for where `condition` holds and for where it does not, then merges the two.
    fn both_ways(&mut self, condition: ValueId, mut case: impl FnMut(&mut Self, bool)) {
        let otherwise = self.builder().branch(condition);
        let merge = self.builder().new_block();
        case(self, true);
        self.builder().jump(merge, otherwise);
        case(self, false);
        self.builder().jump(merge, merge);
    }

    /// Lowers `case` for where `condition` is `wanted`.
    fn only_if(&mut self, condition: ValueId, wanted: bool, mut case: impl FnMut(&mut Self)) {
        self.both_ways(condition, |this, holds| {
            if holds == wanted {
                case(this);
            }
        });
    }
}
