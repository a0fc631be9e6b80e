//! What kOS's compiler emits, counted in opcodes (`tests/cases/timing` pins the totals).
//!
//! Every opcode costs 1. A charge is written as the sum of the opcodes that it stands for, and the
//! longer sequences have names.

macro_rules! opcodes {
    ($($(#[$meaning:meta])* $name:ident,)*) => {
        $($(#[$meaning])* pub const $name: u32 = 1;)*
    };
}

opcodes! {
    ADD_TRIGGER,
    /// Fails unless all arguments have been taken.
    ARG_BOTTOM,
    /// A conditional jump.
    BRANCH,
    CALL,
    DUP,
    /// Replaces a variable's name on the stack with its value.
    EVAL,
    EXISTS,
    /// Reads a suffix or an index, or finds a method.
    GET,
    JUMP,
    NOP,
    NOT,
    /// Any arithmetic or comparison.
    OPERATOR,
    POP,
    POP_SCOPE,
    PUSH,
    PUSH_DELEGATE,
    /// Pushes the marker that lies under the arguments of a call.
    PUSH_MARKER,
    PUSH_SCOPE,
    RETURN,
    /// Writes a suffix or an index.
    SET,
    /// Writes a variable, in any scope.
    STORE,
    /// Asks whether an argument is left.
    TEST_ARG_BOTTOM,
    TO_BOOLEAN,
    UNSET,
    WAIT,
}

/// The value stays on the stack, or is charged for by what follows.
pub const NOTHING: u32 = 0;

/// FOR opens its scope, and keeps the collection's `:iterator` in it.
pub const FOR_ENTRY: u32 = PUSH_SCOPE + GET + STORE;

/// A trigger's check ends in a branch. Then it either returns True to stay armed, or clears the
/// flag of PRESERVE; both take a push and one more opcode.
pub const TRIGGER_DECISION: u32 = BRANCH + PUSH + RETURN;

/// ON evaluates the old value and the new one, keeps a copy of the new one, and compares them.
pub const ON_COMPARISON: u32 = PUSH + EVAL + EVAL + DUP + STORE + OPERATOR;

/// LOCK stores a delegate, and UNLOCK stores a default one in its place.
pub const LOCK: u32 = PUSH_DELEGATE + STORE;

/// For a control, LOCK and UNLOCK also add or remove its trigger, and call the built-in
/// `toggleflybywire` with the name and a Boolean.
pub const CONTROL_LOCK: u32 = LOCK + (PUSH + ADD_TRIGGER) + (PUSH_MARKER + 2 * PUSH + CALL + POP);

/// The first file to lock a control gives it a default delegate, unless it has one.
pub const CONTROL_SET_UP: u32 = PUSH + EXISTS + BRANCH + PUSH + STORE;

/// RUN calls a loader routine with the path and the flag of ONCE, above the file's own arguments.
pub const RUN_STATEMENT: u32 = 2 * PUSH_MARKER + PUSH + EVAL + CALL + POP;

/// The loader keeps those two, calls the built-in `load` with the path and two constants, and
/// branches on whether the file was loaded before.
const LOAD: u32 = PUSH_SCOPE + 2 * STORE + (PUSH_MARKER + PUSH + EVAL + 2 * PUSH + CALL) + BRANCH;

/// The loader keeps the file's entry point, calls it, drops its result and returns 0.
const CALL_FILE: u32 = STORE + CALL + POP + PUSH + RETURN;

/// A file opens its scope, checks its arguments, closes the scope and returns 0.
const FILE_FRAME: u32 = PUSH_SCOPE + ARG_BOTTOM + POP_SCOPE + PUSH + RETURN;

/// The loader tests ONCE, drops the entry point, looks for an argument, drops the marker and
/// returns 0.
const SKIP_FILE: u32 = PUSH + BRANCH + POP + TEST_ARG_BOTTOM + BRANCH + POP + PUSH + RETURN;

/// A RUN ONCE that skips its file. Every RUN costs at least this.
pub const RUN_SKIPPED: u32 = RUN_STATEMENT + LOAD + SKIP_FILE;

/// A skipped RUN takes one more turn of the loader's loop for each argument that it drops.
pub const DROP_ARGUMENT: u32 = JUMP + POP + TEST_ARG_BOTTOM + BRANCH;

/// A RUN that runs its file, without the file's statements.
pub const RUN: u32 = RUN_STATEMENT + LOAD + CALL_FILE + FILE_FRAME;
