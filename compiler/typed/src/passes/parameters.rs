//! Unboxes the parameters of blocks, where every argument is of one type or is one constant.
//!
//! What the general version hands over has no say in that. It is checked at its entry instead, and
//! goes back to the general version if it does not fit.

use cranelift_entity::SecondaryMap;

use super::flow::{Replacements, retain_parameters};
use super::fold::known_type;
use crate::analysis::Cfg;
use crate::ir::{Block, Condition, Field, Function, Op, Type, Value};

#[derive(Clone, Copy, Default, PartialEq)]
enum Given {
    #[default]
    Nothing,
    Constant(Value),
    Typed(Type),
    Mixed,
}

pub fn unbox_parameters(function: &mut Function) {
    let cfg = Cfg::new(function);
    let given = infer(function, &cfg);
    let mut replacements = Replacements::default();
    let mut unboxed = Vec::new();
    for &block in &cfg.order {
        for (position, parameter) in function[block].parameters.clone().into_iter().enumerate() {
            match given[parameter] {
                Given::Constant(constant) => {
                    replacements.insert(parameter, constant);
                    require_constant(function, &cfg, block, position, constant);
                }
                Given::Typed(ty) => unboxed.push((block, position, ty)),
                Given::Nothing | Given::Mixed => {}
            }
        }
    }
    for (block, position, ty) in unboxed {
        unbox(function, &cfg, block, position, ty);
    }
    for &block in &cfg.order {
        retain_parameters(function, &cfg, block, |parameter| {
            replacements.resolve(parameter) == parameter
        });
    }
    replacements.apply(function);
}

fn is_handed_over(function: &Function, value: Value) -> bool {
    matches!(function[value].op, Op::Load(Field::Resumed(_)))
}

/// An optimistic fixed point, so that a value that only goes round a loop keeps its type.
fn infer(function: &Function, cfg: &Cfg) -> SecondaryMap<Value, Given> {
    let mut given = SecondaryMap::<Value, Given>::new();
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for &block in &cfg.order {
            for (position, &parameter) in function[block].parameters.iter().enumerate() {
                if function[parameter].ty != Type::Value {
                    continue;
                }
                let mut all = given[parameter];
                for &from in cfg.predecessors(block) {
                    // What only the general version can bring into a loop is unknown.
                    if all == Given::Nothing && cfg.is_back_edge(from, block) {
                        break;
                    }
                    let argument = function[from].exit.operands()[position];
                    // What is handed over has a say after all, if it cannot be checked on this way.
                    if entry_state(function, from, argument).is_none() {
                        all = join(function, all, of_argument(function, &given, argument));
                    }
                }
                let all = if all == Given::Nothing {
                    Given::Mixed
                } else {
                    all
                };
                has_changed |= given[parameter] != all;
                given[parameter] = all;
            }
        }
    }
    given
}

fn of_argument(function: &Function, given: &SecondaryMap<Value, Given>, argument: Value) -> Given {
    match function[argument].op {
        Op::Parameter if function[argument].ty == Type::Value => given[argument],
        Op::Constant(_) => Given::Constant(argument),
        _ => known_type(function, argument).map_or(Given::Mixed, Given::Typed),
    }
}

fn join(function: &Function, a: Given, b: Given) -> Given {
    let type_of = |given: Given| match given {
        Given::Constant(constant) => known_type(function, constant).filter(|ty| ty.is_testable()),
        Given::Typed(ty) => Some(ty),
        Given::Nothing | Given::Mixed => None,
    };
    match (a, b) {
        (Given::Nothing, other) | (other, Given::Nothing) => other,
        _ if a == b => a,
        _ => type_of(a)
            .filter(|&ty| type_of(b) == Some(ty))
            .map_or(Given::Mixed, Given::Typed),
    }
}

/// The checkpoint by which an entry gives back `argument`, if that is something handed over.
fn entry_state(function: &Function, from: Block, argument: Value) -> Option<Value> {
    if is_handed_over(function, argument) {
        function.last_checkpoint(from)
    } else {
        None
    }
}

fn require_constant(
    function: &mut Function,
    cfg: &Cfg,
    block: Block,
    position: usize,
    constant: Value,
) {
    for &from in cfg.predecessors(block) {
        let argument = function[from].exit.operands()[position];
        if let Some(state) = entry_state(function, from, argument) {
            let is_same = function.append(
                from,
                Op::Compare(Condition::Equal),
                Type::Bool,
                &[argument, constant],
            );
            function.append(from, Op::Guard, Type::Nothing, &[is_same, state]);
        }
    }
}

/// The old parameter becomes a box of the new one. Value numbering then cancels the pairs.
fn unbox(function: &mut Function, cfg: &Cfg, block: Block, position: usize, ty: Type) {
    function.replace_parameter(block, position, ty, Op::Box);
    for &from in cfg.predecessors(block) {
        let argument = function[from].exit.operands()[position];
        let unboxed = match entry_state(function, from, argument) {
            Some(state) => function.append(from, Op::Check, ty, &[argument, state]),
            None => function.append(from, Op::Unbox, ty, &[argument]),
        };
        function.arguments_mut(from)[position] = unboxed;
    }
}
