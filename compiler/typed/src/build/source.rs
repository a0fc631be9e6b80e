//! A function of the general IR, with all that is known or guessed about it.

use kerbo_ir::analysis::{FlowGraph, Kinds, Likely, proven_kinds};
use kerbo_ir::ir::{BlockId, Exit, Function, Op, ValueId};
use kerbo_runtime::vm::program::{Program, SlotId};
use kerbo_runtime::vm::value::Value as ScriptValue;
use smallvec::SmallVec;

#[derive(Clone, Copy)]
pub struct Options {
    /// The processor has a fused multiply-add.
    pub has_fma: bool,
    /// Without it, a wrong guess takes a slow path within the fast version, and no guard leaves.
    pub speculates: bool,
}

pub struct Source<'a> {
    pub(super) function: &'a Function,
    pub(super) program: &'a Program,
    pub(super) graph: FlowGraph,
    pub(super) options: Options,
    pub(super) resumed: &'a [ScriptValue],
    likely: &'a [Likely],
    proven: Vec<Kinds>,
}

impl<'a> Source<'a> {
    /// `likely` is what type inference gives for the function.
    pub fn new(
        function: &'a Function,
        likely: &'a [Likely],
        program: &'a Program,
        options: Options,
    ) -> Self {
        let graph = FlowGraph::new(function);
        let proven = proven_kinds(function, &graph);
        Self {
            function,
            program,
            graph,
            options,
            resumed: &[],
            likely,
            proven,
        }
    }

    /// For the rest of a call, with the values that the interpreter is about to hand over.
    pub fn resuming(self, resumed: &'a [ScriptValue]) -> Self {
        Self { resumed, ..self }
    }

    pub(super) fn likely(&self, value: ValueId) -> Likely {
        self.likely[value.index()]
    }

    pub(super) fn proven(&self, value: ValueId) -> Kinds {
        self.proven
            .get(value.index())
            .copied()
            .unwrap_or(Kinds::ANY)
    }

    /// The kinds to expect of a value. Empty if nothing is known.
    pub(super) fn kinds(&self, value: ValueId) -> Kinds {
        let proven = self.proven(value) & Kinds::VISIBLE;
        match self.likely(value).kinds & proven {
            Kinds::NONE if proven != Kinds::VISIBLE => proven,
            kinds => kinds,
        }
    }

    /// Whether a value of another kind than [`Self::kinds`] would be a surprise.
    pub(super) fn is_sure(&self, value: ValueId) -> bool {
        let kinds = self.kinds(value);
        let is_inferred = self.likely(value).is_complete() && self.options.speculates;
        !kinds.is_empty() && (is_inferred || self.proven(value) & Kinds::VISIBLE == kinds)
    }

    pub(super) fn constant_number(&self, value: ValueId) -> Option<f64> {
        self.function.as_constant(value)?.as_number()
    }

    pub(super) fn constant_text(&self, value: ValueId) -> Option<&'a str> {
        match self.function[value].op {
            Op::Text(slot) => Some(self.program.describe_slot(slot).name()),
            _ => None,
        }
    }

    pub(super) fn ascii_constant(&self, value: ValueId) -> Option<(SlotId, &'a str)> {
        let Op::Text(slot) = self.function[value].op else {
            return None;
        };
        let spelling = self.constant_text(value)?;
        spelling.is_ascii().then_some((slot, spelling))
    }

    /// The most inlined calls from within which the depth is checked.
    pub(super) fn deepest_check(&self) -> Option<u16> {
        let instructions = self.function.instructions();
        instructions
            .filter(|&value| self.function[value].op == Op::CheckDepth)
            .map(|value| self.function[value].origin.inlined)
            .max()
    }

    /// The delegate, the address of the arguments and their number. They are numbered after the
    /// function's own values, and are handed over like those.
    pub(super) fn call_values(&self) -> [ValueId; 3] {
        [0, 1, 2].map(|offset| ValueId(self.function.values.len() as u32 + offset))
    }

    pub(super) fn value_count(&self) -> usize {
        self.function.values.len() + self.call_values().len()
    }

    /// An instruction's operands, followed by what it needs of the call.
    pub(super) fn inputs(&self, value: ValueId) -> SmallVec<[ValueId; 4]> {
        let [callee, arguments, argument_count] = self.call_values();
        let mut inputs = self.function[value].operands.clone();
        match self.function[value].op {
            Op::Callee => inputs.push(callee),
            Op::Argument | Op::Resumed(..) => inputs.push(arguments),
            Op::HasArgument => inputs.push(argument_count),
            _ => {}
        }
        inputs
    }

    /// The number of arguments that the function takes, if any other number is an error.
    pub(super) fn fixed_arity(&self) -> Option<u32> {
        let mut arity = None;
        for block in &self.function.blocks {
            if let Exit::Branch {
                condition,
                then,
                otherwise,
            } = block.exit
                && self.function[condition].op == Op::HasArgument
            {
                let position = self
                    .function
                    .as_constant(self.function[condition].operands[0])?;
                match [then, otherwise].map(|target| self.is_left_out(target)) {
                    [true, false] => arity = Some(position.as_counter()),
                    [false, true] => {}
                    _ => return None,
                }
            }
        }
        arity
    }

    /// The position in a loop's header at which the two versions hand over: after its safepoint.
    pub(super) fn loop_start(&self, header: BlockId) -> usize {
        usize::from(self.leading_safepoint(header).is_some())
    }

    /// The safepoint that a loop begins with. WAIT UNTIL has none.
    pub(super) fn leading_safepoint(&self, header: BlockId) -> Option<ValueId> {
        let first = *self.function[header].instructions.first()?;
        (self.function[first].op == Op::Safepoint).then_some(first)
    }
}
