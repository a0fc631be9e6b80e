//! The typed IR: SSA with block parameters, over unboxed numbers and checked pointers.
//!
//! A guard names a checkpoint, which records a point of the general IR and the values that are
//! live there. When the guard fails, the function leaves for its general version at that point.
//! Nothing between a checkpoint and its guards has an effect, so that stretch can be run again.

mod memory;
mod op;
mod parse;
mod print;
mod types;

use std::ops::{Index, IndexMut};

use cranelift_entity::{PrimaryMap, entity_impl};
use kerbo_ir::ir::Origin;
pub use memory::{Cell, Field, Key};
pub use op::{Condition, Generic, Op};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;
pub use types::Type;

/// An instruction, and the value that it gives.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(u32);
entity_impl!(Value, "v");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Block(u32);
entity_impl!(Block, "b");

/// A place in the general IR at which one version of a function hands over to the other.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Point(u32);
entity_impl!(Point, "p");

pub type Operands = SmallVec<[Value; 4]>;

#[derive(Clone, Debug)]
pub struct Instruction {
    pub op: Op,
    pub ty: Type,
    pub operands: Operands,
    pub origin: Origin,
}

/// How a block ends. Only a jump passes arguments.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Exit {
    Jump(Block, Operands),
    /// `otherwise` is laid out first.
    Branch {
        condition: Value,
        then: Block,
        otherwise: Block,
    },
    /// With the result and the opcode count.
    Return([Value; 2]),
    /// Hands over to the function's other version at a checkpoint.
    Leave(Value),
    /// Follows an instruction that always fails.
    #[default]
    Unreachable,
}

impl Exit {
    pub fn successors(&self) -> impl DoubleEndedIterator<Item = Block> + use<> {
        let targets = match *self {
            Self::Jump(target, _) => [Some(target), None],
            Self::Branch {
                then, otherwise, ..
            } => [Some(then), Some(otherwise)],
            Self::Return(_) | Self::Leave(_) | Self::Unreachable => [None, None],
        };
        targets.into_iter().flatten()
    }

