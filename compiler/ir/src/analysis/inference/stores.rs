//! Where a function puts values that other code can get.

use kerbo_runtime::builtins::fast::{self, Intrinsic, Kernel};
use kerbo_runtime::vm::program::{FileId, Program, SlotId};
use kerbo_runtime::vm::value::Value;

use super::{Likely, Stage, TypeInference, callee};
use crate::ir::{Exit, Function, Kinds, LocalId, Op, ValueId};

/// Somewhere that values pass through on their way between functions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Location {
    Global(SlotId),
    Captured((FileId, LocalId)),
    /// Of the collections that one place in the source makes.
    Member(u32, Member),
    /// Of collections that are not known, and so may be any.
    InUnknown(Member),
    /// Of all collections together.
    Anywhere(Member),
    Argument(SlotId, u32),
    /// Of the calls whose callee is not known.
    AnyArgument(u32),
    Result(SlotId),
}

/// A part of a collection.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Member {
    /// Whatever is put at a position or under a key that is not a constant.
    Item,
    /// What is at a constant position, as in a list that returns several results.
    Element(u32),
    /// All the elements and keys together.
    AnyElement,
    /// A constant key, by a hash of its name in lower case.
    Key(u64),
}

impl Member {
    pub fn named(program: &Program, name: SlotId) -> Self {
        let name = program.describe_slot(name).name();
        Self::Key(name.bytes().fold(0, |hash, byte| {
            hash.wrapping_mul(131) ^ u64::from(byte.to_ascii_lowercase())
        }))
    }

    pub fn at(function: &Function, index: ValueId) -> Option<Self> {
        Some(Self::Element(
            function.as_constant(index)?.as_number()? as u32
        ))
    }
}

/// Each value that `function` stores, passes or returns, with where it goes.
pub(super) fn find(
    inference: &TypeInference,
    function: &Function,
    types: &[Likely],
    program: &Program,
) -> Vec<(Location, ValueId)> {
    let mut stores = Stores {
        inference,
        function,
        types,
        program,
        found: Vec::new(),
    };
    for value in function.instructions() {
        stores.instruction(value);
    }
    let returns = function.blocks.iter().filter_map(|block| match block.exit {
        Exit::Return(value) => Some(value),
        _ => None,
    });
    // The 0 that a function gives by falling off its end is rarely what callers get.
    let (zeroes, others): (Vec<_>, Vec<_>) =
        returns.partition(|&value| function.as_constant(value) == Some(Value::ZERO));
    let is_only_zero = others.is_empty();
    for value in if is_only_zero { zeroes } else { others } {
        stores.found.push((Location::Result(function.slot), value));
    }
    stores.found
}

struct Stores<'a> {
    inference: &'a TypeInference,
    function: &'a Function,
    types: &'a [Likely],
    program: &'a Program,
    found: Vec<(Location, ValueId)>,
}

impl Stores<'_> {
    fn instruction(&mut self, value: ValueId) {
        match (self.function[value].op, &self.function[value].operands[..]) {
            (Op::StoreGlobal(slot), &[stored]) => self.found.push((Location::Global(slot), stored)),
            (Op::StoreFrame(variable), &[_, stored]) => self
                .found
                .push((Location::Captured(variable.declaration), stored)),
            (Op::SetSuffix(name) | Op::SetKey(name), &[object, stored]) => {
                self.member(object, Member::named(self.program, name), stored);
            }
            (Op::SetIndex, &[collection, index, item]) => {
                self.member(
                    collection,
                    Member::at(self.function, index).unwrap_or(Member::Item),
                    item,
                );
            }
            (Op::Builtin(builtin), arguments) => {
                self.contents(value, fast::function_form(builtin.entry), arguments)
            }
            (Op::CallMethod(name) | Op::CallSuffix(name), &[object, ref arguments @ ..]) => {
                self.method(object, name, arguments)
            }
            _ => {
                if let Some((callee, arguments)) = callee(self.function, value, self.types) {
                    self.arguments(callee, arguments);
                }
            }
        }
    }

    fn contents(&mut self, collection: ValueId, form: Option<Intrinsic>, arguments: &[ValueId]) {
        match form {
            Some(Intrinsic::NewList) => {
                for (&item, position) in arguments.iter().zip(0..) {
                    self.member(collection, Member::Element(position), item);
                }
            }
            Some(Intrinsic::Kernel(Kernel::NewQueue | Kernel::NewStack)) => {
                for &item in arguments {
                    self.member(collection, Member::Item, item);
                }
            }
            Some(Intrinsic::NewLexicon) => {
                for &[key, item] in arguments.as_chunks().0 {
                    self.entry(collection, key, item);
                }
            }
            _ => {}
        }
    }

    fn method(&mut self, object: ValueId, cache: SlotId, arguments: &[ValueId]) {
        let likely = self.types[object.index()];
        let name = self.program.describe_slot(cache).name();
        for form in fast::forms_named(name) {
            match (form, arguments) {
                (Intrinsic::Push, &[item]) | (Intrinsic::Insert, &[_, item]) => {
                    self.member(object, Member::Item, item)
                }
                (Intrinsic::AddEntry, &[key, item]) => self.entry(object, key, item),
                (Intrinsic::Call | Intrinsic::Bind, _) => self.arguments(likely, arguments),
                _ => {}
            }
        }
        if likely.admits(Kinds::LEXICON) {
            let held = self.inference.field(likely, cache, self.program);
            if held.kinds.contains(Kinds::DELEGATE) {
                self.arguments(held, arguments);
            }
        }
    }

    fn entry(&mut self, lexicon: ValueId, key: ValueId, item: ValueId) {
        let member = match self.function[key].op {
            Op::Text(name) => Member::named(self.program, name),
            _ => Member::Item,
        };
        self.member(lexicon, member, item);
    }

    fn member(&mut self, collection: ValueId, member: Member, item: ValueId) {
        let likely = self.types[collection.index()];
        let sites = likely.allocation_sites;
        for &site in sites.members() {
            self.found.push((Location::Member(site, member), item));
            if member != Member::Item {
                self.found
                    .push((Location::Member(site, Member::AnyElement), item));
            }
        }
        let is_key = matches!(member, Member::Key(_));
        self.found.push((
            Location::Anywhere(if is_key { member } else { Member::Item }),
            item,
        ));
        if is_key
            && (sites.has_overflowed()
                || (sites.members().is_empty() && self.inference.stage >= Stage::WithFallbacks))
        {
            self.found.push((Location::InUnknown(member), item));
        }
    }

    fn arguments(&mut self, callee: Likely, arguments: &[ValueId]) {
        for target in callee.targets() {
            let positions =
                (target.bound..).map(|position| Location::Argument(target.function, position));
            self.found.extend(positions.zip(arguments.iter().copied()));
        }
        if callee.targets.members().is_empty()
            && (callee.targets.has_overflowed() || self.inference.stage >= Stage::WithFallbacks)
        {
            self.found.extend(
                (0..)
                    .map(Location::AnyArgument)
                    .zip(arguments.iter().copied()),
            );
        }
    }
}
