//! The types that values are likely to have, inferred across calls and files.
//!
//! The analysis ignores order, takes all keys of one name to be one field and all items to be of one
//! collection, and knows only the code that it is shown. Its answers choose fast paths, which are guarded.

use kerbo_runtime::library::{CLASSES, Class, Type};
use kerbo_runtime::machine::Machine;
use kerbo_runtime::ops::Operator;
use kerbo_runtime::program::{FileId, Program, Slot, SlotId};
use kerbo_runtime::structures::collections::lexicon::LEXICON;
use kerbo_runtime::value::Value;
use rustc_hash::FxHashMap;

use super::{FlowGraph, Kinds, live_into};
use crate::ir::{BlockId, Exit, Function, Op, ValueId};
use crate::lower::LocalId;

/// Which one of some things a value is, as far as is known.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Which<T> {
    #[default]
    Unseen,
    One(T),
    Several,
}

impl<T: PartialEq + Copy> Which<T> {
    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Unseen, any) | (any, Self::Unseen) => any,
            _ if self == other => self,
            _ => Self::Several,
        }
    }

    fn one(self) -> Option<T> {
        if let Self::One(one) = self { Some(one) } else { None }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Likely {
    /// Empty if nothing is known.
    pub kinds: Kinds,
    function: Which<SlotId>,
    class: Which<&'static Class>,
}

impl Likely {
    fn of(kinds: Kinds) -> Self {
        Self { kinds: kinds - Kinds::ABSENT - Kinds::INTERNAL, ..Self::default() }
    }

    fn of_type(declared: Type) -> Self {
        declared.class().map(Self::of_class).unwrap_or_default()
    }

    fn of_class(class: &'static Class) -> Self {
        let kinds = Kinds::of_class(class);
        Self { class: if kinds == Kinds::OBJECT { Which::One(class) } else { Which::Unseen }, ..Self::of(kinds) }
    }

    fn or(self, other: Self) -> Self {
        Self {
            kinds: self.kinds | other.kinds,
            function: self.function.or(other.function),
            class: self.class.or(other.class),
        }
    }

    /// The one function that the value has been seen to be a delegate of.
    pub fn function(self) -> Option<SlotId> {
        self.function.one()
    }

    pub fn class(self) -> Option<&'static Class> {
        self.class.one().filter(|_| self.kinds == Kinds::OBJECT)
    }

    /// Whether `kind` has been seen, or nothing has.
    pub fn admits(self, kind: Kinds) -> bool {
        self.kinds == Kinds::NONE || self.kinds.overlaps(kind)
    }
}

/// Somewhere that values pass through on their way between functions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Location {
    Global(SlotId),
    Captured((FileId, LocalId)),
    /// By a hash of the name in lower case.
    Field(u64),
    Item,
    Argument(SlotId, u32),
    Result(SlotId),
}

impl Location {
    fn field(program: &Program, name: SlotId) -> Self {
        let name = program.describe_slot(name).name();
        Self::Field(name.bytes().fold(0, |hash, byte| hash.wrapping_mul(131) ^ u64::from(byte.to_ascii_lowercase())))
    }
}

/// What a whole program stores where.
#[derive(Default)]
pub struct Expectations {
    locations: FxHashMap<Location, Likely>,
    /// The results of all classes' suffixes, by name.
    suffixes: FxHashMap<&'static str, Likely>,
    /// The values with which the function at hand is resumed, if it is the rest of one.
    resumed: Vec<Likely>,
    /// Once no more can be learnt, arithmetic on what is still unknown is taken to give a number.
    is_settled: bool,
}

impl Expectations {
    /// Enough rounds for types to cross a long chain of calls. Stopping early only leaves some unknown.
    const MOST_ROUNDS: usize = 12;

