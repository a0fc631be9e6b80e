//! The typed IR as text, which `parse` reads back.
//!
//! ```text
//! start b0(v0: int, v1: value):
//!   v2: state = checkpoint(0) v0, v1
//!   v3: number = check v1, v2
//!   v4: float = add v3, 1.5
//! ```
//!
//! Values and blocks are numbered in the order shown, and constants stand where they are used. A
//! number has a point or an exponent, an integer has neither, and any other constant is its type
//! with its bits.

use std::fmt::{self, Display, Formatter};

use cranelift_entity::SecondaryMap;
use ron::extensions::Extensions;
use serde::Serialize;

use super::{Block, Exit, Function, Op, Type, Value};

pub(super) fn notation() -> ron::Options {
    ron::Options::default()
        .with_default_extension(Extensions::UNWRAP_NEWTYPES | Extensions::IMPLICIT_SOME)
}

fn spelling(item: impl Serialize) -> String {
    notation().to_string(&item).unwrap_or_default()
}

struct Printer<'a> {
    function: &'a Function,
    values: SecondaryMap<Value, Option<usize>>,
}

impl Printer<'_> {
    fn value(&self, value: Value) -> String {
        let instruction = &self.function[value];
        let Op::Constant(bits) = instruction.op else {
            return self.values[value].map_or("v?".to_owned(), |number| format!("v{number}"));
        };
        match instruction.ty {
            Type::Number => format!("{:?}", f64::from_bits(bits)),
            Type::Int => bits.cast_signed().to_string(),
            Type::Bool => (bits != 0).to_string(),
            ty => format!("{}#{bits:x}", spelling(ty)),
        }
    }

    fn list(&self, values: &[Value]) -> String {
        let names: Vec<_> = values.iter().map(|&value| self.value(value)).collect();
        names.join(", ")
    }

    fn definition(&self, value: Value) -> String {
        format!(
            "{}: {}",
            self.value(value),
            spelling(self.function[value].ty)
        )
    }

    fn header(&self, out: &mut Formatter<'_>, block: Block) -> fmt::Result {
        let data = &self.function[block];
        if self.function.start == Some(block) {
            out.write_str("start ")?;
        }
        for (point, _) in self
            .function
            .entries
            .iter()
            .filter(|(_, entry)| *entry == block)
        {
            write!(out, "{point} ")?;
        }
        if data.is_cold {
            out.write_str("cold ")?;
        }
        let parameters: Vec<_> = data
            .parameters
            .iter()
            .map(|&value| self.definition(value))
            .collect();
        writeln!(out, "{}:", with_arguments(block, &parameters.join(", ")))
    }

    fn instruction(&self, out: &mut Formatter<'_>, value: Value) -> fmt::Result {
        let instruction = &self.function[value];
        out.write_str("  ")?;
        if instruction.ty != Type::Nothing {
            write!(out, "{} = ", self.definition(value))?;
        }
        let text = format!(
            "{} {}",
            spelling(instruction.op),
            self.list(&instruction.operands)
        );
        writeln!(out, "{}", text.trim_end())
    }

    fn exit(&self, out: &mut Formatter<'_>, exit: &Exit) -> fmt::Result {
        let operands = self.list(exit.operands());
        match *exit {
            Exit::Jump(target, _) => writeln!(out, "  jump {}", with_arguments(target, &operands)),
            Exit::Branch {
                then, otherwise, ..
            } => writeln!(out, "  branch {operands}, {then}, {otherwise}"),
            Exit::Return(_) => writeln!(out, "  return {operands}"),
            Exit::Leave(_) => writeln!(out, "  leave {operands}"),
            Exit::Unreachable => writeln!(out, "  unreachable"),
        }
    }
}

fn with_arguments(block: Block, arguments: &str) -> String {
    if arguments.is_empty() {
        block.to_string()
    } else {
        format!("{block}({arguments})")
    }
}

impl Display for Function {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let mut printer = Printer {
            function: self,
            values: SecondaryMap::new(),
        };
        let defined = self
            .blocks
            .values()
            .flat_map(|block| block.parameters.iter().chain(&block.instructions));
        for (number, &value) in defined
            .filter(|&&value| self[value].ty != Type::Nothing)
            .enumerate()
        {
            printer.values[value] = Some(number);
        }
        for (block, data) in &self.blocks {
            printer.header(out, block)?;
            for &value in &data.instructions {
                printer.instruction(out, value)?;
            }
            printer.exit(out, &data.exit)?;
        }
        Ok(())
    }
}
