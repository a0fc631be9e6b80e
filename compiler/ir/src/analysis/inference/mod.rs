//! Type inference: the types that values are likely to have, across calls and files.
//!
//! The analysis ignores order, tells collections apart by the places that make them, and knows only
//! the code that it is shown. Its answers choose fast paths, which are guarded.

mod likely;
mod results;
mod stores;

use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::program::{Program, Slot, SlotId};
use kerbo_runtime::vm::tables::CLASSES;
use kerbo_runtime::vm::value::Value;
pub use likely::Likely;
use rustc_hash::FxHashMap;
use stores::Location;

use super::live_into;
use crate::ir::{BlockId, Exit, FlowGraph, Function, Kinds, Op, ValueId};

/// What a whole program stores where.
#[derive(Default)]
pub struct TypeInference {
    locations: FxHashMap<Location, Likely>,
    /// The results of all classes' suffixes, by name.
    suffixes: FxHashMap<&'static str, Likely>,
    /// The values with which the function at hand is resumed, if it is the rest of one.
    resumed: Vec<Likely>,
    stage: Stage,
}

/// What is known for sure goes round first, so that guesses fill only real gaps.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Stage {
    #[default]
    Direct,
    /// An unknown collection or delegate is taken to be like any other.
    WithFallbacks,
    /// What is still unknown stays so, and makes whatever it flows into open.
    Settled,
}

impl TypeInference {
    /// Enough rounds for types to cross a long chain of calls. Stopping early only leaves some unknown.
    const MOST_ROUNDS: usize = 12;