    pub fn operands(&self) -> &[Value] {
        match self {
            Self::Jump(_, arguments) => arguments,
            Self::Return(values) => values,
            Self::Branch {
                condition: value, ..
            }
            | Self::Leave(value) => std::slice::from_ref(value),
            Self::Unreachable => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Value] {
        match self {
            Self::Jump(_, arguments) => arguments,
            Self::Return(values) => values,
            Self::Branch {
                condition: value, ..
            }
            | Self::Leave(value) => std::slice::from_mut(value),
            Self::Unreachable => &mut [],
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct BlockData {
    pub parameters: Vec<Value>,
    pub instructions: Vec<Value>,
    pub exit: Exit,
    /// The block is not expected to run.
    pub is_cold: bool,
}

impl BlockData {
    /// All that the block defines.
    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.parameters.iter().chain(&self.instructions).copied()
    }
}

/// One version of a script's function.
#[derive(Clone, Debug, Default)]
pub struct Function {
    /// Values that no block lists are dead, except for constants, which are in no block.
    pub values: PrimaryMap<Value, Instruction>,
    pub blocks: PrimaryMap<Block, BlockData>,
    /// Where a call begins. Its parameters are the opcode count, the delegate, and the address and
    /// number of the arguments. A general version has none.
    pub start: Option<Block>,
    /// Where the other version can hand over. Each block's parameter is the opcode count.
    pub entries: Vec<(Point, Block)>,
    constants: FxHashMap<(Type, u64), Value>,
}

impl Function {
    pub fn add_block(&mut self) -> Block {
        self.blocks.push(BlockData::default())
    }

    /// Makes an instruction that is in no block yet.
    pub fn add_value(&mut self, op: Op, ty: Type, operands: &[Value]) -> Value {
        self.values.push(Instruction {
            op,
            ty,
            operands: Operands::from_slice(operands),
            origin: Origin::default(),
        })
    }

    pub fn append(&mut self, block: Block, op: Op, ty: Type, operands: &[Value]) -> Value {
        let value = self.add_value(op, ty, operands);
        self[block].instructions.push(value);
        value
    }

    pub fn add_parameter(&mut self, block: Block, ty: Type) -> Value {
        let parameter = self.add_value(Op::Parameter, ty, &[]);
        self[block].parameters.push(parameter);
        parameter
    }

    /// Gives a block a parameter of another type, and returns it. The old parameter becomes the
    /// block's first instruction, a `conversion` of the new one. The arguments are left as they are.
    pub fn replace_parameter(
        &mut self,
        block: Block,
        position: usize,
        ty: Type,
        conversion: Op,
    ) -> Value {
        let new = self.add_value(Op::Parameter, ty, &[]);
        let old = std::mem::replace(&mut self[block].parameters[position], new);
        self[old].op = conversion;
        self[old].operands.push(new);
        self[block].instructions.insert(0, old);
        new
    }

    /// Equal constants are one value.
    pub fn constant(&mut self, ty: Type, bits: u64) -> Value {
        if let Some(&known) = self.constants.get(&(ty, bits)) {
            return known;
        }
        let value = self.add_value(Op::Constant(bits), ty, &[]);
        self.constants.insert((ty, bits), value);
        value
    }

    pub fn integer(&mut self, integer: i64) -> Value {
        self.constant(Type::Int, integer.cast_unsigned())
    }

    pub fn number(&mut self, number: f64) -> Value {
        let ty = if number.is_finite() {
            Type::Number
        } else {
            Type::Float
        };
        self.constant(ty, number.to_bits())
    }

    pub fn boolean(&mut self, truth: bool) -> Value {
        self.constant(Type::Bool, truth.into())
    }

    pub fn as_constant(&self, value: Value) -> Option<u64> {
        match self[value].op {
            Op::Constant(bits) => Some(bits),
            _ => None,
        }
    }

    pub fn as_integer(&self, value: Value) -> Option<i64> {
        let bits = self.as_constant(value)?;
        (self[value].ty == Type::Int).then_some(bits.cast_signed())
    }

    pub fn as_number(&self, value: Value) -> Option<f64> {
        let bits = self.as_constant(value)?;
        (self[value].ty == Type::Number).then_some(f64::from_bits(bits))
    }

    /// The first operand of `value`, if its operation is `op`.
    pub fn operand_of(&self, value: Value, op: Op) -> Option<Value> {
        let instruction = &self[value];
        (instruction.op == op).then(|| instruction.operands[0])
    }

    /// The blocks at which control can enter.
    pub fn roots(&self) -> impl Iterator<Item = Block> {
        let entries = self.entries.iter().map(|&(_, block)| block);
        self.start.into_iter().chain(entries)
    }

    pub fn instructions(&self) -> impl Iterator<Item = Value> {
        self.blocks
            .values()
            .flat_map(|block| &block.instructions)
            .copied()
    }

    /// The points at which this version may hand over to the other.
    pub fn exit_points(&self) -> impl Iterator<Item = Point> {
        self.instructions()
            .filter_map(|value| match self[value].op {
                Op::Checkpoint(point) => Some(point),
                _ => None,
            })
    }

    /// Whether a block is expected to run, and makes a call.
    pub fn calls(&self, block: Block) -> bool {
        let is_call = |&value: &Value| self[value].op.is_call();
        !self[block].is_cold && self[block].instructions.iter().any(is_call)
    }

    pub fn uses_in(&self, block: Block) -> impl Iterator<Item = Value> {
        let instructions = self[block].instructions.iter();
        let operands = instructions.flat_map(|&value| &self[value].operands);
        operands.chain(self[block].exit.operands()).copied()
    }

    pub fn map_uses(&mut self, mut map: impl FnMut(Value) -> Value) {
        for block in self.blocks.keys() {
            self.map_uses_in(block, &mut map);
        }
    }

    pub fn map_uses_in(&mut self, block: Block, mut map: impl FnMut(Value) -> Value) {
        let block = &mut self.blocks[block];
        for &value in &block.instructions {
            for operand in &mut self.values[value].operands {
                *operand = map(*operand);
            }
        }
        for operand in block.exit.operands_mut() {
            *operand = map(*operand);
        }
    }

    /// The arguments of the jump that ends `block`.
    pub fn arguments_mut(&mut self, block: Block) -> &mut Operands {
        match &mut self[block].exit {
            Exit::Jump(_, arguments) => arguments,
            _ => unreachable!("only jumps lead to a block with parameters"),
        }
    }

    /// The last checkpoint of `block`, if a guard at the block's end could still use it.
    pub fn last_checkpoint(&self, block: Block) -> Option<Value> {
        let backwards = self[block].instructions.iter().rev().copied();
        backwards
            .take_while(|&value| !self[value].op.has_effect())
            .find(|&value| self[value].ty == Type::State)
    }
}

impl Index<Value> for Function {
    type Output = Instruction;

    fn index(&self, value: Value) -> &Instruction {
        &self.values[value]
    }
}

impl IndexMut<Value> for Function {
    fn index_mut(&mut self, value: Value) -> &mut Instruction {
        &mut self.values[value]
    }
}

impl Index<Block> for Function {
    type Output = BlockData;

    fn index(&self, block: Block) -> &BlockData {
        &self.blocks[block]
    }
}

impl IndexMut<Block> for Function {
    fn index_mut(&mut self, block: Block) -> &mut BlockData {
        &mut self.blocks[block]
    }
}
