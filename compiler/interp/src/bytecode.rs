//! The bytecode. Each instruction is a fast path for one IR instruction, which it falls back on.
//!
//! A call's registers hold, in order: the delegate and its environment, the constants, the
//! arguments, the other values, and room for the operands of a call. A `cost` is a number of
//! opcodes to count before the instruction does its work.

use kerbo_ir::ir::{BlockId, Function, ValueId};
use kerbo_runtime::vm::abi::MathHelper;
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::program::{SiteId, SlotId};
use kerbo_runtime::vm::value::Value;

pub type Register = u32;

pub const DELEGATE: Register = 0;
pub const ENVIRONMENT: Register = 1;
pub const FIRST_CONSTANT: Register = 2;
/// Every function has at least this many constants, so that a call copies them with no loop.
pub const FEWEST_CONSTANTS: usize = 6;

pub struct Bytecode {
    pub function: Function,
    pub instructions: Vec<Instruction>,
    /// For each instruction, the one of the IR that it stands for.
    pub sources: Vec<ValueId>,
    /// What each [`Operands`] is a part of.
    pub operands: Vec<Register>,
    /// By IR value.
    pub registers: Vec<Register>,
    pub first_constants: [Value; FEWEST_CONSTANTS],
    pub more_constants: Vec<Value>,
    pub first_argument: Register,
    /// By the number of arguments, up to as many as have registers.
    pub entries: Vec<Entry>,
    /// The registers from here on hold the operands of a call.
    pub scratch: Register,
    pub register_count: u32,
    /// The loops at which native code can take over.
    pub loops: Vec<BlockId>,
}

/// Where a call goes on once its arguments have been counted, if its depth and the deadline allow.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    /// An index into the instructions.
    pub start: u32,
    pub cost: u32,
    /// Whether the instructions that are skipped begin with a safepoint.
    pub is_safepoint: bool,
}

#[derive(Clone, Copy, Debug)]
#[repr(u16)]
pub enum Instruction {
    /// Has no fast path.
    General,
    Move(Unary),
    /// For the constants that only cold blocks use.
    Constant(Register, Value),

    Add(Binary),
    Subtract(Binary),
    Multiply(Binary),
    Divide(Binary),
    Operate(Operator, Binary),
    Negate(Unary),
    Truth(Unary),
    Not(Unary),
    Advance(Binary),
    Successor(Unary),

    Abs(Unary),
    Sqrt(Unary),
    Floor(Unary),
    Min(Binary),
    Max(Binary),
    Modulo(Binary),
    /// A function of one number has it as both operands.
    Math(MathHelper, Binary),
    NewVector(Register, [Register; 3]),

    /// For an argument whose position is computed.
    Argument(Unary),
    NewFrame(Unary, u32),
    NewDelegate(Unary, SlotId),
    ParentFrame(Unary),
    LoadFrame(Captured),
    StoreFrame(Captured),
    /// A load, and the `Require` of it with this global.
    ReadFrame(Captured, SlotId),
    LoadGlobal(Register, SlotId),
    StoreGlobal(Register, SlotId),
    /// A load, and the `Require` of it.
    ReadGlobal(Register, SlotId),
    Require(Unary),
    Coalesce(Binary),

    GetIndex(Indexed),
    SetIndex(Indexed),
    GetKey(Named),
    SetKey(Named),
    GetSuffix(Named),
    SetSuffix(Named),
    /// This and the next get a suffix whose name is most often a list's or a vector's.
    Length(Named),
    Component(u8, Named),
    /// From the source, the position and the version.
    ForItem(Register, [Register; 3]),

    Builtin(SlotId, Call),
    /// Calls the first of the two registers whose value is present.
    CallValue([Register; 2], Call),
    /// Calls a suffix of the first operand. The slot is its cache.
    CallSuffix(SlotId, Call),
    /// This and the next call a method whose name is most often a list's or a lexicon's.
    Push(Binary),
    HasKey(Binary),

    CheckDepth,
    Safepoint {
        cost: u32,
    },
    /// Where native code may take over: the head of one of [`Bytecode::loops`].
    LoopHead {
        number: u32,
        work: u32,
    },

    Jump(Edge),
    /// A jump to a safepoint, which is passed on the way. If `work` is not zero, a loop's head
    /// lies just before the safepoint.
    Repeat {
        edge: Edge,
        work: u32,
    },
    If(Register, Branch),
    IfPresent(Register, Branch),
    /// Whether there is an argument at a constant position.
    IfArgument(u32, Branch),
    IfLess([Register; 2], Branch),
    IfAtMost([Register; 2], Branch),
    IfEqual([Register; 2], Branch),
    /// Tests the number against the stop and the step.
    IfInRange([Register; 3], Branch),
    Return {
        cost: u32,
        value: Register,
    },

    // A superinstruction replaces the first of a run of instructions, and does the rest as well.
    /// `ForItem`, `IfPresent`.
    NextItem(Register, [Register; 3]),
    /// `Successor`, `Repeat`, `NextItem`.
    RepeatItems(Unary),
    /// `Advance`, `Repeat`, `IfInRange`.
    RepeatRange(Binary),
}

#[derive(Clone, Copy, Debug)]
pub struct Unary {
    pub to: Register,
    pub from: Register,
}

#[derive(Clone, Copy, Debug)]
pub struct Binary {
    pub to: Register,
    pub left: Register,
    pub right: Register,
}

/// A variable in a scope frame. Here and below, `value` is what is loaded or stored.
#[derive(Clone, Copy, Debug)]
pub struct Captured {
    pub value: Register,
    pub frame: Register,
    pub index: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Indexed {
    pub value: Register,
    pub object: Register,
    pub index: Register,
}

/// A suffix or a constant key, whose name is in the cache.
#[derive(Clone, Copy, Debug)]
pub struct Named {
    pub value: Register,
    pub object: Register,
    pub cache: SlotId,
}

#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub cost: u32,
    pub to: Register,
    pub operands: Operands,
    pub site: SiteId,
}

/// A part of [`Bytecode::operands`].
#[derive(Clone, Copy, Debug)]
pub struct Operands {
    pub start: u32,
    pub count: u32,
}

impl Operands {
    #[inline]
    pub fn without_first(self) -> Self {
        Self {
            start: self.start + 1,
            count: self.count - 1,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub cost: u32,
    /// The bytes from the instruction to its successor. While a function is being translated, it
    /// is the number of a block, and then an index into the instructions.
    pub target: i32,
}

#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub then: Edge,
    pub otherwise: Edge,
}

const _: () = assert!(size_of::<Instruction>() == 32);

impl Instruction {
    pub fn edges_mut(&mut self) -> impl Iterator<Item = &mut Edge> {
        use Instruction::*;
        let edges = match self {
            Jump(edge) | Repeat { edge, .. } => [Some(edge), None],
            If(_, branch)
            | IfPresent(_, branch)
            | IfArgument(_, branch)
            | IfLess(_, branch)
            | IfAtMost(_, branch)
            | IfEqual(_, branch)
            | IfInRange(_, branch) => [Some(&mut branch.then), Some(&mut branch.otherwise)],
            _ => [None, None],
        };
        edges.into_iter().flatten()
    }
}