    pub fn infer<'a>(functions: impl Iterator<Item = &'a Function>, program: &Program) -> Self {
        let mut inference = Self::default();
        for suffix in CLASSES
            .iter()
            .copied()
            .flatten()
            .flat_map(|class| class.suffixes)
        {
            let result = Likely::of_type(suffix.result);
            for name in suffix.names {
                let all = inference.suffixes.entry(name).or_default();
                *all = all.or(if result.is_complete() {
                    result
                } else {
                    result.opened()
                });
            }
        }
        inference.extend(functions, program);
        inference
    }

    /// Learns from more functions, without going back to what the earlier ones might make of them.
    pub fn extend<'a>(&mut self, functions: impl Iterator<Item = &'a Function>, program: &Program) {
        let functions: Vec<_> = functions
            .map(|function| (function, FlowGraph::new(function)))
            .collect();
        for stage in [Stage::Direct, Stage::WithFallbacks, Stage::Settled] {
            self.stage = stage;
            for _ in 0..Self::MOST_ROUNDS {
                if !self.learn(&functions, program) {
                    break;
                }
            }
        }
    }

    /// Tells whether anything was new.
    fn learn(&mut self, functions: &[(&Function, FlowGraph)], program: &Program) -> bool {
        let mut has_changed = false;
        for (function, graph) in functions {
            let types = self.types(function, graph, program);
            for (location, value) in stores::find(self, function, &types, program) {
                let stored = self.flowing(function, &types, value);
                let known = self.locations.entry(location).or_default();
                let widened = known.or(stored);
                has_changed |= widened != *known;
                *known = widened;
            }
        }
        has_changed
    }

    /// What a value adds to the variable or parameter that it flows into.
    fn flowing(&self, function: &Function, types: &[Likely], value: ValueId) -> Likely {
        let likely = types[value.index()];
        let is_marker = function[value].op.is_constant() || function[value].op == Op::Parameter;
        if self.stage == Stage::Settled && likely.kinds.is_empty() && !is_marker {
            likely.opened()
        } else {
            likely
        }
    }

    /// What a running machine's globals hold now says more than the code that may set them.
    pub fn observe_globals(&mut self, machine: &Machine) {
        for (slot, _) in machine.program.globals() {
            let known = self.locations.entry(Location::Global(slot)).or_default();
            *known = observed(*known, machine.read_slot(slot));
        }
    }

    /// Prepares for the rest of `function` from `header`.
    pub fn expect_resumed(&mut self, function: &Function, header: BlockId, program: &Program) {
        let types = self.types(function, &FlowGraph::new(function), program);
        self.resumed = live_into(function, header)
            .into_iter()
            .map(|value| types[value.index()])
            .collect();
    }

    /// Prepares again for the `rest` of a function, whose values had these `types` before.
    #[doc(hidden)]
    pub fn recall_resumed(&mut self, rest: &Function, types: &[Likely]) {
        self.resumed.clear();
        for value in rest.instructions() {
            if let Op::Resumed(position, _) = rest[value].op {
                let position = position as usize;
                let count = self.resumed.len().max(position + 1);
                self.resumed.resize(count, Likely::default());
                self.resumed[position] = types[value.index()];
            }
        }
    }

    /// After `expect_resumed`, with the values that the interpreter is about to hand over. Those
    /// that scripts cannot see must be absent.
    #[doc(hidden)]
    pub fn observe_resumed(&mut self, values: &[Value]) {
        for (known, &value) in self.resumed.iter_mut().zip(values) {
            *known = observed(*known, value);
        }
    }

    /// With the arguments of a call that is about to be made.
    #[doc(hidden)]
    pub fn observe_arguments(&mut self, function: SlotId, arguments: &[Value]) {
        for (&value, position) in arguments.iter().zip(0..) {
            let known = self
                .locations
                .entry(Location::Argument(function, position))
                .or_default();
            // One call says little about a delegate, since the next may pass another.
            if value.as_delegate().is_none() {
                *known = observed(*known, value);
            }
        }
    }

    /// The likely type of each of a function's values.
    pub fn types(&self, function: &Function, graph: &FlowGraph, program: &Program) -> Vec<Likely> {
        let of_constant = |op| match op {
            Op::Constant(constant) => Likely::of(Kinds::of_constant(constant)),
            Op::Text(_) => Likely::of(Kinds::TEXT),
            _ => Likely::default(),
        };
        let mut types: Vec<_> = function
            .values
            .iter()
            .map(|instruction| of_constant(instruction.op))
            .collect();
        let mut needs_another_pass = true;
        while needs_another_pass {
            needs_another_pass = false;
            for &block in &graph.order {
                for &value in &function[block].instructions {
                    types[value.index()] = self.result(function, value, &types, program);
                }
                let Exit::Jump(target, arguments) = &function[block].exit else {
                    continue;
                };
                // What comes from a failed guess is not expected. What cold code brings into a loop is.
                let is_back_edge = graph.is_back_edge(block, *target);
                if function[block].is_cold
                    && !function[*target].is_cold
                    && (is_back_edge || !graph.is_loop_header(*target))
                {
                    continue;
                }
                for (parameter, &argument) in function[*target].parameters.iter().zip(arguments) {
                    let widened =
                        types[parameter.index()].or(self.flowing(function, &types, argument));
                    needs_another_pass |= widened != types[parameter.index()] && is_back_edge;
                    types[parameter.index()] = widened;
                }
            }
        }
        types
    }

    /// The function that some statement binds the global function or lock `name` to, if only one is expected.
    pub fn bound_function(&self, name: SlotId, program: &Program) -> Option<SlotId> {
        match program.describe_slot(name) {
            Slot::Callable(_) => self.at(Location::Global(name)).function(),
            _ => None,
        }
    }

    fn at(&self, location: Location) -> Likely {
        self.locations.get(&location).copied().unwrap_or_default()
    }
}

/// A value that has been seen at run time stands for whatever inference could not see.
fn observed(known: Likely, value: Value) -> Likely {
    if value == Value::ABSENT || value == Value::UNLOCKED {
        return known;
    }
    match value.as_delegate() {
        Some(delegate) if delegate.is_of_script() => Likely::of_function(delegate.function()),
        _ => Likely {
            is_open: false,
            ..known.or(Likely::of_class(value.class()))
        },
    }
}

/// What a call calls, with the call's arguments.
fn callee<'a>(
    function: &'a Function,
    call: ValueId,
    types: &[Likely],
) -> Option<(Likely, &'a [ValueId])> {
    let operands = &function[call].operands[..];
    let held = |position: usize| types[operands[position].index()];
    match function[call].op {
        Op::CallName(_) if held(0).kinds.is_empty() => Some((held(1), &operands[2..])),
        Op::CallName(_) => Some((held(0), &operands[2..])),
        Op::CallValue => Some((held(0), &operands[1..])),
        Op::CallKnown(known) => Some((Likely::of_function(known), &operands[1..])),
        _ => None,
    }
}

/// The function that a call is likely to reach, and the call's arguments.
pub fn likely_callee<'a>(
    function: &'a Function,
    call: ValueId,
    types: &[Likely],
) -> Option<(SlotId, &'a [ValueId])> {
    let (callee, arguments) = callee(function, call, types)?;
    Some((callee.function().filter(|_| !callee.is_open)?, arguments))
}
