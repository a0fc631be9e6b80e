//! The types that values are likely to have, inferred across calls and files.
//!
//! The analysis ignores order, takes all keys of one name to be one field, tells collections apart by where they
//! are made, and knows only the code that it is shown. Its answers choose fast paths, which are guarded.

mod guess;
mod stores;

pub use guess::Likely;
use guess::Which;
use kerbo_runtime::builtins::structures::collections::lexicon::LEXICON;
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::program::{Program, Slot, SlotId};
use kerbo_runtime::vm::tables::CLASSES;
use kerbo_runtime::vm::value::Value;
use rustc_hash::FxHashMap;
use stores::Location;

use super::{FlowGraph, Kinds, live_into};
use crate::ir::{BlockId, Exit, Function, Op, ValueId, intrinsic};

/// What a whole program stores where.
#[derive(Default)]
pub struct Expectations {
    locations: FxHashMap<Location, Likely>,
    /// The results of all classes' suffixes, by name.
    suffixes: FxHashMap<&'static str, Likely>,
    /// The values with which the function at hand is resumed, if it is the rest of one.
    resumed: Vec<Likely>,
    stage: Stage,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    Direct,
    /// The items of an unknown collection are taken to be like any others.
    WithFallbacks,
    /// Also, arithmetic on what is still unknown is taken to give a number.
    Settled,
}

impl Expectations {
    /// Enough rounds for types to cross a long chain of calls. Stopping early only leaves some unknown.
    const MOST_ROUNDS: usize = 12;

