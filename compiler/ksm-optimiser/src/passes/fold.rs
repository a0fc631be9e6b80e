//! Works out operations on constants, where the game is sure to get the same bits.

use std::f64::consts::{E, PI};

use kerbo_ksm::Program;
use kerbo_ksm::program::{Callee, Constant, Op};
use kerbo_runtime::vm::ops::Operator;

use crate::edit::{Edits, like};

/// `None` if it is not known, or would fail.
pub(super) fn binary(operator: Operator, left: &Constant, right: &Constant) -> Option<Constant> {
    let (left, right) = match (left, right) {
        (Constant::Number(left), Constant::Number(right)) => (*left, *right),
        (Constant::Text(left), Constant::Text(right)) if operator == Operator::Add => {
            return (left.len() + right.len() <= LONGEST_TEXT)
                .then(|| Constant::Text(format!("{left}{right}")));
        }
        _ => return None,
    };
    match operator {
        Operator::Add => number(left + right),
        Operator::Subtract => number(left - right),
        Operator::Multiply => number(left * right),
        Operator::Divide => number(left / right),
        Operator::Power => whole_power(left, right),
        _ => Some(Constant::Boolean(
            operator.accepts(left.partial_cmp(&right)),
        )),
    }
}

/// A script can double a string on each line, and the file must not grow with it.
const LONGEST_TEXT: usize = 256;

/// Other powers depend on the C library of the player's computer.
fn whole_power(base: f64, exponent: f64) -> Option<Constant> {
    let is_whole = |number: f64| number.fract() == 0.0 && number.abs() <= f64::from(i32::MAX);
    if !is_whole(base) || !is_whole(exponent) || exponent < 0.0 {
        return None;
    }
    let power = (base as i64).checked_pow(exponent as u32)?;
    (power.unsigned_abs() < 1 << f64::MANTISSA_DIGITS).then_some(Constant::Number(power as f64))
}

/// Whether a built-in's result is a number that depends on its arguments alone.
pub(super) fn gives_number(function: &str) -> bool {
    const FUNCTIONS: &str = "abs arccos arcsin arctan arctan2 ceiling cos floor ln log10 mod round \
        sin sqrt tan unchar vang vdot vectorangle vectordotproduct";
    FUNCTIONS.split(' ').any(|name| name == function)
}

/// A built-in function of one number.
pub(super) fn function(name: &str, argument: f64) -> Option<Constant> {
    match name {
        "abs" => number(argument.abs()),
        "sqrt" => number(argument.sqrt()),
        "floor" => number(argument.floor()),
        "ceiling" => number(argument.ceil()),
        _ => None,
    }
}

pub(super) fn truth(constant: &Constant) -> Option<bool> {
    match *constant {
        Constant::Boolean(truth) => Some(truth),
        Constant::Number(number) => Some(number != 0.0),
        _ => None,
    }
}

/// The game has no negative zero.
pub(super) fn number(number: f64) -> Option<Constant> {
    number.is_finite().then_some(Constant::Number(number + 0.0))
}

/// `constant:pi` and its kin. The physical constants are the game's to say.
pub fn fold_named_constants(program: &mut Program) {
    let is_hidden = |op: &Op| matches!(op, Op::Store(_, name) if name == "constant");
    if program.instructions().any(|next| is_hidden(&next.op)) {
        return;
    }
    for code in program.sections_mut() {
        let mut edits = Edits::default();
        for (position, pair) in code.windows(2).enumerate() {
            let Op::GetMember(suffix) = &pair[1].op else {
                continue;
            };
            match &pair[0].op {
                Op::PushName(name) if name == "constant" => {}
                Op::Call(Callee::Builtin(name))
                    if name == "constant"
                        && code[position - 1].op == Op::Push(Constant::Marker) =>
                {
                    edits.remove(position - 1);
                    let variable = Op::PushName(name.clone());
                    edits.replace(position, [like(&pair[0], variable)]);
                }
                _ => continue,
            }
            let value = match suffix.as_str() {
                "pi" => PI,
                "e" => E,
                "degtorad" => 1.0_f64.to_radians(),
                "radtodeg" => 1.0_f64.to_degrees(),
                _ => continue,
            };
            let push = Op::Push(Constant::Number(value));
            edits.replace(position, [like(&pair[0], push)]);
            edits.remove(position + 1);
        }
        edits.apply(code);
    }
}
