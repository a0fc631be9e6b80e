//! The bytecode. Each instruction is a fast path for one IR instruction, which it falls back on.

use kerbo_ir::ir::{BlockId, Function, ValueId};
use kerbo_runtime::vm::program::SlotId;
use kerbo_runtime::vm::value::Value;

pub type Register = u32;

/// An index into the instructions.
pub type Target = u32;

/// The operands of a call: their number, then their registers, from this index in
/// [`Bytecode::operands`].
pub type OperandList = u32;

/// `cost` is the opcodes to count first. A conditional jump is taken if its test gives `when`.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    /// Has no fast path.
    General,
    Move {
        to: Register,
        from: Register,
    },
    Charge {
        cost: u32,
    },

    Add {
        to: Register,
        left: Register,
        right: Register,
    },
    Subtract {
        to: Register,
        left: Register,
        right: Register,
    },
    Multiply {
        to: Register,
        left: Register,
        right: Register,
    },
    Divide {
        to: Register,
        left: Register,
        right: Register,
    },
    Advance {
        to: Register,
        from: Register,
        step: Register,
    },
    Successor {
        to: Register,
        from: Register,
    },

    Argument {
        to: Register,
        position: Register,
    },
    Callee {
        to: Register,
    },
    Environment {
        to: Register,
        delegate: Register,
    },
    ParentFrame {
        to: Register,
        frame: Register,
    },
    LoadFrame {
        to: Register,
        frame: Register,
        index: u32,
    },
    StoreFrame {
        from: Register,
        frame: Register,
        index: u32,
    },
    LoadGlobal {
        to: Register,
        slot: SlotId,
    },
    StoreGlobal {
        from: Register,
        slot: SlotId,
    },
    /// A load, and the `Require` of it.
    ReadGlobal {
        to: Register,
        slot: SlotId,
    },
    Require {
        to: Register,
        from: Register,
    },
    Coalesce {
        to: Register,
        first: Register,
        second: Register,
    },

    GetIndex {
        to: Register,
        object: Register,
        index: Register,
    },
    SetIndex {
        from: Register,
        object: Register,
        index: Register,
    },
    GetSuffix {
        to: Register,
        object: Register,
        cache: SlotId,
    },
    SetSuffix {
        from: Register,
        object: Register,
        cache: SlotId,
    },
    GetKey {
        to: Register,
        object: Register,
        cache: SlotId,
    },
    ForItem {
        to: Register,
        operands: OperandList,
    },

    Builtin {
        cost: u16,
        to: Register,
        slot: SlotId,
        operands: OperandList,
    },
    CallSuffix {
        cost: u16,
        to: Register,
        cache: SlotId,
        operands: OperandList,
    },
    /// The arguments follow `callees` operands, of which the first that is present is called.
    Call {
        cost: u16,
        callees: u8,
        to: Register,
        operands: OperandList,
    },

    CheckDepth,
    Safepoint {
        cost: u16,
    },
    /// Where native code may take over: the head of one of [`Bytecode::loops`].
    LoopHead {
        number: u32,
    },

    Jump {
        cost: u16,
        target: Target,
    },
    /// A jump to a safepoint, which is passed on the way.
    Repeat {
        cost: u16,
        target: Target,
    },
    JumpIf {
        cost: u16,
        when: bool,
        value: Register,
        target: Target,
    },
    JumpIfPresent {
        cost: u16,
        when: bool,
        value: Register,
        target: Target,
    },
    JumpIfArgument {
        cost: u16,
        when: bool,
        position: Register,
        target: Target,
    },
    JumpIfLess {
        cost: u16,
        when: bool,
        left: Register,
        right: Register,
        target: Target,
    },
    JumpIfAtMost {
        cost: u16,
        when: bool,
        left: Register,
        right: Register,
        target: Target,
    },
    JumpIfEqual {
        cost: u16,
        when: bool,
        left: Register,
        right: Register,
        target: Target,
    },
    JumpIfInRange {
        cost: u16,
        when: bool,
        operands: OperandList,
        target: Target,
    },
    Return {
        cost: u16,
        value: Register,
    },
}

impl Instruction {
    pub fn target_mut(&mut self) -> Option<&mut Target> {
        use Instruction::*;
        match self {
            Jump { target, .. }
            | Repeat { target, .. }
            | JumpIf { target, .. }
            | JumpIfPresent { target, .. }
            | JumpIfArgument { target, .. }
            | JumpIfLess { target, .. }
            | JumpIfAtMost { target, .. }
            | JumpIfEqual { target, .. }
            | JumpIfInRange { target, .. } => Some(target),
            _ => None,
        }
    }
}

pub struct Bytecode {
    pub function: Function,
    pub instructions: Vec<Instruction>,
    /// For each instruction, the one of the IR that it stands for.
    pub sources: Vec<ValueId>,
    pub operands: Vec<u32>,
    /// By IR value.
    pub registers: Vec<Register>,
    /// What the first registers start as.
    pub constants: Vec<Value>,
    /// The registers from here on hold the operands of a call.
    pub scratch: Register,
    pub register_count: u32,
    /// The outermost loops at which the function can be resumed.
    pub loops: Vec<BlockId>,
    /// For each of those, the work that a pass counts as.
    pub pass_work: Vec<i64>,
}
