//! Parts of the library that work in kerbo, as kOS's manual says they should, and go wrong in the
//! game.

use std::collections::HashMap;

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{BinaryOperator, Expr, ExprKind};
use kerbo_sema::names::{Access, BindingId, Meaning, Role};

use super::game_language::fails;
use super::{Subject, Warnings};
use crate::builtins::{self, Type};
use crate::script::name_of;

pub fn check(subject: &Subject, warnings: &mut Warnings) {
    for access in &subject.script.names.accesses {
        warnings.extend(in_access(subject, access));
    }
    for expr in &subject.script.exprs {
        warnings.extend(in_expr(subject, expr));
    }
    mixed_delegates(subject, warnings);
    warnings.extend(lone_raw_throttle(subject));
}

/// The raw inputs that make kOS apply the raw throttle too.
const RAW_INPUTS: [&str; 10] = [
    "fore",
    "pitch",
    "roll",
    "rotation",
    "starboard",
    "top",
    "translation",
    "wheelsteer",
    "wheelthrottle",
    "yaw",
];

fn lone_raw_throttle(subject: &Subject) -> Option<Diagnostic> {
    let opens = |access: &&Access| {
        access.name.text == "mainthrottle"
            && matches!(access.role, Role::Write(Meaning::Value(value)) if value.kind != ExprKind::Number(0.0))
            && subject
                .types
                .of(access.object)
                .is_some_and(|owner| owner.name() == "Control")
    };
    let accesses = &subject.script.names.accesses;
    let first = accesses.iter().find(opens)?;
    let is_input =
        |access: &Access| access.role.is_write() && RAW_INPUTS.contains(&access.name.text.as_str());
    (!accesses.iter().any(is_input)).then(|| {
        fails(
            first.name.span,
            "kOS applies MAINTHROTTLE only while another raw control is in use",
            "lock THROTTLE, or set PILOTMAINTHROTTLE",
        )
    })
}

fn calls_donothing<'a>(subject: &Subject<'a>, callee: &'a Expr) -> bool {
    let delegate = match &callee.kind {
        ExprKind::Suffix { object, name } if name.text == "call" => object,
        _ => callee,
    };
    subject.builtin_variable(subject.origin(delegate)) == Some("donothing")
}

fn in_access(subject: &Subject, access: &Access) -> Option<Diagnostic> {
    let (what, help) = match (
        subject.types.of(access.object),
        access.name.text.as_str(),
        access.role,
    ) {
        (Some(Type::PATH) | None, "hasextension", Role::Read | Role::Call(_)) => (
            "kOS answers the opposite for HASEXTENSION",
            "write `:extension <> \"\"`",
        ),
        (Some(Type::TIME_STAMP | Type::TIME_SPAN), "day" | "hour" | "minute", Role::Write(_))
        | (Some(Type::TIME_STAMP), "second", Role::Write(_)) => (
            "setting this part of a time gives a wrong time in kOS",
            "add a number of seconds to the time instead",
        ),
        _ => return None,
    };
    Some(fails(access.name.span, what, help))
}

fn in_expr<'a>(subject: &Subject<'a>, expr: &'a Expr) -> Option<Diagnostic> {
    let is_time = |operand| {
        matches!(
            subject.types.of(operand),
            Some(Type::TIME_STAMP | Type::TIME_SPAN)
        )
    };
    match &expr.kind {
        ExprKind::Binary {
            operator: BinaryOperator::LessOrEqual | BinaryOperator::GreaterOrEqual,
            operator_span,
            left,
            right,
        } if is_time(left) || is_time(right) => Some(fails(
            *operator_span,
            "kOS has no `<=` or `>=` for times",
            "use `<` or `>`, or compare `:seconds`",
        )),
        ExprKind::Call { callee, .. } if calls_donothing(subject, callee) => Some(fails(
            callee.span,
            "kOS refuses to call DONOTHING",
            "use an empty function, `{ }`",
        )),
        ExprKind::Call { callee, arguments } if is_named(callee, &["writejson"]) => {
            let direction = direction_in(subject, arguments.first()?)?;
            let help = "save its `:pitch`, `:yaw` and `:roll` instead";
            Some(fails(
                direction.span,
                "kOS reads a Direction back from JSON as a different one",
                help,
            ))
        }
        _ => None,
    }
}

fn is_named(callee: &Expr, names: &[&str]) -> bool {
    name_of(callee).is_some_and(|name| names.contains(&name))
}

/// The value itself if it is a Direction, or one that is put into it as it is made.
fn direction_in<'a>(subject: &Subject, value: &'a Expr) -> Option<&'a Expr> {
    match &value.kind {
        _ if subject.types.of(value) == Some(Type::DIRECTION) => Some(value),
        ExprKind::Call { callee, arguments }
            if is_named(callee, &["list", "lex", "lexicon", "queue", "stack"]) =>
        {
            arguments
                .iter()
                .find_map(|item| direction_in(subject, item))
        }
        _ => None,
    }
}

/// Where delegates meet, and so are likely to be called from one place.
#[derive(PartialEq, Eq, Hash)]
enum Slot<'a> {
    Variable(&'a str, Option<BindingId>),
    Parameter(&'a str, usize),
}

/// Once a call has reached a script's delegate, kOS sends it astray when it is given a built-in
/// one.
fn mixed_delegates(subject: &Subject, warnings: &mut Warnings) {
    let mut holds_own: HashMap<Slot, bool> = HashMap::new();

    let mut store = |slot, value: &Expr| {
        let Some(is_built_in) = is_built_in_delegate(subject, value) else {
            return;
        };
        let holds_own = holds_own.entry(slot).or_default();
        if is_built_in && *holds_own {
            let what = "kOS goes astray when one call is given first a script's delegate and then a built-in one";
            warnings.add(fails(
                value.span,
                what,
                "wrap the built-in in a function: `{ parameter x. return abs(x). }`",
            ));
        }
        *holds_own |= !is_built_in;
    };
    for used in &subject.script.names.references {
        let name = used.name.text.as_str();
        match used.role {
            Role::Call(arguments) if !builtins::is_name(name) => {
                for (index, argument) in arguments.iter().enumerate() {
                    store(Slot::Parameter(name, index), argument);
                }
            }
            Role::Write(Meaning::Value(value)) => {
                let local = used.lookup.variable.locals.first().copied();
                store(Slot::Variable(name, local), value);
            }
            _ => {}
        }
    }
}

/// `None` if `value` is not plainly a delegate.
fn is_built_in_delegate(subject: &Subject, value: &Expr) -> Option<bool> {
    match &value.kind {
        ExprKind::Function(_) => Some(false),
        ExprKind::Delegate(operand) => Some(subject.types.builtin_callee(operand).is_some()),
        _ => None,
    }
}
