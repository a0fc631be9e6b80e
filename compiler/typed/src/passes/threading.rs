//! Jump threading: a Boolean that is merged only to be branched on is branched on where it is made.
//! A test of a merged value's type is answered on the ways in.

use cranelift_entity::SecondaryMap;

use super::flow::{Replacements, tidy_flow};
use super::fold::known_type;
use crate::analysis::Cfg;
use crate::ir::{Exit, Function, Op, Operands, Type, Value};

pub fn thread_jumps(function: &mut Function) {
    let cfg = Cfg::new(function);
    answer_tests(function, &cfg);
    let mut uses = SecondaryMap::<Value, u32>::new();
    function.map_uses(|value| {
        uses[value] += 1;
        value
    });
    // From the end, so that a branch which has moved up can move again.
    for &block in cfg.order.iter().rev() {
        let data = &function[block];
        let Exit::Branch {
            condition,
            then,
            otherwise,
        } = data.exit
        else {
            continue;
        };
        if data.parameters != [condition] || uses[condition] > 1 || !data.instructions.is_empty() {
            continue;
        }
        for &from in cfg.predecessors(block) {
            let condition = function[from].exit.operands()[0];
            function[from].exit = match function.as_constant(condition) {
                Some(truth) => {
                    Exit::Jump(if truth != 0 { then } else { otherwise }, Operands::new())
                }
                None => Exit::Branch {
                    condition,
                    then,
                    otherwise,
                },
            };
        }
    }
    tidy_flow(function);
}

/// The answer becomes a parameter. A branch on that need not wait for the value to be worked out.
fn answer_tests(function: &mut Function, cfg: &Cfg) {
    let mut replacements = Replacements::default();
    for &block in &cfg.order {
        let sources = cfg.predecessors(block);
        if sources.is_empty() || function[block].parameters.is_empty() {
            continue;
        }
        for test in std::mem::take(&mut function[block].instructions) {
            if let Op::Is(wanted) = function[test].op
                && let tested = function[test].operands[0]
                && let Some(position) = function[block]
                    .parameters
                    .iter()
                    .position(|&own| own == tested)
                && let Some(types) = sources
                    .iter()
                    .map(|&from| known_type(function, function[from].exit.operands()[position]))
                    .collect::<Option<Vec<Type>>>()
            {
                for (&from, ty) in sources.iter().zip(types) {
                    let answer = function.boolean(ty == wanted);
                    function.arguments_mut(from).push(answer);
                }
                replacements.insert(test, function.add_parameter(block, Type::Bool));
            } else {
                function[block].instructions.push(test);
            }
        }
    }
    replacements.apply(function);
}
