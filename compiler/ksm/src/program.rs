//! The instructions of kOS's machine, and programs made of them.
//!
//! The machine has a stack of operands and a chain of scopes, which it searches by name. Each
//! instruction takes one of a tick's opcodes. Operands from the stack are listed in brackets, with
//! the topmost last.

use std::fmt;

use kerbo_runtime::vm::ops::Operator;

/// What COMPILE hands to the built-in `load` if no output is named.
pub const DEFAULT_OUTPUT: &str = "-default-compile-out-";
/// The built-in that gives a control to its lock, or takes it back.
pub const SWITCH_CONTROL: &str = "toggleflybywire";
/// How the name begins of the variable in which a trigger notes PRESERVE.
pub const PRESERVE_FLAG: &str = "keep-";

/// One file's code.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    /// Functions, locks and triggers. In a program that was read, one entry may hold several.
    pub routines: Vec<Routine>,
    /// What runs when the file does. It returns by running off its end.
    pub body: Vec<Instruction>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Routine {
    /// The game labels the entry of a function or lock with its name.
    pub name: Option<String>,
    /// It begins with the label of its entry.
    pub code: Vec<Instruction>,
}

impl Program {
    /// The code of each routine, and then the body.
    pub fn sections(&self) -> impl Iterator<Item = &Vec<Instruction>> {
        let routines = self.routines.iter().map(|routine| &routine.code);
        routines.chain([&self.body])
    }

    pub fn sections_mut(&mut self) -> impl Iterator<Item = &mut Vec<Instruction>> {
        let routines = self.routines.iter_mut().map(|routine| &mut routine.code);
        routines.chain([&mut self.body])
    }

    /// An instruction's place in this order is its *address*.
    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.sections().flatten()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Instruction {
    pub op: Op,
    /// The line that an error here names, or 0 if there is none.
    pub line: u32,
    /// The line that a profile of the source puts it down to. Files do not store this.
    pub payer: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Null,
    /// What lies under the arguments of a call.
    Marker,
    Boolean(bool),
    /// Always finite.
    Number(f64),
    Text(String),
}

/// Which variable of a name a store writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// The innermost one, or else a new global.
    Nearest,
    /// The innermost one, which must exist.
    Existing,
    /// That of the current scope, which is made if need be.
    Local,
    Global,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Callee {
    Builtin(String),
    /// A function or lock, or failing that the delegate in the variable of that name.
    Script(String),
    /// A name that the compiler did not know: a built-in if there is one, else as `Script`.
    Unknown(String),
    /// What lies under the marker.
    Indirect,
    /// The game's routine for RUN: (marker, marker, once, path, the last argument … the first).
    Loader,
}

/// A name that ends in `*` is that of a function or lock, and any other that of a variable.
#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    /// Names the next instruction. It is not stored, and costs nothing.
    Label(Label),
    Nop,

    Push(Constant),
    /// Pushes the name itself. Whatever takes it from the stack looks it up, so it is read late.
    PushName(String),
    /// The entry of a trigger, or of what stands for a released lock.
    PushAddress(Label),
    /// A function that closes over the current scope.
    PushDelegate(Label),
    /// (value)
    Pop,
    /// (item) A name stays unread, here and in `Swap`.
    Dup,
    /// (item, item)
    Swap,
    /// (value) Reads it now, if it is a name.
    Eval,

    /// (value) With nothing on the stack, it takes the next argument.
    Store(Storage, String),
    /// (name)
    Unset,
    /// (name)
    Exists,
    PushScope {
        id: u16,
        /// The search for a name goes on in the nearest scope of this id. That of the globals is 0.
        parent: u16,
    },
    PopScope(u16),

    /// (object) A method is called without arguments.
    GetMember(String),
    /// (object) A method is left for an indirect call.
    GetMethod(String),
    /// (object, value)
    SetMember(String),
    /// (object, index)
    GetIndex,
    /// (object, index, value)
    SetIndex,

    /// (left, right)
    Binary(Operator),
    /// (value)
    Negate,
    /// (value)
    ToBoolean,
    /// (value)
    Not,

    Jump(Label),
    /// (condition) Jumps if the condition is this.
    Branch(bool, Label),
    /// (marker, arguments…)
    Call(Callee),
    /// (value) Closes this many scopes, and drops whatever else the routine has left on the stack.
    Return(u16),
    /// Fails unless all arguments have been taken.
    ArgBottom,
    /// Pushes whether all arguments have been taken.
    TestArgBottom,

    /// (address) The trigger closes over the current scope.
    AddTrigger(Trigger),
    /// (address)
    RemoveTrigger,
    /// Pushes whether the trigger that runs has been removed.
    TestCancelled,
    /// (seconds)
    Wait,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    /// WHEN or ON. Each arming is a trigger of its own.
    Script,
    /// What evaluates a locked control in every tick. It outranks the others.
    Control,
}

impl Op {
    /// Where it may jump.
    pub fn target(&self) -> Option<Label> {
        match *self {
            Self::Jump(label) | Self::Branch(_, label) => Some(label),
            _ => None,
        }
    }

