//! The IR: functions of basic blocks, in SSA form with block parameters.
//!
//! Every value is a Kerboscript value, and every operation has the language's full meaning. Guesses about types
//! live in analyses beside the IR, so a wrong guess can cost time but never change a result.

mod dominators;
mod flow;
pub mod intrinsic;
mod kinds;
mod op;
mod print;
mod proven;
mod verify;

use std::ops::{Index, IndexMut};

#[doc(hidden)]
pub use dominators::Dominators;
#[doc(hidden)]
pub use flow::{FlowGraph, LoopNest};
use kerbo_runtime::vm::program::{SiteId, SlotId};
use kerbo_runtime::vm::value::Value;
#[doc(hidden)]
pub use kinds::Kinds;
pub use op::{BuiltinRef, Captured, Op};
#[doc(hidden)]
pub use op::{LocalId, ScopeId};
pub use print::Printed;
#[doc(hidden)]
pub use proven::proven_kinds;
use smallvec::SmallVec;
pub use verify::verify;

/// An instruction, and the value that it gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ValueId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BlockId(pub u32);

impl ValueId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl BlockId {
    pub const ENTRY: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub type Operands = SmallVec<[ValueId; 4]>;

/// Where an instruction comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    pub site: SiteId,
    /// The inlined calls between the function and the site.
    pub inlined: u16,
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub op: Op,
    pub operands: Operands,
    pub origin: Origin,
}

/// How a block ends. Only a jump passes arguments, so the targets of a branch have no parameters.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Exit {
    Jump(BlockId, Operands),
    /// The condition is a Boolean.
    Branch {
        condition: ValueId,
        then: BlockId,
        otherwise: BlockId,
    },
    Return(ValueId),
    /// After an instruction that always fails.
    #[default]
    Unreachable,
}

impl Exit {
    pub fn successors(&self) -> impl DoubleEndedIterator<Item = BlockId> + use<> {
        let targets = match *self {
            Self::Jump(target, _) => [Some(target), None],
            Self::Branch {
                then, otherwise, ..
            } => [Some(then), Some(otherwise)],
            Self::Return(_) | Self::Unreachable => [None, None],
        };
        targets.into_iter().flatten()
    }

    pub fn map_successors(&mut self, mut map: impl FnMut(BlockId) -> BlockId) {
        match self {
            Self::Jump(target, _) => *target = map(*target),
            Self::Branch {
                then, otherwise, ..
            } => (*then, *otherwise) = (map(*then), map(*otherwise)),
            Self::Return(_) | Self::Unreachable => {}
        }
    }

    pub fn operands(&self) -> &[ValueId] {
        match self {
            Self::Jump(_, arguments) => arguments,
            Self::Branch {
                condition: value, ..
            }
            | Self::Return(value) => std::slice::from_ref(value),
            Self::Unreachable => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [ValueId] {
        match self {
            Self::Jump(_, arguments) => arguments,
            Self::Branch {
                condition: value, ..
            }
            | Self::Return(value) => std::slice::from_mut(value),
            Self::Unreachable => &mut [],
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub parameters: Vec<ValueId>,
    pub instructions: Vec<ValueId>,
    pub exit: Exit,
    /// Not expected to run.
    pub is_cold: bool,
}

/// A function, lock, trigger or file body.
#[derive(Clone, Debug)]
pub struct Function {
    /// Where its code is installed, which is also its identity.
    pub slot: SlotId,
    /// Indexed by [`ValueId`]. Those that no block lists are dead. Constants are in no block.
    pub values: Vec<Instruction>,
    pub blocks: Vec<Block>,
}

impl Function {
    pub fn new(slot: SlotId) -> Self {
        Self {
            slot,
            values: Vec::new(),
            blocks: vec![Block::default()],
        }
    }

    pub fn add_block(&mut self) -> BlockId {
        self.blocks.push(Block::default());
        BlockId(self.blocks.len() as u32 - 1)
    }

    /// An instruction that is in no block yet.
    pub fn add_value(&mut self, op: Op, operands: &[ValueId], origin: Origin) -> ValueId {
        self.values.push(Instruction {
            op,
            operands: Operands::from_slice(operands),
            origin,
        });
        ValueId(self.values.len() as u32 - 1)
    }

    pub fn append(
        &mut self,
        block: BlockId,
        op: Op,
        operands: &[ValueId],
        origin: Origin,
    ) -> ValueId {
        let value = self.add_value(op, operands, origin);
        self[block].instructions.push(value);
        value
    }

    pub fn add_parameter(&mut self, block: BlockId) -> ValueId {
        let parameter = self.add_value(Op::Parameter, &[], Origin::default());
        self[block].parameters.push(parameter);
        parameter
    }

    pub fn constant(&mut self, value: Value) -> ValueId {
        self.add_value(Op::Constant(value), &[], Origin::default())
    }

    pub fn as_constant(&self, value: ValueId) -> Option<Value> {
        match self[value].op {
            Op::Constant(constant) => Some(constant),
            _ => None,
        }
    }

    pub fn block_ids(&self) -> impl DoubleEndedIterator<Item = BlockId> + use<> {
        (0..self.blocks.len() as u32).map(BlockId)
    }

    pub fn instructions(&self) -> impl Iterator<Item = ValueId> {
        self.blocks
            .iter()
            .flat_map(|block| &block.instructions)
            .copied()
    }

    /// Every use of a value, by instructions and exits.
    pub fn uses(&self) -> impl Iterator<Item = ValueId> {
        let by_exits = self.blocks.iter().flat_map(|block| block.exit.operands());
        self.instructions()
            .flat_map(|value| &self[value].operands)
            .chain(by_exits)
            .copied()
    }

    pub fn use_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.values.len()];
        for value in self.uses() {
            counts[value.index()] += 1;
        }
        counts
    }

    pub fn map_uses(&mut self, mut map: impl FnMut(ValueId) -> ValueId) {
        for block in &mut self.blocks {
            for value in &block.instructions {
                for operand in &mut self.values[value.index()].operands {
                    *operand = map(*operand);
                }
            }
            for operand in block.exit.operands_mut() {
                *operand = map(*operand);
            }
        }
    }
}

impl Index<ValueId> for Function {
    type Output = Instruction;

    fn index(&self, value: ValueId) -> &Instruction {
        &self.values[value.index()]
    }
}

impl IndexMut<ValueId> for Function {
    fn index_mut(&mut self, value: ValueId) -> &mut Instruction {
        &mut self.values[value.index()]
    }
}

impl Index<BlockId> for Function {
    type Output = Block;

    fn index(&self, block: BlockId) -> &Block {
        &self.blocks[block.index()]
    }
}

impl IndexMut<BlockId> for Function {
    fn index_mut(&mut self, block: BlockId) -> &mut Block {
        &mut self.blocks[block.index()]
    }
}
