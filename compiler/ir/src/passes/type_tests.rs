//! Turns `x:typename = "List"` into `x:istype("List")`, which makes no string and has a fast form.

use kerbo_runtime::builtins::fast::{self, Intrinsic};
use kerbo_runtime::builtins::structures::structure::STRUCTURE;
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::program::{Program, Slot};

use crate::ir::{Function, Kinds, Op, Operands, ValueId};

pub fn rewrite_type_tests(function: &mut Function, program: &mut Program) {
    let use_counts = function.use_counts();
    for test in function.instructions().collect::<Vec<_>>() {
        let (Op::Binary(operator), &[name, wanted]) =
            (function[test].op, &function[test].operands[..])
        else {
            continue;
        };
        let is_equality = matches!(operator, Operator::Equal | Operator::NotEqual);
        if is_equality
            && use_counts[name.index()] == 1
            && is_type_name(function, name, program)
            && names_leaf_class(function, wanted, program)
        {
            function[name].op = Op::CallMethod(program.slot(Slot::Cache("istype".to_owned())));
            function[name].operands.push(wanted);
            let expected = function.constant(kerbo_runtime::vm::value::Value::TRUE);
            function[test].operands = Operands::from_slice(&[name, expected]);
        }
    }
}

fn is_type_name(function: &Function, value: ValueId, program: &Program) -> bool {
    let Op::GetSuffix(cache) = function[value].op else {
        return false;
    };
    let entry = STRUCTURE.suffix(program.describe_slot(cache).name());
    entry.and_then(|entry| fast::suffix_form(&STRUCTURE, entry)) == Some(Intrinsic::TypeName)
}

/// No class derives from these, so being of the type and having its name are the same.
fn names_leaf_class(function: &Function, value: ValueId, program: &Program) -> bool {
    let Op::Text(slot) = function[value].op else {
        return false;
    };
    let name = program.describe_slot(slot).name();
    Kinds::VISIBLE
        .iter()
        .filter_map(Kinds::plain_class)
        .any(|class| class.name.eq_ignore_ascii_case(name))
}