    pub fn infer<'a>(functions: impl Iterator<Item = &'a Function>, program: &Program) -> Self {
        let mut expectations = Self::default();
        for suffix in CLASSES
            .iter()
            .copied()
            .flatten()
            .flat_map(|class| class.suffixes)
        {
            for name in suffix.names {
                let all = expectations.suffixes.entry(name).or_default();
                *all = all.or(Likely::of_type(suffix.result));
            }
        }
        expectations.extend(functions, program);
        expectations
    }

    /// Learns from more functions, without going back to what the earlier ones might make of them.
    pub fn extend<'a>(&mut self, functions: impl Iterator<Item = &'a Function>, program: &Program) {
        let functions: Vec<_> = functions
            .map(|function| (function, FlowGraph::new(function)))
            .collect();
        // What is known for sure goes round first, so that the fallbacks fill only real gaps.
        for stage in [Stage::Direct, Stage::WithFallbacks] {
            self.stage = stage;
            for _ in 0..Self::MOST_ROUNDS {
                if !self.learn(&functions, program) {
                    break;
                }
            }
        }
        self.stage = Stage::Settled;
    }

    /// Tells whether anything was new.
    fn learn(&mut self, functions: &[(&Function, FlowGraph)], program: &Program) -> bool {
        let mut has_changed = false;
        for (function, graph) in functions {
            let types = self.types(function, graph, program);
            for (location, value) in stores::find(self, function, &types, program) {
                let known = self.locations.entry(location).or_default();
                let widened = known.or(types[value.index()]);
                has_changed |= widened != *known;
                *known = widened;
            }
        }
        has_changed
    }

    /// What a running machine's globals hold now says more than the code that may set them.
    pub fn observe_globals(&mut self, machine: &Machine) {
        for (slot, _) in machine.program.globals() {
            let known = self.locations.entry(Location::Global(slot)).or_default();
            match machine.context().slot(slot).get() {
                Value::ABSENT | Value::UNLOCKED => {}
                value if let Some(delegate) = value.as_delegate() => {
                    *known = Likely::of_function(delegate.function());
                }
                value if known.kinds == Kinds::NONE => *known = Likely::of_class(value.class()),
                _ => {}
            }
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
                if function[block].is_cold
                    && (graph.is_back_edge(block, *target) || !graph.is_loop_header(*target))
                {
                    continue;
                }
                for (parameter, argument) in function[*target].parameters.iter().zip(arguments) {
                    let widened = types[parameter.index()].or(types[argument.index()]);
                    needs_another_pass |=
                        widened != types[parameter.index()] && graph.is_back_edge(block, *target);
                    types[parameter.index()] = widened;
                }
            }
        }
        types
    }

    /// The function that some statement binds the global function or lock `name` to, if only one is expected.
    pub fn bound_function(&self, name: SlotId, program: &Program) -> Option<SlotId> {
        let is_callable = matches!(program.describe_slot(name), Slot::Callable(_));
        self.at(Location::Global(name))
            .function()
            .filter(|_| is_callable)
    }

    fn at(&self, location: Location) -> Likely {
        self.locations.get(&location).copied().unwrap_or_default()
    }

    fn result(
        &self,
        function: &Function,
        value: ValueId,
        types: &[Likely],
        program: &Program,
    ) -> Likely {
        use Op::*;
        let operands = &function[value].operands;
        let operand = |position: usize| types[operands[position].index()];
        let returned = |callee: Option<SlotId>| {
            callee
                .map(|callee| self.at(Location::Result(callee)))
                .unwrap_or_default()
        };
        match function[value].op {
            Resumed(position, _) => self
                .resumed
                .get(position as usize)
                .copied()
                .unwrap_or_default(),
            Argument => {
                let position = function
                    .as_constant(operands[0])
                    .map(|position| position.as_counter());
                position
                    .map(|position| self.at(Location::Argument(function.slot, position)))
                    .unwrap_or_default()
            }
            HasArgument | IsPresent | Truth | Not | InRange | IsFunction(_) | IsBoundTo(_)
            | HasTag(_) => Likely::of(Kinds::BOOLEAN),
            Advance => Likely::of(Kinds::NUMBER),
            NewDelegate(target) => Likely::of_function(target),
            LoadFrame(variable) => self.at(Location::Captured(variable.declaration)),
            LoadGlobal(slot) => self.at(Location::Global(slot)),
            Coalesce | Require(_) | Negate if operand(0).kinds != Kinds::NONE => operand(0),
            Coalesce => operand(1),
            Require(slot) => self.at(Location::Global(slot)),
            Binary(operator) => self.binary(operator, operand(0), operand(1)),
            GetIndex if operand(0).kinds == Kinds::TEXT => operand(0),
            GetIndex => self.item(operand(0)),
            GetKey(name) => self.at(Location::field(program, name)),
            GetSuffix(name) | CallMethod(name) => self.suffix(operand(0), name, program),
            CallSuffix(name) => match self.suffix(operand(0), name, program) {
                _ if operand(0).kinds == Kinds::DELEGATE
                    && program.describe_slot(name).name() == "call" =>
                {
                    returned(operand(0).function())
                }
                held if held.kinds == Kinds::DELEGATE && operand(0).admits(Kinds::LEXICON) => {
                    returned(held.function())
                }
                result => result,
            },
            CallName(_) | CallValue | CallKnown(_) => likely_callee(function, value, types)
                .map(|(callee, arguments)| self.call(callee, arguments, types))
                .unwrap_or_default(),
            Builtin(builtin) => match builtin.function_name() {
                "min" | "max" => operands.iter().fold(Likely::default(), |all, operand| {
                    all.or(types[operand.index()])
                }),
                intrinsic::DELEGATE if operand(0).kinds == Kinds::NONE => operand(1),
                intrinsic::FOR_SOURCE | intrinsic::DELEGATE => operand(0),
                intrinsic::FOR_ITEM if operand(0).kinds == Kinds::TEXT => operand(0),
                intrinsic::FOR_ITEM
                    if operand(0).admits(Kinds::LIST) || operand(0).collection.one().is_some() =>
                {
                    self.item(operand(0))
                }
                "list" | "lexicon" | "queue" | "stack" => {
                    let site = program.site(function[value].origin.site);
                    Likely {
                        collection: Which::One((site.routine, site.start)),
                        ..Likely::of_type(builtin.entry.result)
                    }
                }
                _ => Likely::of_type(builtin.entry.result),
            },
            _ => Likely::default(),
        }
    }

    /// A function that takes several kinds and gives several is taken to give the kind that it gets.
    fn call(&self, callee: SlotId, arguments: &[ValueId], types: &[Likely]) -> Likely {
        let result = self.at(Location::Result(callee));
        let is_passed_on = |&(_, position): &(&ValueId, u32)| {
            self.at(Location::Argument(callee, position)).kinds == result.kinds
        };
        let decisive = arguments
            .iter()
            .zip(0..)
            .filter(|_| result.kinds.is_mixed())
            .find(is_passed_on);
        decisive
            .map(|(argument, _)| types[argument.index()])
            .filter(|given| given.kinds != Kinds::NONE)
            .unwrap_or(result)
    }

    fn item(&self, collection: Likely) -> Likely {
        let own = collection
            .collection
            .one()
            .map(|birthplace| self.at(Location::Item(birthplace)));
        let fallback = || {
            if self.stage == Stage::Direct {
                Likely::default()
            } else {
                self.at(Location::AnyItem)
            }
        };
        own.filter(|own| own.kinds != Kinds::NONE)
            .unwrap_or_else(fallback)
    }

    fn suffix(&self, object: Likely, name: SlotId, program: &Program) -> Likely {
        let spelling = program.describe_slot(name).name();
        match (
            spelling,
            object.class().and_then(|class| class.suffix(spelling)),
        ) {
            ("copy" | "sublist", _) => return object,
            ("pop" | "peek", _) => return self.item(object),
            ("values", _) => {
                return Likely {
                    kinds: Kinds::LIST,
                    ..object
                };
            }
            (_, Some(suffix)) => return Likely::of_type(suffix.result),
            _ => {}
        }
        match self.at(Location::field(program, name)) {
            field if field.kinds != Kinds::NONE && object.admits(Kinds::LEXICON) => field,
            _ if object.kinds == Kinds::LEXICON && !LEXICON.has_suffix(spelling) => {
                Likely::default()
            }
            _ => self.suffixes.get(spelling).copied().unwrap_or_default(),
        }
    }

    fn binary(&self, operator: Operator, left: Likely, right: Likely) -> Likely {
        let assumed = |own: Likely, other: Likely| match (own.kinds, other.kinds, operator) {
            (Kinds::NONE, Kinds::VECTOR, Operator::Add | Operator::Subtract) => Kinds::VECTOR,
            (Kinds::NONE, ..) if self.stage == Stage::Settled => Kinds::NUMBER,
            (kinds, ..) => kinds,
        };
        let plain = Kinds::of_operation(operator, assumed(left, right), assumed(right, left));
        match (left.kinds, right.kinds) {
            _ if plain != Kinds::NONE => Likely::of(plain),
            (Kinds::OBJECT, Kinds::VECTOR) | (Kinds::VECTOR, Kinds::OBJECT) => {
                Likely::of(Kinds::VECTOR)
            }
            (Kinds::OBJECT, _) | (_, Kinds::OBJECT) => Likely::of(Kinds::OBJECT),
            _ => Likely::default(),
        }
    }
}

/// The function that a call is likely to reach, and the call's arguments.
pub fn likely_callee<'a>(
    function: &'a Function,
    call: ValueId,
    types: &[Likely],
) -> Option<(SlotId, &'a [ValueId])> {
    let operands = &function[call].operands[..];
    let held = |position: usize| types[operands[position].index()];
    match function[call].op {
        Op::CallName(_) if held(0).kinds == Kinds::NONE => {
            Some((held(1).function()?, &operands[2..]))
        }
        Op::CallName(_) => Some((held(0).function()?, &operands[2..])),
        Op::CallValue => Some((held(0).function()?, &operands[1..])),
        Op::CallKnown(known) => Some((known, &operands[1..])),
        _ => None,
    }
}
