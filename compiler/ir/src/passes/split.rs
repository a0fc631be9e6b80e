//! Splitting a block at an instruction, to give it an expected form and a cold one.

use crate::ir::{Block, BlockId, Exit, Function, Instruction, Op, Operands, Origin, ValueId};

#[derive(Clone, Copy)]
pub(super) struct Arms {
    pub expected: BlockId,
    pub other: BlockId,
    /// Holds the rest of the block.
    pub after: BlockId,
}

/// Ends `block` before `position`, with no exit, and moves what follows `length` instructions to a block of its own.
pub(super) fn cut(
    function: &mut Function,
    block: BlockId,
    position: usize,
    length: usize,
) -> (Arms, Vec<ValueId>) {
    let [expected, other, after] = [(); 3].map(|()| function.add_block());
    let instructions = function[block].instructions.split_off(position + length);
    let exit = std::mem::take(&mut function[block].exit);
    function[after] = Block {
        instructions,
        exit,
        ..Block::default()
    };
    function[other].is_cold = true;
    (
        Arms {
            expected,
            other,
            after,
        },
        function[block].instructions.split_off(position),
    )
}

/// Takes out one instruction, whose value becomes the parameter of the block after the arms.
pub(super) fn split_at(
    function: &mut Function,
    block: BlockId,
    position: usize,
) -> (Arms, Instruction) {
    let (arms, taken) = cut(function, block, position, 1);
    (arms, arms.merge(function, taken[0]))
}

impl Arms {
    /// Makes `value` a parameter of the block after the arms, and returns what it was.
    pub fn merge(self, function: &mut Function, value: ValueId) -> Instruction {
        function[self.after].parameters.push(value);
        std::mem::replace(
            &mut function[value],
            Instruction {
                op: Op::Parameter,
                operands: Operands::new(),
                origin: Origin::default(),
            },
        )
    }

    pub fn branch(self, function: &mut Function, block: BlockId, condition: ValueId) {
        function[block].exit = Exit::Branch {
            condition,
            then: self.expected,
            otherwise: self.other,
        };
    }

    /// Ends an arm with the instruction that gives the value there.
    pub fn finish(
        self,
        function: &mut Function,
        arm: BlockId,
        op: Op,
        operands: &[ValueId],
        origin: Origin,
    ) {
        let result = function.append(arm, op, operands, origin);
        function[arm].exit = Exit::Jump(self.after, Operands::from_slice(&[result]));
    }
}