    /// The label that it defines or refers to.
    pub fn label_mut(&mut self) -> Option<&mut Label> {
        match self {
            Self::Label(label)
            | Self::Jump(label)
            | Self::Branch(_, label)
            | Self::PushAddress(label)
            | Self::PushDelegate(label) => Some(label),
            _ => None,
        }
    }

    pub fn is_label(&self) -> bool {
        matches!(self, Self::Label(_))
    }

    /// Whether the next instruction can follow it.
    pub fn falls_through(&self) -> bool {
        !matches!(self, Self::Jump(_) | Self::Return(_))
    }
}

/// Why a file cannot be run. When shown, it completes "cannot run FILE: ".
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Damage {
    cause: String,
    /// It may be sound, but is past a limit.
    pub is_limit: bool,
}

impl Damage {
    pub fn new(cause: impl Into<String>) -> Self {
        Self {
            cause: cause.into(),
            is_limit: false,
        }
    }

    pub fn limit(cause: impl Into<String>) -> Self {
        Self {
            cause: cause.into(),
            is_limit: true,
        }
    }
}

impl fmt::Display for Damage {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_limit {
            return out.write_str(&self.cause);
        }
        write!(out, "it is damaged ({}); compile it again", self.cause)
    }
}

impl fmt::Display for Label {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "L{}", self.0)
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => write!(out, "null"),
            Self::Marker => write!(out, "marker"),
            Self::Boolean(truth) => write!(out, "{truth}"),
            Self::Number(number) => write!(out, "{number}"),
            Self::Text(text) => write!(out, "{text:?}"),
        }
    }
}

/// The mnemonics are those of the game's own listings.
impl fmt::Display for Op {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Label(label) => write!(out, "{label}:"),
            Self::Nop => write!(out, "nop"),
            Self::Push(constant) => write!(out, "push {constant}"),
            Self::PushName(name) => write!(out, "push ${name}"),
            Self::PushAddress(label) => write!(out, "push {label}"),
            Self::PushDelegate(label) => write!(out, "pushdelegate {label}"),
            Self::Pop => write!(out, "pop"),
            Self::Dup => write!(out, "dup"),
            Self::Swap => write!(out, "swap"),
            Self::Eval => write!(out, "eval"),
            Self::Store(Storage::Nearest, name) => write!(out, "store ${name}"),
            Self::Store(Storage::Existing, name) => write!(out, "storeexist ${name}"),
            Self::Store(Storage::Local, name) => write!(out, "storelocal ${name}"),
            Self::Store(Storage::Global, name) => write!(out, "storeglobal ${name}"),
            Self::Unset => write!(out, "unset"),
            Self::Exists => write!(out, "exists"),
            Self::PushScope { .. } => write!(out, "pushscope"),
            Self::PopScope(count) => write!(out, "popscope {count}"),
            Self::GetMember(name) => write!(out, "getmember {name}"),
            Self::GetMethod(name) => write!(out, "getmethod {name}"),
            Self::SetMember(name) => write!(out, "setmember {name}"),
            Self::GetIndex => write!(out, "getindex"),
            Self::SetIndex => write!(out, "setindex"),
            Self::Binary(operator) => write!(out, "{}", mnemonic(*operator)),
            Self::Negate => write!(out, "negate"),
            Self::ToBoolean => write!(out, "bool"),
            Self::Not => write!(out, "not"),
            Self::Jump(label) => write!(out, "jump {label}"),
            Self::Branch(truth, label) => write!(out, "br.{truth} {label}"),
            Self::Call(Callee::Builtin(name)) => write!(out, "call {name}()"),
            Self::Call(Callee::Script(name)) => write!(out, "call ${name}*"),
            Self::Call(Callee::Unknown(name)) => write!(out, "call {name}"),
            Self::Call(Callee::Indirect) => write!(out, "call <indirect>"),
            Self::Call(Callee::Loader) => write!(out, "call <loader>"),
            Self::Return(depth) => write!(out, "return {depth}"),
            Self::ArgBottom => write!(out, "argbottom"),
            Self::TestArgBottom => write!(out, "testargbottom"),
            Self::AddTrigger(_) => write!(out, "addtrigger"),
            Self::RemoveTrigger => write!(out, "removetrigger"),
            Self::TestCancelled => write!(out, "testcancelled"),
            Self::Wait => write!(out, "wait"),
        }
    }
}

fn mnemonic(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "add",
        Operator::Subtract => "sub",
        Operator::Multiply => "mult",
        Operator::Divide => "div",
        Operator::Power => "pow",
        Operator::Equal => "eq",
        Operator::NotEqual => "ne",
        Operator::Less => "lt",
        Operator::Greater => "gt",
        Operator::LessOrEqual => "lte",
        Operator::GreaterOrEqual => "gte",
    }
}

/// A listing, with a row for each run of instructions from one line.
impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, code) in self.sections().enumerate() {
            if number > 0 {
                writeln!(out)?;
            }
            for row in code.chunk_by(|a, b| a.line == b.line) {
                let ops = Vec::from_iter(row.iter().map(|instruction| instruction.op.to_string()));
                writeln!(out, "{}| {}", row[0].line, ops.join("; "))?;
            }
        }
        Ok(())
    }
}
