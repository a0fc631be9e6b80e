//! The verifier. In the blocks that can be reached:
//!
//! - each value is defined once, and each use is dominated by its definition or is of a constant;
//! - each instruction has the operands that its operation takes, and each of those gives a result;
//! - a jump passes as many arguments as its target has parameters, and a branch's targets have none, and no other way in;
//! - a branch's condition is proven to be a Boolean;
//! - nothing jumps to the entry block, and no local is left unpromoted.

use super::{BlockId, Exit, Function, Op, ValueId};
use super::{Dominators, FlowGraph, Kinds, proven_kinds};

pub fn verify(function: &Function) -> Result<(), String> {
    let graph = FlowGraph::new(function);
    if !graph.predecessors(BlockId::ENTRY).is_empty() {
        return Err("the entry block has a predecessor".to_owned());
    }
    let mut verifier = Verifier {
        function,
        dominators: Dominators::new(&graph),
        homes: vec![None; function.values.len()],
    };
    graph.order.iter().try_for_each(|&block| {
        verifier
            .block(block)
            .map_err(|fault| format!("{block:?}: {fault}"))
    })?;

    let kinds = proven_kinds(function, &graph);
    graph
        .order
        .iter()
        .try_for_each(|&block| match function[block].exit {
            Exit::Branch {
                then, otherwise, ..
            } if [then, otherwise]
                .iter()
                .any(|&target| graph.predecessors(target).len() > 1) =>
            {
                Err(format!(
                    "{block:?}: a target of the branch has another predecessor"
                ))
            }
            Exit::Branch { condition, .. }
                if !kinds[condition.index()].is_within(Kinds::BOOLEAN) =>
            {
                Err(format!("{block:?}: the condition may not be a Boolean"))
            }
            _ => Ok(()),
        })
}

struct Verifier<'a> {
    function: &'a Function,
    dominators: Dominators,
    /// The block of each value that has been seen so far.
    homes: Vec<Option<BlockId>>,
}

impl Verifier<'_> {
    fn block(&mut self, id: BlockId) -> Result<(), String> {
        let block = &self.function[id];
        block
            .parameters
            .iter()
            .try_for_each(|&parameter| self.define(parameter, id))?;
        for &value in &block.instructions {
            self.instruction(value, id)?;
            self.define(value, id)?;
        }
        block
            .exit
            .operands()
            .iter()
            .try_for_each(|&operand| self.check_use(operand, id))?;
        let passed = if let Exit::Jump(_, arguments) = &block.exit {
            arguments.len()
        } else {
            0
        };
        match block
            .exit
            .successors()
            .find(|&target| self.function[target].parameters.len() != passed)
        {
            Some(target) => Err(format!("{target:?} does not take {passed} arguments")),
            None => Ok(()),
        }
    }

    fn instruction(&self, value: ValueId, block: BlockId) -> Result<(), String> {
        let (op, operands) = (self.function[value].op, &self.function[value].operands);
        let is_unpromoted = matches!(
            op,
            Op::EnterScope(_) | Op::LoadLocal(_) | Op::StoreLocal(_) | Op::ScopeEnvironment(_)
        );
        if op.is_constant() || op == Op::Parameter || is_unpromoted {
            return Err(format!("{op:?} is listed as an instruction"));
        }
        let (fewest, takes_more) = op.operand_count();
        if operands.len() < fewest || operands.len() > fewest && !takes_more {
            return Err(format!("{op:?} has {} operands", operands.len()));
        }
        operands
            .iter()
            .try_for_each(|&operand| self.check_use(operand, block))
    }

    fn define(&mut self, value: ValueId, block: BlockId) -> Result<(), String> {
        self.homes[value.index()]
            .replace(block)
            .map_or(Ok(()), |_| Err(format!("{value:?} is defined twice")))
    }

    fn check_use(&self, value: ValueId, block: BlockId) -> Result<(), String> {
        let op = self.function[value].op;
        let is_defined =
            self.homes[value.index()].is_some_and(|home| self.dominators.dominates(home, block));
        match op.is_constant() || is_defined && op.has_result() {
            true => Ok(()),
            false => Err(format!("{value:?} ({op:?}) is used where it has no value")),
        }
    }
}

#[cfg(test)]
mod tests {
    use kerbo_runtime::vm::program::SlotId;
    use kerbo_runtime::vm::value::Value;

    use super::*;
    use crate::ir::Origin;

    /// A branch whose arms meet again, and a value that is loaded in one of them.
    fn diamond(condition: Value) -> (Function, ValueId, BlockId) {
        let mut function = Function::new(SlotId(0));
        let [then, otherwise, end] = [(); 3].map(|()| function.add_block());
        let condition = function.constant(condition);
        function[BlockId::ENTRY].exit = Exit::Branch {
            condition,
            then,
            otherwise,
        };
        let loaded = function.append(then, Op::LoadGlobal(SlotId(1)), &[], Origin::default());
        function[then].exit = Exit::Jump(end, [].into_iter().collect());
        function[otherwise].exit = function[then].exit.clone();
        function[end].exit = Exit::Return(condition);
        (function, loaded, end)
    }

    #[test]
    fn each_kind_of_fault_is_found() {
        assert_eq!(verify(&diamond(Value::TRUE).0), Ok(()));
        assert!(
            verify(&diamond(Value::ZERO).0)
                .unwrap_err()
                .contains("Boolean")
        );

        let (mut function, loaded, end) = diamond(Value::TRUE);
        function[end].exit = Exit::Return(loaded);
        assert!(verify(&function).unwrap_err().contains("no value"));

        let (mut function, _, end) = diamond(Value::TRUE);
        function.add_parameter(end);
        assert!(verify(&function).unwrap_err().contains("arguments"));

        let (mut function, _, end) = diamond(Value::TRUE);
        function.append(end, Op::Negate, &[], Origin::default());
        assert!(verify(&function).unwrap_err().contains("operands"));
    }
}
