//! The operand stack, as it is known at compile time.

use std::rc::Rc;

use kerbo_grammar::ast::Name;
use kerbo_ksm::program::Label;
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::value::Value;

use super::{Lifter, Opcode, Result, misshapen};
use crate::ir::{Op, Operands, ValueId};
use crate::lower::builder::{Branching, Builder};

#[derive(Clone, PartialEq)]
pub(super) enum Item {
    Value(ValueId),
    /// The name that was pushed at this address, which is not yet read.
    Name(usize),
    /// Where paths have met, of which some left a name unread.
    Merged {
        value: ValueId,
        /// The address of the name to read, or -1 for `value`.
        choice: ValueId,
        names: Rc<[usize]>,
    },
    /// The suffix of the instruction at `address`, which is about to be called.
    Method {
        object: ValueId,
        address: usize,
    },
    /// Whether the argument at `position` is missing.
    ArgumentTest {
        position: ValueId,
    },
    Address(Label),
    Marker,
    Null,
}

impl<'a> Branching<'a> for Lifter<'a> {
    fn builder(&mut self) -> &mut Builder<'a> {
        &mut self.builder
    }
}

impl Lifter<'_> {
    pub(super) fn push(&mut self, value: ValueId) {
        self.stack.push(Item::Value(value));
    }

    pub(super) fn pop(&mut self) -> Result<Item> {
        self.stack.pop().ok_or_else(misshapen)
    }

    pub(super) fn pop_value(&mut self) -> Result<ValueId> {
        let item = self.pop()?;
        self.read(item)
    }

    /// The topmost `count` items, which are read from the bottom up.
    pub(super) fn pop_values(&mut self, count: usize) -> Result<Operands> {
        let first = self.stack.len().checked_sub(count).ok_or_else(misshapen)?;
        let items = self.stack.split_off(first);
        self.read_all(items)
    }

    /// The items above the topmost marker, which is dropped.
    pub(super) fn pop_arguments(&mut self) -> Result<Vec<Item>> {
        let marker = self.stack.iter().rposition(|item| *item == Item::Marker);
        let arguments = self.stack.split_off(marker.ok_or_else(misshapen)? + 1);
        self.stack.pop();
        Ok(arguments)
    }

    pub(super) fn read_all(&mut self, items: Vec<Item>) -> Result<Operands> {
        items.into_iter().map(|item| self.read(item)).collect()
    }

    pub(super) fn read(&mut self, item: Item) -> Result<ValueId> {
        match item {
            Item::Value(value) => Ok(value),
            Item::Name(address) => Ok(self.read_name(address)),
            Item::Merged {
                value,
                choice,
                names,
            } => Ok(self.read_merged(value, choice, &names)),
            Item::Method { object, address } => {
                let name = self.name_at(address);
                Ok(self.builder.get_suffix(&mut self.locals, &name, object))
            }
            _ => Err(misshapen()),
        }
    }

    fn read_name(&mut self, address: usize) -> ValueId {
        let name = self.name_at(address);
        self.with_variables(|variables| match as_callable(&name) {
            Some(callable) => variables.delegate(&callable),
            None => variables.read(&name),
        })
    }

    fn read_merged(&mut self, value: ValueId, choice: ValueId, names: &[usize]) -> ValueId {
        let result = self.locals.temporary();
        self.builder.store(result, value);
        for &address in names {
            let pair = [choice, self.builder.constant(Value::number(address as f64))];
            let equal = Op::Binary(Operator::Equal);
            let is_chosen = self.builder.emit_at(self.spans[address], equal, &pair);
            self.only_if(is_chosen, true, |lifter| {
                let value = lifter.read_name(address);
                lifter.builder.store(result, value);
            });
        }
        self.builder.load(result)
    }

    /// The name of the variable or suffix in the instruction at `address`.
    pub(super) fn name_at(&self, address: usize) -> Name {
        let text = match self.code[address] {
            Opcode::PushName(text) | Opcode::GetMethod(text) => text.clone(),
            _ => String::new(),
        };
        Name {
            text,
            span: self.spans[address],
        }
    }

    /// Moves on to the next argument, and returns the position of this one.
    pub(super) fn advance_argument(&mut self) -> ValueId {
        let position = self.builder.load(self.next_argument);
        let next = self.builder.emit(Op::Successor, &[position]);
        self.builder.store(self.next_argument, next);
        position
    }

    /// The text of a value that is a constant string.
    pub(super) fn constant_text(&self, value: ValueId) -> Option<String> {
        match self.builder.current.function[value].op {
            Op::Text(slot) => Some(self.builder.program.describe_slot(slot).name().to_owned()),
            _ => None,
        }
    }
}

/// The name of the function or lock that `name` spells, if it spells one.
pub(super) fn as_callable(name: &Name) -> Option<Name> {
    Some(Name {
        text: name.text.strip_suffix('*')?.to_owned(),
        span: name.span,
    })
}
