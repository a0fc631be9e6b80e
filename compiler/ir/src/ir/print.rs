//! The IR as text. Values and blocks are numbered in the order shown, and constants stand where they are used.

use std::fmt::{self, Display, Formatter};

use kerbo_runtime::vm::program::Program;
use kerbo_runtime::vm::value::Value;
use rustc_hash::FxHashMap;

use super::FlowGraph;
use super::{BlockId, Exit, Function, Op, ValueId};

pub struct Printed<'a> {
    function: &'a Function,
    program: &'a Program,
    order: Vec<BlockId>,
    blocks: FxHashMap<BlockId, usize>,
    values: FxHashMap<ValueId, usize>,
}

impl Function {
    pub fn printed<'a>(&'a self, program: &'a Program) -> Printed<'a> {
        let order = FlowGraph::new(self).order;
        let listed = order.iter().flat_map(|&block| {
            self[block]
                .parameters
                .iter()
                .chain(&self[block].instructions)
        });
        let values = listed
            .copied()
            .filter(|&value| self[value].op.has_result())
            .zip(0..)
            .collect();
        Printed {
            function: self,
            program,
            blocks: order.iter().copied().zip(0..).collect(),
            values,
            order,
        }
    }
}

impl Printed<'_> {
    fn value(&self, value: ValueId) -> String {
        match self.function[value].op {
            Op::Constant(counter)
                if counter != Value::ZERO && counter == Value::counter(counter.as_counter()) =>
            {
                format!("#{}", counter.as_counter())
            }
            Op::Constant(constant) => format!("{constant:?}"),
            Op::Text(slot) => format!("{:?}", self.program.describe_slot(slot).name()),
            _ => self
                .values
                .get(&value)
                .map_or("v?".to_owned(), |number| format!("v{number}")),
        }
    }

    fn list(&self, values: &[ValueId]) -> String {
        values
            .iter()
            .map(|&value| self.value(value))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn block(&self, block: BlockId, values: &[ValueId]) -> String {
        let number = self.blocks[&block];
        if values.is_empty() {
            format!("b{number}")
        } else {
            format!("b{number}({})", self.list(values))
        }
    }

    /// What an operation names besides its operands.
    fn subject(&self, op: Op) -> Option<String> {
        use Op::*;
        let name = |slot| self.program.describe_slot(slot).to_string();
        Some(match op {
            EnterScope(scope) | ScopeEnvironment(scope) => scope.0.to_string(),
            LoadLocal(local) | StoreLocal(local) => local.0.to_string(),
            NewFrame(count) | Charge(count) | Resumed(count, _) => count.to_string(),
            LoadFrame(variable) | StoreFrame(variable) => variable.index.to_string(),
            NewDelegate(function)
            | IsFunction(function)
            | IsBoundTo(function)
            | CallKnown(function) => self.program.title_of_function(function).to_owned(),
            LoadGlobal(slot) | StoreGlobal(slot) | Require(slot) | CallName(slot) => name(slot),
            GetSuffix(slot) | SetSuffix(slot) | GetKey(slot) | SetKey(slot) => name(slot),
            CallMethod(slot) | CallSuffix(slot) => name(slot),
            Builtin(builtin) => name(builtin.slot),
            HasTag(tag) => format!("{tag:?}"),
            Binary(operator) => operator.symbol().to_owned(),
            _ => return None,
        })
    }

    fn instruction(&self, out: &mut Formatter<'_>, value: ValueId) -> fmt::Result {
        let instruction = &self.function[value];
        let result = if instruction.op.has_result() {
            format!("{} = ", self.value(value))
        } else {
            String::new()
        };
        let subject = self
            .subject(instruction.op)
            .map(|subject| format!("[{subject}]"))
            .unwrap_or_default();
        let line = format!(
            "{result}{}{subject} {}",
            mnemonic(instruction.op),
            self.list(&instruction.operands)
        );
        writeln!(out, "  {}", line.trim_end())
    }
}

/// `StoreGlobal(..)` is `store_global`.
fn mnemonic(op: Op) -> String {
    let mut words = String::new();
    for letter in format!("{op:?}")
        .chars()
        .take_while(char::is_ascii_alphabetic)
    {
        if letter.is_ascii_uppercase() && !words.is_empty() {
            words.push('_');
        }
        words.push(letter.to_ascii_lowercase());
    }
    words
}

impl Display for Printed<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            out,
            "{}:",
            self.program.title_of_function(self.function.slot)
        )?;
        for &id in &self.order {
            let block = &self.function[id];
            writeln!(
                out,
                "{}:{}",
                self.block(id, &block.parameters),
                if block.is_cold { " cold" } else { "" }
            )?;
            block
                .instructions
                .iter()
                .try_for_each(|&value| self.instruction(out, value))?;
            match block.exit {
                Exit::Jump(target, ref arguments) => {
                    writeln!(out, "  jump {}", self.block(target, arguments))
                }
                Exit::Branch {
                    condition,
                    then,
                    otherwise,
                } => {
                    let (then, otherwise) = (self.block(then, &[]), self.block(otherwise, &[]));
                    writeln!(
                        out,
                        "  branch {}, {then}, {otherwise}",
                        self.value(condition)
                    )
                }
                Exit::Return(value) => writeln!(out, "  return {}", self.value(value)),
                Exit::Unreachable => writeln!(out, "  unreachable"),
            }?;
        }
        Ok(())
    }
}
