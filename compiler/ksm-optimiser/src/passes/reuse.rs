//! Works out a repeated expression once, by value numbering in straight code.
//!
//! An expression counts if it is arithmetic on private variables and constants. A vector can be
//! changed in place, so all is forgotten at whatever might do that, and a result that could be a
//! vector is shared only among operators, which keep nothing.

use std::cmp::Reverse;
use std::ops::Range;

use kerbo_ksm::program::{Callee, Constant, Instruction, Op, Storage};
use rustc_hash::FxHashMap;

use super::fold::gives_number;
use crate::analysis::stack_uses;
use crate::edit::{Edits, Supply, is_private, like};

/// Keeping a value takes a `dup` and a store.
const COST_OF_KEEPING: usize = 2;

/// An expression on the stack.
#[derive(Clone)]
struct Expression {
    number: usize,
    code: Range<usize>,
    has_variable: bool,
}

#[derive(Default)]
struct Numbering {
    /// By an instruction and the numbers of its operands.
    numbers: FxHashMap<(String, Vec<usize>), usize>,
    /// By number, where it is worked out and may be replaced.
    occurrences: Vec<Vec<Range<usize>>>,
}

impl Numbering {
    fn number(&mut self, op: &Op, operands: Vec<usize>) -> usize {
        let fresh = self.occurrences.len();
        let key = (op.to_string(), operands);
        let number = *self.numbers.entry(key).or_insert(fresh);
        if number == fresh {
            self.occurrences.push(Vec::new());
        }
        number
    }

    fn note(&mut self, expression: &Expression) {
        let occurrences = &mut self.occurrences[expression.number];
        if expression.has_variable && occurrences.last() != Some(&expression.code) {
            occurrences.push(expression.code.clone());
        }
    }
}

pub fn reuse_values(code: &mut Vec<Instruction>, supply: &mut Supply) {
    let mut occurrences = number_values(code).occurrences;
    occurrences.retain(|all| all.len() > 1);
    occurrences.sort_by_key(|all| Reverse(all[0].len()));
    let mut is_replaced = vec![false; code.len()];
    let mut edits = Edits::default();
    for mut all in occurrences {
        all.retain(|range| !is_replaced[range.start]);
        all.sort_by_key(|range| range.start);
        all.dedup();
        let Some((first, repeats)) = all.split_first() else {
            continue;
        };
        if repeats.len() * (first.len() - 1) <= COST_OF_KEEPING {
            continue;
        }
        let name = supply.variable();
        let keep = [Op::Dup, Op::Store(Storage::Local, name.clone())];
        edits.insert_before(first.end, keep.map(|op| like(&code[first.start], op)));
        for range in repeats {
            for position in range.clone() {
                is_replaced[position] = true;
                edits.remove(position);
            }
            let push = like(&code[range.start], Op::PushName(name.clone()));
            edits.replace(range.start, [push]);
        }
    }
    edits.apply(code);
}

fn number_values(code: &[Instruction]) -> Numbering {
    let uses = stack_uses(code);
    let mut numbering = Numbering::default();
    let mut stack: Vec<Option<Expression>> = Vec::new();
    for (position, Instruction { op, .. }) in code.iter().enumerate() {
        stack.resize(uses[position].depth, None);
        let operands = stack.split_off(uses[position].floor);
        let is_function = matches!(op, Op::Call(Callee::Builtin(name)) if gives_number(name));
        let is_pure = match op {
            Op::Push(constant) => *constant != Constant::Null,
            Op::PushName(name) => is_private(name),
            Op::Binary(_) | Op::Negate => true,
            _ => is_function,
        };
        if !is_pure {
            match op {
                Op::Store(_, name) if is_private(name) => {
                    let push = Op::PushName(name.clone()).to_string();
                    numbering.numbers.remove(&(push, Vec::new()));
                    stack.fill(None);
                }
                Op::PushName(_) | Op::GetIndex => {}
                _ => {
                    numbering.numbers.clear();
                    stack.fill(None);
                }
            }
            continue;
        }
        for operand in operands.iter().flatten() {
            numbering.note(operand);
        }
        let Some(operands) = operands.into_iter().collect::<Option<Vec<_>>>() else {
            continue;
        };
        let start = operands.first().map_or(position, |first| first.code.start);
        let length: usize = operands.iter().map(|operand| operand.code.len()).sum();
        if start + length != position {
            continue;
        }
        let numbers = operands.iter().map(|operand| operand.number).collect();
        let expression = Expression {
            number: numbering.number(op, numbers),
            code: start..position + 1,
            has_variable: matches!(op, Op::PushName(_))
                || operands.iter().any(|operand| operand.has_variable),
        };
        if is_function {
            numbering.note(&expression);
        }
        stack.push(Some(expression));
    }
    numbering
}
