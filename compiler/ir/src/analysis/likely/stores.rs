//! Where a function puts values that other code can get.

use kerbo_runtime::vm::program::{FileId, Program, SlotId};
use kerbo_runtime::vm::value::Value;

use super::guess::Birthplace;
use super::{Expectations, Likely, likely_callee};
use crate::ir::{Exit, Function, Op, ValueId};
use crate::lower::LocalId;

/// Somewhere that values pass through on their way between functions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Location {
    Global(SlotId),
    Captured((FileId, LocalId)),
    /// By a hash of the name in lower case.
    Field(u64),
    Item(Birthplace),
    /// The items of all collections together.
    AnyItem,
    Argument(SlotId, u32),
    Result(SlotId),
}

impl Location {
    pub fn field(program: &Program, name: SlotId) -> Self {
        let name = program.describe_slot(name).name();
        Self::Field(name.bytes().fold(0, |hash, byte| {
            hash.wrapping_mul(131) ^ u64::from(byte.to_ascii_lowercase())
        }))
    }
}

/// Each value that `function` stores, passes or returns, with where it goes.
pub(super) fn find(
    expectations: &Expectations,
    function: &Function,
    types: &[Likely],
    program: &Program,
) -> Vec<(Location, ValueId)> {
    let mut stores = Stores {
        expectations,
        function,
        types,
        program,
        found: Vec::new(),
    };
    for value in function.instructions() {
        stores.instruction(value);
    }
    for block in &function.blocks {
        // The 0 that a function gives by falling off its end is rarely what callers get.
        if let Exit::Return(value) = block.exit
            && function.as_constant(value) != Some(Value::ZERO)
        {
            stores.found.push((Location::Result(function.slot), value));
        }
    }
    stores.found
}

struct Stores<'a> {
    expectations: &'a Expectations,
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
            (Op::SetSuffix(name) | Op::SetKey(name), &[_, stored]) => self
                .found
                .push((Location::field(self.program, name), stored)),
            (Op::SetIndex, &[collection, _, item]) => self.item(collection, item),
            (Op::Builtin(builtin), arguments) => match builtin.function_name() {
                "list" | "queue" | "stack" => {
                    arguments.iter().for_each(|&item| self.item(value, item))
                }
                "lexicon" => arguments
                    .chunks_exact(2)
                    .for_each(|pair| self.entry(value, pair[0], pair[1])),
                _ => {}
            },
            (Op::CallMethod(name) | Op::CallSuffix(name), &[object, ref arguments @ ..]) => {
                self.method(object, name, arguments)
            }
            _ => {
                if let Some((callee, arguments)) = likely_callee(self.function, value, self.types) {
                    self.arguments(callee, arguments);
                }
            }
        }
    }

    fn method(&mut self, object: ValueId, name: SlotId, arguments: &[ValueId]) {
        let held = self
            .expectations
            .at(Location::field(self.program, name))
            .function();
        match (
            self.program.describe_slot(name).name(),
            arguments,
            self.types[object.index()].function(),
            held,
        ) {
            ("add" | "push", &[item], ..) | ("insert", &[_, item], ..) => self.item(object, item),
            ("add", &[key, item], ..) => self.entry(object, key, item),
            ("call" | "bind", _, Some(callee), _) | (.., Some(callee)) => {
                self.arguments(callee, arguments)
            }
            _ => {}
        }
    }

    fn item(&mut self, collection: ValueId, item: ValueId) {
        let own = self.types[collection.index()]
            .collection
            .one()
            .map(Location::Item);
        self.found.extend(
            own.into_iter()
                .chain([Location::AnyItem])
                .map(|location| (location, item)),
        );
    }

    fn entry(&mut self, lexicon: ValueId, key: ValueId, item: ValueId) {
        let Op::Text(name) = self.function[key].op else {
            return self.item(lexicon, item);
        };
        let own = self.types[lexicon.index()]
            .collection
            .one()
            .map(Location::Item);
        self.found.extend(
            own.into_iter()
                .chain([Location::field(self.program, name)])
                .map(|location| (location, item)),
        );
    }

    fn arguments(&mut self, callee: SlotId, arguments: &[ValueId]) {
        self.found.extend(
            arguments
                .iter()
                .zip(0..)
                .map(|(&argument, position)| (Location::Argument(callee, position), argument)),
        );
    }
}