    pub fn infer<'a>(functions: impl Iterator<Item = &'a Function>, program: &Program) -> Self {
        let mut expectations = Self::default();
        for suffix in CLASSES.iter().copied().flatten().flat_map(|class| class.suffixes) {
            for name in suffix.names {
                let all = expectations.suffixes.entry(name).or_default();
                *all = all.or(Likely::of_type(suffix.result));
            }
        }
        let functions: Vec<_> = functions.map(|function| (function, FlowGraph::new(function))).collect();
        for _ in 0..Self::MOST_ROUNDS {
            let mut has_changed = false;
            for (function, graph) in &functions {
                let types = expectations.types(function, graph, program);
                for (location, value) in expectations.stores(function, &types, program) {
                    let known = expectations.locations.entry(location).or_default();
                    has_changed |= std::mem::replace(known, known.or(types[value.index()])) != *known;
                }
            }
            if !has_changed {
                break;
            }
        }
        Self { is_settled: true, ..expectations }
    }

    /// What a running machine's globals hold now says more than the code that may set them.
    pub fn observe_globals(&mut self, machine: &Machine) {
        for (slot, _) in
            machine.program.slots().iter().filter(|(_, slot)| matches!(slot, Slot::Variable(_) | Slot::Callable(_)))
        {
            let known = self.locations.entry(Location::Global(*slot)).or_default();
            match machine.context().slot(*slot).get() {
                Value::ABSENT | Value::UNLOCKED => {}
                value if let Some(delegate) = value.as_delegate() => {
                    *known = Likely { function: Which::One(delegate.function()), ..Likely::of(Kinds::DELEGATE) };
                }
                value if known.kinds == Kinds::NONE => *known = Likely::of_class(value.class()),
                _ => {}
            }
        }
    }

    /// Prepares for the rest of `function` from `header`.
    pub fn expect_resumed(&mut self, function: &Function, header: BlockId, program: &Program) {
        let types = self.types(function, &FlowGraph::new(function), program);
        self.resumed = live_into(function, header).into_iter().map(|value| types[value.index()]).collect();
    }

    /// The likely type of each of a function's values.
    pub fn types(&self, function: &Function, graph: &FlowGraph, program: &Program) -> Vec<Likely> {
        let of_constant = |op| match op {
            Op::Constant(constant) => Likely::of(Kinds::of_constant(constant)),
            Op::Text(_) => Likely::of(Kinds::TEXT),
            _ => Likely::default(),
        };
        let mut types: Vec<_> = function.values.iter().map(|instruction| of_constant(instruction.op)).collect();
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            for &block in &graph.order {
                for &value in &function[block].instructions {
                    types[value.index()] = self.result(function, value, &types, program);
                }
                let Exit::Jump(target, arguments) = &function[block].exit else { continue };
                // What comes from a failed guess is not expected.
                for (parameter, argument) in
                    function[*target].parameters.iter().zip(arguments).filter(|_| !function[block].is_cold)
                {
                    let widened = types[parameter.index()].or(types[argument.index()]);
                    let is_back_edge = graph.position(*target) <= graph.position(block);
                    is_settled &= std::mem::replace(&mut types[parameter.index()], widened) == widened || !is_back_edge;
                }
            }
        }
        types
    }

    /// The function that some statement binds the global function or lock `name` to, if only one is expected.
    pub fn bound_function(&self, name: SlotId, program: &Program) -> Option<SlotId> {
        let is_callable = matches!(program.describe_slot(name), Slot::Callable(_));
        self.at(Location::Global(name)).function().filter(|_| is_callable)
    }

    fn at(&self, location: Location) -> Likely {
        self.locations.get(&location).copied().unwrap_or_default()
    }

    fn result(&self, function: &Function, value: ValueId, types: &[Likely], program: &Program) -> Likely {
        use Op::*;
        let operands = &function[value].operands;
        let operand = |position: usize| types[operands[position].index()];
        let returned =
            |callee: Option<SlotId>| callee.map(|callee| self.at(Location::Result(callee))).unwrap_or_default();
        match function[value].op {
            Resumed(position, _) => self.resumed.get(position as usize).copied().unwrap_or_default(),
            Argument => {
                let position = function.as_constant(operands[0]).map(|position| position.as_counter());
                position.map(|position| self.at(Location::Argument(function.slot, position))).unwrap_or_default()
            }
            HasArgument | IsPresent | Truth | Not | InRange | IsFunction(_) | IsBoundTo(_) | HasTag(_) => {
                Likely::of(Kinds::BOOLEAN)
            }
            Advance => Likely::of(Kinds::NUMBER),
            NewDelegate(target) => Likely { function: Which::One(target), ..Likely::of(Kinds::DELEGATE) },
            LoadFrame(variable) => self.at(Location::Captured(variable.declaration)),
            LoadGlobal(slot) => self.at(Location::Global(slot)),
            Coalesce | Require(_) | Negate if operand(0).kinds != Kinds::NONE => operand(0),
            Coalesce => operand(1),
            Require(slot) => self.at(Location::Global(slot)),
            Binary(operator) => self.binary(operator, operand(0), operand(1)),
            GetIndex if operand(0).kinds == Kinds::TEXT => operand(0),
            GetIndex => self.at(Location::Item),
            GetKey(name) => self.at(Location::field(program, name)),
            GetSuffix(name) | CallMethod(name) => self.suffix(operand(0), name, program),
            CallSuffix(name) => match self.suffix(operand(0), name, program) {
                _ if operand(0).kinds == Kinds::DELEGATE && program.describe_slot(name).name() == "call" => {
                    returned(operand(0).function())
                }
                held if held.kinds == Kinds::DELEGATE && operand(0).admits(Kinds::LEXICON) => returned(held.function()),
                result => result,
            },
            CallName(_) | CallValue | CallKnown(_) => {
                returned(likely_callee(function, value, types).map(|(callee, _)| callee))
            }
            Builtin(builtin) => match builtin.function_name() {
                "min" | "max" => operands.iter().fold(Likely::default(), |all, operand| all.or(types[operand.index()])),
                "(delegate)" if operand(0).kinds == Kinds::NONE => operand(1),
                "(for source)" | "(delegate)" => operand(0),
                "(for item)" if operand(0).kinds == Kinds::TEXT => operand(0),
                "(for item)" if operand(0).admits(Kinds::LIST) => self.at(Location::Item),
                _ => Likely::of_type(builtin.entry.result),
            },
            _ => Likely::default(),
        }
    }

    fn suffix(&self, object: Likely, name: SlotId, program: &Program) -> Likely {
        let spelling = program.describe_slot(name).name();
        if let Some(suffix) = object.class().and_then(|class| class.suffix(spelling)) {
            return Likely::of_type(suffix.result);
        }
        match self.at(Location::field(program, name)) {
            field if field.kinds != Kinds::NONE && object.admits(Kinds::LEXICON) => field,
            _ if object.kinds == Kinds::LEXICON && !LEXICON.has_suffix(spelling) => Likely::default(),
            _ if spelling == "copy" => object,
            _ if matches!(spelling, "pop" | "peek") => self.at(Location::Item),
            _ => self.suffixes.get(spelling).copied().unwrap_or_default(),
        }
    }

    fn binary(&self, operator: Operator, left: Likely, right: Likely) -> Likely {
        let assumed = |own: Likely, other: Likely| match (own.kinds, other.kinds, operator) {
            (Kinds::NONE, Kinds::VECTOR, Operator::Add | Operator::Subtract) => Kinds::VECTOR,
            (Kinds::NONE, ..) if self.is_settled => Kinds::NUMBER,
            (kinds, ..) => kinds,
        };
        let plain = Kinds::of_operation(operator, assumed(left, right), assumed(right, left));
        match (left.kinds, right.kinds) {
            _ if plain != Kinds::NONE => Likely::of(plain),
            (Kinds::OBJECT, Kinds::VECTOR) | (Kinds::VECTOR, Kinds::OBJECT) => Likely::of(Kinds::VECTOR),
            (Kinds::OBJECT, _) | (_, Kinds::OBJECT) => Likely::of(Kinds::OBJECT),
            _ => Likely::default(),
        }
    }
}

