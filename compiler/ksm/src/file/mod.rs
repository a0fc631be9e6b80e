//! The `.ksm` format, as kOS's `CompiledObject-doc.md` describes it.
//!
//! A file is gzip around the magic number and these sections, each of which begins with `%` and a
//! letter:
//!
//! - `A`, a pool of typed operands. An instruction refers to one by its offset.
//! - `F`, `I` and `M`, any number of times: functions, then code that runs first, then main code.
//! - `D`, the ranges of code bytes that come from each line.
//!
//! Every instruction has a label, which is that of the one before with its last number increased.
//! A pseudo-instruction, the *reset*, breaks that sequence.

mod read;
mod write;

use kerbo_runtime::vm::ops::Operator;
pub use read::{MAX_UNPACKED_BYTES, read};
pub use write::{Style, write};

use crate::program::{Op, Storage};

const MAGIC: &[u8] = b"k\x03XE";
const SECTION: u8 = b'%';
/// The label of the game's own routine for RUN.
const LOADER: &str = "@LR00";
const INDIRECT: &str = "<indirect>";
const SCRIPT_PRIORITY: i32 = 20;
const CONTROL_PRIORITY: i32 = 30;

/// The types in the pool. The last four are a script's values, and the others the machine's own.
mod tag {
    pub const NULL: u8 = 0;
    pub const BOOL: u8 = 1;
    pub const BYTE: u8 = 2;
    pub const SHORT: u8 = 3;
    pub const INT: u8 = 4;
    pub const FLOAT: u8 = 5;
    pub const DOUBLE: u8 = 6;
    pub const STRING: u8 = 7;
    pub const MARKER: u8 = 8;
    pub const SCALAR_INT: u8 = 9;
    pub const SCALAR_DOUBLE: u8 = 10;
    pub const BOOLEAN_VALUE: u8 = 11;
    pub const STRING_VALUE: u8 = 12;
}

/// The opcodes that have operands in the pool, but for the stores.
mod code {
    pub const GET_MEMBER: u8 = 0x36;
    pub const SET_MEMBER: u8 = 0x37;
    pub const BRANCH_FALSE: u8 = 0x3a;
    pub const JUMP: u8 = 0x3b;
    pub const CALL: u8 = 0x4c;
    pub const RETURN: u8 = 0x4d;
    pub const PUSH: u8 = 0x4e;
    pub const ADD_TRIGGER: u8 = 0x53;
    pub const GET_METHOD: u8 = 0x57;
    pub const PUSH_SCOPE: u8 = 0x5a;
    pub const POP_SCOPE: u8 = 0x5b;
    pub const BRANCH_TRUE: u8 = 0x5e;
    pub const PUSH_DELEGATE: u8 = 0xcd;
    pub const PUSH_ADDRESS: u8 = 0xce;
    pub const RESET: u8 = 0xf0;
}

const STORES: [(u8, Storage); 4] = [
    (0x34, Storage::Nearest),
    (0x58, Storage::Local),
    (0x59, Storage::Global),
    (0x5c, Storage::Existing),
];

/// The opcodes that have no operand in the pool.
static PLAIN: [(u8, Op); 28] = [
    (0x33, Op::Nop),
    (0x35, Op::Unset),
    (0x38, Op::GetIndex),
    (0x39, Op::SetIndex),
    (0x3c, Op::Binary(Operator::Add)),
    (0x3d, Op::Binary(Operator::Subtract)),
    (0x3e, Op::Binary(Operator::Multiply)),
    (0x3f, Op::Binary(Operator::Divide)),
    (0x40, Op::Binary(Operator::Power)),
    (0x41, Op::Binary(Operator::Greater)),
    (0x42, Op::Binary(Operator::Less)),
    (0x43, Op::Binary(Operator::GreaterOrEqual)),
    (0x44, Op::Binary(Operator::LessOrEqual)),
    (0x45, Op::Binary(Operator::Equal)),
    (0x46, Op::Binary(Operator::NotEqual)),
    (0x47, Op::Negate),
    (0x48, Op::ToBoolean),
    (0x49, Op::Not),
    (0x4f, Op::Pop),
    (0x50, Op::Dup),
    (0x51, Op::Swap),
    (0x52, Op::Eval),
    (0x54, Op::RemoveTrigger),
    (0x55, Op::Wait),
    (0x5f, Op::Exists),
    (0x60, Op::ArgBottom),
    (0x61, Op::TestArgBottom),
    (0x62, Op::TestCancelled),
];
