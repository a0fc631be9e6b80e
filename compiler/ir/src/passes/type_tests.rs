//! Turns `x:typename = "List"` into `x:istype("List")`, which makes no string and has a fast form.

use kerbo_runtime::builtins::fast::{self, Intrinsic};
use kerbo_runtime::builtins::structures::structure::STRUCTURE;
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::program::{Program, Slot};
use kerbo_runtime::vm::value::Value;
use rustc_hash::FxHashSet;

use crate::ir::{Function, Kinds, Op, Operands, ValueId};

pub fn rewrite_type_tests(function: &mut Function, program: &mut Program) {
    let mut names = Vec::new();
    for block in function.block_ids() {
        for test in std::mem::take(&mut function[block].instructions) {
            if let Some((name, wanted)) = compared_name(function, test, program) {
                let is_type = Op::CallMethod(program.slot(Slot::Cache("istype".to_owned())));
                let operands = [function[name].operands[0], wanted];
                let answer = function.add_value(is_type, &operands, function[name].origin);
                let expected = function.constant(Value::TRUE);
                function[block].instructions.push(answer);
                function[test].operands = Operands::from_slice(&[answer, expected]);
                names.push(name);
            }
            function[block].instructions.push(test);
        }
    }
    if names.is_empty() {
        return;
    }
    // TYPENAME cannot fail, so one that is no longer used can go.
    let use_counts = function.use_counts();
    let unused: FxHashSet<_> = names
        .into_iter()
        .filter(|name| use_counts[name.index()] == 0)
        .collect();
    for block in &mut function.blocks {
        block.instructions.retain(|value| !unused.contains(value));
    }
}

/// The TYPENAME that `test` compares, and the constant that it is compared with.
fn compared_name(
    function: &Function,
    test: ValueId,
    program: &Program,
) -> Option<(ValueId, ValueId)> {
    let (Op::Binary(Operator::Equal | Operator::NotEqual), &[name, wanted]) =
        (function[test].op, &function[test].operands[..])
    else {
        return None;
    };
    (is_type_name(function, name, program) && names_leaf_class(function, wanted, program))
        .then_some((name, wanted))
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
