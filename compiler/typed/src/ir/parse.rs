//! Reads the text that `print` writes. Lines that start with `;` are comments.

use std::str::FromStr;

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;

use super::print::notation;
use super::{Block, Exit, Function, Op, Operands, Point, Type, Value};

type Result<T> = std::result::Result<T, String>;

impl FromStr for Function {
    type Err = String;

    fn from_str(text: &str) -> Result<Self> {
        let mut parser = Parser::default();
        let numbered = text.lines().map(str::trim).zip(1..);
        let lines = numbered.filter(|(line, _)| !line.is_empty() && !line.starts_with(';'));
        // Blocks keep the order in which they stand, though a jump may name one sooner.
        for header in lines.clone().filter_map(|(line, _)| line.strip_suffix(':')) {
            let words = split_arguments(header).0;
            parser.block(words.split_whitespace().next_back().unwrap_or_default());
        }
        for (line, number) in lines {
            parser
                .line(line)
                .map_err(|fault| format!("line {number}: {fault}"))?;
        }
        Ok(parser.function)
    }
}

#[derive(Default)]
struct Parser<'a> {
    function: Function,
    values: FxHashMap<&'a str, Value>,
    blocks: FxHashMap<&'a str, Block>,
    current: Option<Block>,
}

fn read<T: DeserializeOwned>(text: &str) -> Result<T> {
    notation()
        .from_str(text)
        .map_err(|fault| format!("`{text}`: {}", fault.code))
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split(',')
        .map(str::trim)
        .filter(|item| !item.is_empty())
}

/// Splits `b1(v2, v3)` into the block and its list.
fn split_arguments(text: &str) -> (&str, &str) {
    text.trim_end_matches(')')
        .split_once('(')
        .unwrap_or((text, ""))
}

/// Splits a line after its first word. Spaces within brackets belong to the word.
fn split_word(line: &str) -> (&str, &str) {
    let mut depth = 0;
    for (position, letter) in line.char_indices() {
        match letter {
            '(' => depth += 1,
            ')' => depth -= 1,
            ' ' if depth == 0 => return (&line[..position], &line[position + 1..]),
            _ => {}
        }
    }
    (line, "")
}

impl<'a> Parser<'a> {
    fn line(&mut self, line: &'a str) -> Result<()> {
        if let Some(header) = line.strip_suffix(':') {
            return self.header(header);
        }
        let block = self.current.ok_or("an instruction is outside any block")?;
        if let Some(exit) = self.exit(line)? {
            self.function[block].exit = exit;
            return Ok(());
        }
        let (value, rest) = match line.split_once(" = ") {
            Some((definition, rest)) => (self.define(definition)?, rest),
            None => (
                self.function.add_value(Op::Parameter, Type::Nothing, &[]),
                line,
            ),
        };
        let (op, operands) = split_word(rest);
        self.function[value].op = read(op)?;
        self.function[value].operands = self.operands(operands)?;
        self.function[block].instructions.push(value);
        Ok(())
    }

    fn header(&mut self, header: &'a str) -> Result<()> {
        let (words, parameters) = split_arguments(header);
        let mut words = words.split_whitespace();
        let block = self.block(words.next_back().ok_or("a block has no name")?);
        for word in words {
            match (
                word,
                word.strip_prefix('p')
                    .and_then(|number| number.parse::<u32>().ok()),
            ) {
                ("start", _) => self.function.start = Some(block),
                ("cold", _) => self.function[block].is_cold = true,
                (_, Some(number)) => self
                    .function
                    .entries
                    .push((Point::new(number as usize), block)),
                _ => return Err(format!("`{word}` does not describe a block")),
            }
        }
        for definition in items(parameters) {
            let parameter = self.define(definition)?;
            self.function[block].parameters.push(parameter);
        }
        self.current = Some(block);
        Ok(())
    }

    fn exit(&mut self, line: &'a str) -> Result<Option<Exit>> {
        let (word, rest) = split_word(line);
        let parts: Vec<_> = items(rest).collect();
        Ok(Some(match (word, &parts[..]) {
            ("jump", _) => {
                let (target, arguments) = split_arguments(rest);
                Exit::Jump(self.block(target), self.operands(arguments)?)
            }
            ("branch", &[condition, then, otherwise]) => Exit::Branch {
                condition: self.operand(condition)?,
                then: self.block(then),
                otherwise: self.block(otherwise),
            },
            ("return", &[result, count]) => {
                Exit::Return([self.operand(result)?, self.operand(count)?])
            }
            ("leave", &[state]) => Exit::Leave(self.operand(state)?),
            ("unreachable", []) => Exit::Unreachable,
            _ => return Ok(None),
        }))
    }

    fn block(&mut self, name: &'a str) -> Block {
        *self
            .blocks
            .entry(name)
            .or_insert_with(|| self.function.add_block())
    }

    /// A value may be named before it is defined. The verifier finds one that never is.
    fn named(&mut self, name: &'a str) -> Value {
        *self
            .values
            .entry(name)
            .or_insert_with(|| self.function.add_value(Op::Parameter, Type::Nothing, &[]))
    }

    fn define(&mut self, definition: &'a str) -> Result<Value> {
        let (name, ty) = definition
            .split_once(": ")
            .ok_or_else(|| format!("`{definition}` has no type"))?;
        let value = self.named(name);
        self.function[value].ty = read(ty)?;
        Ok(value)
    }

    fn operands(&mut self, list: &'a str) -> Result<Operands> {
        items(list).map(|item| self.operand(item)).collect()
    }

    fn operand(&mut self, text: &'a str) -> Result<Value> {
        if let Some((ty, bits)) = text.split_once('#') {
            let bits =
                u64::from_str_radix(bits, 16).map_err(|fault| format!("`{text}`: {fault}"))?;
            Ok(self.function.constant(read(ty)?, bits))
        } else if text.starts_with('v') {
            Ok(self.named(text))
        } else if let Ok(truth) = text.parse() {
            Ok(self.function.boolean(truth))
        } else if let Ok(integer) = text.parse() {
            Ok(self.function.integer(integer))
        } else if let Ok(number) = text.parse() {
            Ok(self.function.number(number))
        } else {
            Err(format!("`{text}` is not an operand"))
        }
    }
}