/// The function that a call is likely to reach, and the call's arguments.
pub fn likely_callee<'a>(function: &'a Function, call: ValueId, types: &[Likely]) -> Option<(SlotId, &'a [ValueId])> {
    let operands = &function[call].operands[..];
    let held = |position: usize| types[operands[position].index()];
    match function[call].op {
        Op::CallName(_) if held(0).kinds == Kinds::NONE => Some((held(1).function()?, &operands[2..])),
        Op::CallName(_) => Some((held(0).function()?, &operands[2..])),
        Op::CallValue => Some((held(0).function()?, &operands[1..])),
        Op::CallKnown(known) => Some((known, &operands[1..])),
        _ => None,
    }
}

impl Expectations {
    /// Each value that a function puts where others can get it.
    fn stores(&self, function: &Function, types: &[Likely], program: &Program) -> Vec<(Location, ValueId)> {
        let mut stores = Vec::new();
        let pass = |stores: &mut Vec<_>, target: SlotId, arguments: &[ValueId]| {
            stores.extend(
                arguments.iter().zip(0..).map(|(&argument, position)| (Location::Argument(target, position), argument)),
            );
        };
        let keyed = |key: ValueId| match function[key].op {
            Op::Text(name) => Location::field(program, name),
            _ => Location::Item,
        };
        for value in function.instructions() {
            match (function[value].op, &function[value].operands[..]) {
                (Op::StoreGlobal(slot), &[stored]) => stores.push((Location::Global(slot), stored)),
                (Op::StoreFrame(variable), &[_, stored]) => {
                    stores.push((Location::Captured(variable.declaration), stored))
                }
                (Op::SetSuffix(name) | Op::SetKey(name), &[_, stored]) => {
                    stores.push((Location::field(program, name), stored))
                }
                (Op::SetIndex, &[_, _, stored]) => stores.push((Location::Item, stored)),
                (Op::Builtin(builtin), arguments) => match builtin.function_name() {
                    "list" | "queue" | "stack" => stores.extend(arguments.iter().map(|&item| (Location::Item, item))),
                    "lexicon" | "lex" => stores.extend(arguments.chunks_exact(2).map(|pair| (keyed(pair[0]), pair[1]))),
                    _ => {}
                },
                (Op::CallMethod(name) | Op::CallSuffix(name), [object, arguments @ ..]) => {
                    match (program.describe_slot(name).name(), arguments, types[object.index()].function()) {
                        ("add" | "push", &[item], _) => stores.push((Location::Item, item)),
                        ("add", &[key, item], _) => stores.push((keyed(key), item)),
                        ("call" | "bind", _, Some(target)) => pass(&mut stores, target, arguments),
                        _ => self
                            .at(Location::field(program, name))
                            .function()
                            .into_iter()
                            .for_each(|method| pass(&mut stores, method, arguments)),
                    }
                }
                _ => likely_callee(function, value, types)
                    .into_iter()
                    .for_each(|(target, arguments)| pass(&mut stores, target, arguments)),
            }
        }
        for block in &function.blocks {
            // The 0 that a function gives by falling off its end is rarely what callers get.
            if let Exit::Return(value) = block.exit
                && function.as_constant(value) != Some(Value::ZERO)
            {
                stores.push((Location::Result(function.slot), value));
            }
        }
        stores
    }
}
