//! Moves what does not change in a loop to its preheader, guards included.
//!
//! Only what every whole pass runs is moved. A guard that has been moved leaves by the preheader's
//! checkpoint, so at worst the general version runs a loop in which the guard was never reached.

use rustc_hash::FxHashSet;

use crate::analysis::{Cfg, Dominators, Loop, innermost_loops};
use crate::ir::{Function, Op, Operands, Type, Value};

pub fn hoist_invariants(function: &mut Function) {
    let cfg = Cfg::new(function);
    let dominators = Dominators::new(&cfg);
    for found in innermost_loops(function, &cfg) {
        let Some(state) = function.last_checkpoint(found.preheader) else {
            continue;
        };
        let varying = found.values(function).collect();
        let mut hoisting = Hoisting {
            writers: found.writers(function),
            function,
            found: &found,
            state,
            varying,
        };
        for &block in found
            .blocks
            .iter()
            .filter(|&&block| dominators.dominates(block, found.latch))
        {
            let mut instructions = std::mem::take(&mut hoisting.function[block].instructions);
            instructions.retain(|&value| !hoisting.hoist(value));
            hoisting.function[block].instructions = instructions;
        }
    }
}

struct Hoisting<'a> {
    function: &'a mut Function,
    found: &'a Loop,
    state: Value,
    writers: Vec<Op>,
    /// The values that are still defined in the loop.
    varying: FxHashSet<Value>,
}

impl Hoisting<'_> {
    /// Tells whether the instruction has moved.
    fn hoist(&mut self, value: Value) -> bool {
        let op = self.function[value].op;
        let count = self.function[value].operands.len() - usize::from(op.is_guard());
        let inputs = Operands::from_slice(&self.function[value].operands[..count]);
        if !op.is_repeatable() || op == Op::Assume {
            return false;
        }
        if inputs.iter().any(|input| self.varying.contains(input)) {
            if op == Op::Check {
                self.check_first_value(inputs[0], self.function[value].ty);
            }
            return false;
        }
        let mut changes = self
            .writers
            .iter()
            .filter(|&&writer| op.is_changed_by(writer))
            .peekable();
        if changes.peek().is_some() {
            // A variable that the loop sets is loaded once before it. Value numbering then carries
            // it round in a parameter.
            if matches!(op, Op::Load(field) if field.is_variable())
                && changes.all(|writer| matches!(writer, Op::Store(_)))
            {
                self.function
                    .append(self.found.preheader, op, Type::Value, &inputs);
            }
            return false;
        }
        if op.is_guard() {
            self.function[value].operands[count] = self.state;
        }
        self.function[self.found.preheader].instructions.push(value);
        self.varying.remove(&value);
        true
    }

    /// Checks a header's parameter before the loop too. If the loop keeps it of that type, it can
    /// then be unboxed, and the check within the loop goes.
    fn check_first_value(&mut self, parameter: Value, ty: Type) {
        let preheader = self.found.preheader;
        let Some(position) = self.function[self.found.header]
            .parameters
            .iter()
            .position(|&own| own == parameter)
        else {
            return;
        };
        if self.function[parameter].ty == Type::Value {
            let first = self.function[preheader].exit.operands()[position];
            let checked = self
                .function
                .append(preheader, Op::Check, ty, &[first, self.state]);
            let boxed = self
                .function
                .append(preheader, Op::Box, Type::Value, &[checked]);
            self.function.arguments_mut(preheader)[position] = boxed;
        }
    }
}
