//! Which numbers are whole, and which of those are worth keeping as integers.

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use crate::analysis::Cfg;
use crate::ir::{Block, Field, Function, Op, Type, Value};

/// How sure it is that a number is whole and has 32 bits.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Wholeness {
    Unlikely,
    /// Nothing says otherwise, so a use as an index is enough to rely on it.
    Possible,
    /// It is whole, but a sum or product that goes round a loop may grow large.
    Whole,
    /// A length, a remainder, or a counter that moves in small steps.
    Small,
    /// No larger than a counter's step.
    #[default]
    Step,
}

/// A counter with larger steps, such as a time, could outgrow 32 bits in an ordinary run.
const LARGEST_STEP: f64 = 4.0;

/// Every whole number up to this size is a double.
pub(super) const LARGEST_EXACT: i64 = 1 << 53;

/// The operation that makes a number from others, as integers could do it, with its inputs.
pub(super) fn arithmetic(function: &Function, number: Value) -> Option<(Op, SmallVec<[Value; 2]>)> {
    let result = &function[function.operand_of(number, Op::Check)?];
    let (op, inputs) = match result.op {
        Op::Add | Op::Subtract | Op::Multiply | Op::Remainder | Op::Min | Op::Max => {
            (result.op, &result.operands[..])
        }
        Op::Negate | Op::Abs => (result.op, &result.operands[..]),
        Op::Select => (result.op, &result.operands[1..]),
        Op::Floor => {
            let quotient = &function[function.operand_of(result.operands[0], Op::Check)?];
            let divisor = function.as_number(*quotient.operands.get(1)?)?;
            let is_by_integer =
                quotient.op == Op::Divide && divisor >= 1.0 && divisor.fract() == 0.0;
            (
                is_by_integer.then_some(Op::FloorDivide)?,
                &quotient.operands[..],
            )
        }
        _ => return None,
    };
    inputs
        .iter()
        .all(|&input| function[input].ty == Type::Number)
        .then(|| (op, inputs.into()))
}

pub(super) struct Selection {
    /// The numbers that must become integers, behind a guard if need be.
    pub is_wanted: SecondaryMap<Value, bool>,
    /// Those of them that are passed to a parameter, which holds 32 bits.
    pub is_passed: SecondaryMap<Value, bool>,
}

/// Selects all counters, and whatever may be whole and leads to an index.
pub(super) fn select(function: &Function, cfg: &Cfg) -> Selection {
    let wholeness = infer(function, cfg);
    let mut homes = SecondaryMap::<Value, Option<(Block, usize)>>::new();
    let mut pending = Vec::new();
    for &block in &cfg.order {
        for (position, &parameter) in function[block].parameters.iter().enumerate() {
            homes[parameter] = Some((block, position));
            if function[parameter].ty == Type::Number && wholeness[parameter] >= Wholeness::Small {
                pending.push(parameter);
            }
        }
        let indexes = function[block]
            .instructions
            .iter()
            .filter_map(|&value| function.operand_of(value, Op::ToIndex));
        // A number that comes straight from memory is rounded more cheaply than it is checked.
        pending.extend(indexes.filter(|&index| {
            let is_computed =
                function[index].op == Op::Parameter || arithmetic(function, index).is_some();
            function[index].ty == Type::Number
                && is_computed
                && wholeness[index] >= Wholeness::Possible
        }));
    }

    let mut selection = Selection {
        is_wanted: SecondaryMap::new(),
        is_passed: SecondaryMap::new(),
    };
    while let Some(number) = pending.pop() {
        if std::mem::replace(&mut selection.is_wanted[number], true) {
            continue;
        }
        if let Some((block, position)) = homes[number] {
            for &from in cfg.predecessors(block) {
                let argument = function[from].exit.operands()[position];
                selection.is_passed[argument] = true;
                pending.push(argument);
            }
        } else if let Some((op, inputs)) = arithmetic(function, number) {
            // A small remainder says nothing of its dividend, and a floor nothing of fractions.
            let is_sure =
                |&input: &Value| level(function, &wholeness, input) >= Wholeness::Possible;
            if op != Op::Remainder && inputs.iter().all(is_sure) {
                pending.extend(inputs);
            }
        }
    }
    selection
}

/// An optimistic fixed point over the parameters.
fn infer(function: &Function, cfg: &Cfg) -> SecondaryMap<Value, Wholeness> {
    let mut wholeness = SecondaryMap::<Value, Wholeness>::new();
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for &block in &cfg.order {
            for (position, &parameter) in function[block].parameters.iter().enumerate() {
                if function[parameter].ty == Type::Number {
                    let arguments = cfg
                        .predecessors(block)
                        .iter()
                        .map(|&from| function[from].exit.operands()[position]);
                    let least = arguments
                        .map(|argument| of_argument(function, &wholeness, argument))
                        .min();
                    let least = least.unwrap_or(Wholeness::Unlikely);
                    has_changed |= std::mem::replace(&mut wholeness[parameter], least) != least;
                }
            }
            for &value in function[block]
                .instructions
                .iter()
                .filter(|&&value| function[value].ty == Type::Number)
            {
                let own = of_result(function, &wholeness, value);
                has_changed |= std::mem::replace(&mut wholeness[value], own) != own;
            }
        }
    }
    wholeness
}

fn level(
    function: &Function,
    wholeness: &SecondaryMap<Value, Wholeness>,
    number: Value,
) -> Wholeness {
    match function.as_number(number).map(f64::abs) {
        None => wholeness[number],
        Some(size) if size.fract() != 0.0 || size > LARGEST_EXACT as f64 => Wholeness::Unlikely,
        Some(..=LARGEST_STEP) => Wholeness::Step,
        Some(size) if size <= i32::MAX.into() => Wholeness::Small,
        Some(_) => Wholeness::Whole,
    }
}

fn of_argument(
    function: &Function,
    wholeness: &SecondaryMap<Value, Wholeness>,
    argument: Value,
) -> Wholeness {
    match level(function, wholeness, argument) {
        Wholeness::Whole if function.as_constant(argument).is_some() => Wholeness::Unlikely,
        Wholeness::Whole => Wholeness::Possible,
        other => other,
    }
}

fn of_result(
    function: &Function,
    wholeness: &SecondaryMap<Value, Wholeness>,
    number: Value,
) -> Wholeness {
    use Wholeness::{Possible, Small, Step, Unlikely, Whole};
    let Some((op, inputs)) = arithmetic(function, number) else {
        let checked = function
            .operand_of(number, Op::Check)
            .map(|checked| &function[checked]);
        return match checked {
            _ if function[number].op == Op::ToFloat => Small,
            // The general version hands back only what the fast one could have made.
            Some(checked) if matches!(checked.op, Op::Load(Field::Resumed(_))) => Step,
            Some(checked) if checked.ty == Type::Value => Possible,
            Some(checked) if matches!(checked.op, Op::Floor | Op::Ceiling | Op::Round) => Possible,
            _ => Unlikely,
        };
    };
    let first = level(function, wholeness, inputs[0]);
    let last = level(function, wholeness, inputs[inputs.len() - 1]);
    let least = first.min(last);
    match op {
        Op::Add | Op::Subtract if first.max(last) == Step => least.min(Small),
        Op::Add | Op::Subtract | Op::Multiply => least.min(Whole),
        Op::Remainder if least >= Whole => last.min(Small),
        Op::FloorDivide => first.max(Possible),
        _ => least,
    }
}
