//! The operations. Each one's operands are listed in brackets.

use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::program::{FileId, SlotId};
use kerbo_runtime::vm::tables::{Builtin, Effect, MemberKind};
use kerbo_runtime::vm::value::{Tag, Value};

use super::Kinds;

/// A local variable of a file, until it has become SSA values or a place in a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LocalId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScopeId(pub u32);

/// A variable in a scope frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Captured {
    pub index: u32,
    /// Its declaration. Variables of different declarations never share a place.
    pub declaration: (FileId, LocalId),
}

/// A table entry, and the slot through which generated code reaches it.
#[derive(Clone, Copy, Debug)]
pub struct BuiltinRef {
    pub slot: SlotId,
    pub entry: &'static Builtin,
}

impl BuiltinRef {
    /// The entry's main name, if it is a function.
    pub fn function_name(self) -> &'static str {
        if self.entry.form == MemberKind::Method {
            self.entry.name()
        } else {
            ""
        }
    }
}

impl PartialEq for BuiltinRef {
    fn eq(&self, other: &Self) -> bool {
        self.slot == other.slot
    }
}

impl Eq for BuiltinRef {}

impl std::hash::Hash for BuiltinRef {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.slot.hash(state);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// A number, Boolean, counter or marker. It is in no block, and can be used anywhere.
    Constant(Value),
    /// A string constant, likewise in no block.
    Text(SlotId),
    /// Of a block.
    Parameter,

    /// The delegate through which the function was called.
    Callee,
    /// (counter) Whether the call has an argument at this position.
    HasArgument,
    /// (counter) Only where `HasArgument` is known to hold.
    Argument,
    /// (counter) The next counter.
    Successor,
    /// In the rest of a function that the interpreter began: one of the values that it hands over, and its kinds.
    Resumed(u32, Kinds),

    /// Makes a scope's locals absent. This and the next three exist only until locals are promoted.
    EnterScope(ScopeId),
    LoadLocal(LocalId),
    /// (value)
    StoreLocal(LocalId),
    /// What a function that is defined in the scope closes over.
    ScopeEnvironment(ScopeId),

    /// (parent) A frame of this many absent variables.
    NewFrame(u32),
    /// (frame)
    ParentFrame,
    /// (frame)
    LoadFrame(Captured),
    /// (frame, value)
    StoreFrame(Captured),
    /// (environment)
    NewDelegate(SlotId),
    /// (delegate)
    Environment,
    LoadGlobal(SlotId),
    /// (value)
    StoreGlobal(SlotId),
    /// (value)
    IsPresent,
    /// (value)
    HasTag(Tag),
    /// (first, second) The first if it is present.
    Coalesce,
    /// (value) The value if it is present, else this global variable, else an error.
    Require(SlotId),

    /// (left, right)
    Binary(Operator),
    /// (value)
    Negate,
    /// (value) As a Boolean.
    Truth,
    /// (Boolean)
    Not,
    /// (number, stop, signed step) Whether a FOR over RANGE goes on.
    InRange,
    /// (number, signed step) Their sum, unchecked: an infinite one is not in range.
    Advance,

    /// (object) The slot is the use's cache, which holds the name.
    GetSuffix(SlotId),
    /// (object, value)
    SetSuffix(SlotId),
    /// (object, index)
    GetIndex,
    /// (object, index, value)
    SetIndex,
    /// (object) An index that is a constant string.
    GetKey(SlotId),
    /// (object, value)
    SetKey(SlotId),

    /// (arguments…) Calls a function, or reads a variable, or sets it to the one argument.
    Builtin(BuiltinRef),
    /// (object, arguments…) A suffix that cannot be a lexicon's key, and so runs no script code.
    CallMethod(SlotId),
    /// (object, arguments…)
    CallSuffix(SlotId),
    /// (callable, variable, arguments…) See `ops::call_name`. The slot is the global variable of the name.
    CallName(SlotId),
    /// (callee, arguments…)
    CallValue,
    /// (value) Whether it is a delegate of this function.
    IsFunction(SlotId),
    /// (counter) Whether the second word of a global function or lock names this function.
    IsBoundTo(SlotId),
    /// (delegate, arguments…) Only where one of those two is known to hold.
    CallKnown(SlotId),

    /// Counts kOS opcodes. Charges may move and merge, but not across an instruction that `runs_script`.
    Charge(u32),
    /// Lets ticks end, triggers run and garbage be collected.
    Safepoint,
    /// Fails if calls are nested too deep.
    CheckDepth,
}

impl Op {
    pub fn is_constant(self) -> bool {
        matches!(self, Self::Constant(_) | Self::Text(_))
    }

    /// May run any script code, and so uses the opcode count and may change any variable.
    pub fn runs_script(self) -> bool {
        match self {
            Self::Builtin(builtin) => builtin.entry.effect == Effect::World,
            Self::CallSuffix(_)
            | Self::CallName(_)
            | Self::CallValue
            | Self::CallKnown(_)
            | Self::Safepoint => true,
            _ => false,
        }
    }

    /// The result depends on the operands alone, and nothing can go wrong.
    pub fn is_total(self) -> bool {
        use Op::*;
        matches!(
            self,
            Callee
                | HasArgument
                | Argument
                | Successor
                | ParentFrame
                | Environment
                | IsPresent
                | Coalesce
                | Not
        ) || matches!(
            self,
            InRange | Advance | IsFunction(_) | IsBoundTo(_) | HasTag(_) | Resumed(..)
        )
    }

    /// Can be dropped if its result is not used.
    pub fn is_removable(self) -> bool {
        use Op::*;
        let is_plain_read = |builtin: BuiltinRef| {
            builtin.entry.effect == Effect::Pure && builtin.entry.form == MemberKind::Property
        };
        matches!(self, Builtin(builtin) if is_plain_read(builtin) && builtin.entry.setter.is_none())
            || self.is_total()
            || matches!(
                self,
                Parameter | LoadFrame(_) | LoadGlobal(_) | NewFrame(_) | NewDelegate(_)
            )
    }

    pub fn has_result(self) -> bool {
        use Op::*;
        !matches!(
            self,
            EnterScope(_)
                | StoreLocal(_)
                | StoreFrame(_)
                | StoreGlobal(_)
                | SetSuffix(_)
                | SetIndex
        ) && !matches!(self, SetKey(_) | Charge(_) | Safepoint | CheckDepth)
    }

    /// The fewest operands, and whether more may follow.
    pub fn operand_count(self) -> (usize, bool) {
        use Op::*;
        match self {
            Constant(_) | Text(_) | Parameter | Callee | LoadGlobal(_) | Charge(_) | Safepoint
            | CheckDepth => (0, false),
            Resumed(..) | EnterScope(_) | LoadLocal(_) | ScopeEnvironment(_) => (0, false),
            HasArgument | Argument | Successor | StoreLocal(_) | NewFrame(_) | ParentFrame
            | LoadFrame(_) => (1, false),
            NewDelegate(_) | Environment | StoreGlobal(_) | IsPresent | Require(_) | Negate
            | Truth | Not => (1, false),
            GetSuffix(_) | GetKey(_) | IsFunction(_) | IsBoundTo(_) | HasTag(_) => (1, false),
            StoreFrame(_) | Coalesce | Binary(_) | Advance | SetSuffix(_) | GetIndex
            | SetKey(_) => (2, false),
            InRange | SetIndex => (3, false),
            Builtin(_) => (0, true),
            CallMethod(_) | CallSuffix(_) | CallValue | CallKnown(_) => (1, true),
            CallName(_) => (2, true),
        }
    }
}
