//! Removes and merges the checks that numbers are finite.
//!
//! Whatever is not a number is a NaN, and most operations pass NaN and infinity on. So a check is
//! needless if a later one in its *window* would fail too. A window is a stretch of a block whose
//! guards share a checkpoint and in which nothing could act on a wrong number. The checks that
//! remain in a window become one check of their sum.

use cranelift_entity::SecondaryMap;
use kerbo_runtime::builtins::fast::Word;
use kerbo_runtime::vm::abi::MathHelper;

use super::fold::rewrite;
use crate::ir::{Block, Cell, Function, Op, Type, Value};

/// Adding anything smaller to a finite number cannot overflow.
const HARMLESS_ADDEND: f64 = 1e290;

pub fn merge_checks(function: &mut Function) {
    let mut pass = Merging {
        function,
        window: 1,
        state: None,
        covered_in: SecondaryMap::new(),
        tested: Vec::new(),
        backwards: Vec::new(),
    };
    for block in pass.function.blocks.keys() {
        pass.block(block);
    }
}

/// Goes through each block from its end.
struct Merging<'a> {
    function: &'a mut Function,
    window: u32,
    state: Option<Value>,
    /// For each value, the latest window that fails unless the value is finite, or present.
    covered_in: SecondaryMap<Value, u32>,
    /// The window's checks that are needed, each with its place in `backwards`.
    tested: Vec<(Value, usize)>,
    backwards: Vec<Value>,
}

impl Merging<'_> {
    fn block(&mut self, block: Block) {
        for value in std::mem::take(&mut self.function[block].instructions)
            .into_iter()
            .rev()
        {
            let op = self.function[value].op;
            let state = if op.is_guard() {
                self.function[value].operands.last().copied()
            } else {
                None
            };
            if ends_window(op) || (state.is_some() && state != self.state) {
                self.close_window();
                self.state = state;
            }
            if state.is_none() || self.guard(value) {
                self.backwards.push(value);
            }
        }
        self.close_window();
        self.function[block].instructions = self.backwards.drain(..).rev().collect();
    }

    fn is_covered(&self, value: Value) -> bool {
        self.covered_in[value] == self.window
    }

    /// Tells whether the guard stays in some form.
    fn guard(&mut self, guard: Value) -> bool {
        let tested = self.function[guard].operands[0];
        match self.function[guard].op {
            Op::Guard => {
                return !self
                    .function
                    .operand_of(tested, Op::IsPresent)
                    .is_some_and(|value| self.is_covered(value));
            }
            Op::Check if self.function[guard].ty == Type::Number => {
                if self.is_covered(guard) {
                    rewrite(self.function, guard, Op::Assume, &[tested]);
                } else if is_finite(self.function, tested) {
                    rewrite(self.function, guard, Op::Assume, &[tested]);
                    return true;
                } else {
                    self.tested.push((guard, self.backwards.len()));
                }
                self.cover(tested);
            }
            Op::Check | Op::CheckInteger => self.cover(tested),
            Op::CheckIndex if let Some(number) = self.function.operand_of(tested, Op::ToIndex) => {
                self.cover(number)
            }
            _ => {}
        }
        true
    }

    fn cover(&mut self, value: Value) {
        let mut pending = vec![value];
        while let Some(value) = pending.pop() {
            if std::mem::replace(&mut self.covered_in[value], self.window) != self.window {
                let instruction = &self.function[value];
                pending.extend(
                    &instruction.operands[..operands_passed_on(instruction.op, instruction.ty)],
                );
            }
        }
    }

    /// A sum that overflows only sends a sound pass to the general version.
    fn close_window(&mut self) {
        self.window += 1;
        let tested = std::mem::take(&mut self.tested);
        let (&[(last, place), _, ..], Some(state)) = (&tested[..], self.state) else {
            return;
        };
        let mut merged = Vec::new();
        let mut sum = last;
        for &(check, _) in &tested {
            let operand = self.function[check].operands[0];
            rewrite(self.function, check, Op::Assume, &[operand]);
            if check != last {
                sum = self.function.add_value(Op::Add, Type::Float, &[sum, check]);
                merged.push(sum);
            }
        }
        merged.push(
            self.function
                .add_value(Op::Check, Type::Number, &[sum, state]),
        );
        self.backwards
            .splice(place..place, merged.into_iter().rev());
    }
}

/// Whether the instruction could fail, act on a value, or keep one.
fn ends_window(op: Op) -> bool {
    match op {
        Op::Kernel(kernel) => kernel
            .signature()
            .parameters
            .iter()
            .any(|&word| word != Word::Float),
        Op::New(cell) => cell != Cell::Vector,
        Op::Generic(..) | Op::Checkpoint(_) => true,
        _ => op.has_effect(),
    }
}

/// How many of its first operands the result is not finite without.
fn operands_passed_on(op: Op, ty: Type) -> usize {
    use MathHelper::{Arccos, Arcsin, Cos, Ln, Log10, Sin, Tan};
    match op {
        _ if ty != Type::Float => 0,
        Op::Add | Op::Subtract | Op::Multiply => 2,
        Op::Divide | Op::Remainder | Op::Negate | Op::Abs | Op::Sqrt | Op::RoundToSingle => 1,
        Op::Floor | Op::Ceiling | Op::Round => 1,
        Op::Math(Sin | Cos | Tan | Arcsin | Arccos | Ln | Log10) => 1,
        _ => 0,
    }
}

/// Whether a float is finite because its operands are.
fn is_finite(function: &Function, float: Value) -> bool {
    let instruction = &function[float];
    let inputs = &instruction.operands[usize::from(instruction.op == Op::Select)..];
    if instruction.ty != Type::Float
        || inputs
            .iter()
            .any(|&input| function[input].ty != Type::Number)
    {
        return instruction.ty == Type::Number;
    }
    let size = |position: usize| match function[inputs[position]].op {
        Op::Constant(bits) => f64::from_bits(bits).abs(),
        Op::ToFloat => i64::MAX as f64,
        _ => f64::MAX,
    };
    let is_large_constant = |position: usize| {
        function
            .as_number(inputs[position])
            .is_some_and(|number| number.abs() >= 1.0)
    };
    match instruction.op {
        Op::Negate
        | Op::Abs
        | Op::Floor
        | Op::Ceiling
        | Op::Round
        | Op::Min
        | Op::Max
        | Op::Select => true,
        Op::Math(MathHelper::Arctan | MathHelper::Arctan2) => true,
        Op::Add | Op::Subtract => size(0).min(size(1)) < HARMLESS_ADDEND,
        Op::Multiply => (size(0) * size(1)).is_finite(),
        Op::Divide | Op::Remainder => is_large_constant(1),
        _ => false,
    }
}
