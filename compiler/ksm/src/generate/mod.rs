//! The back end: bytecode from the tree, with the opcodes that the game's compiler would run.
//!
//! The lowering decides what a construct means, and its `cost` module names these very sequences.
//! Where it keeps a promise that the game breaks, so does the code here, padded to the game's
//! count. The game compiles a file without regard to any other, so no name of another file is
//! known.
//!
//! As in the game, an instruction has the line of the last token that was compiled before it.

mod commands;
mod expressions;
mod routines;
mod statements;

use kerbo_grammar::LineIndex;
use kerbo_grammar::ast::File;
use kerbo_sema::names::{Resolution, ScopeId};
use rustc_hash::FxHashMap;

use crate::program::{Callee, Constant, Instruction, Label, Op, Program, Routine, Storage};

/// `syntax` must have passed validation, and `text` is its source.
pub fn generate(syntax: &File, text: &str) -> Program {
    let resolution = Resolution::new(syntax);
    let mut generator = Generator {
        text,
        lines: LineIndex::new(text),
        resolution: &resolution,
        current: Draft::default(),
        line: 1,
        payer: 1,
        routines: Vec::new(),
        label_count: 0,
        scope_count: 0,
        scope: 0,
        released: FxHashMap::default(),
        control_triggers: FxHashMap::default(),
    };
    generator.set_up_locks();
    generator.in_scope(ScopeId::FILE, |generator| {
        generator.statements_with_parameters(&syntax.statements);
    });
    Program {
        routines: generator.routines,
        body: generator.current.code,
    }
}

struct Generator<'a> {
    text: &'a str,
    lines: LineIndex,
    resolution: &'a Resolution<'a>,
    current: Draft,
    line: u32,
    payer: u32,
    routines: Vec<Routine>,
    label_count: u32,
    scope_count: u16,
    /// The id of the innermost scope.
    scope: u16,
    /// For each lock's name, the routine that stands for it after UNLOCK.
    released: FxHashMap<&'a str, Label>,
    /// For each control that the file locks, the trigger that evaluates it.
    control_triggers: FxHashMap<&'a str, Label>,
}

/// The routine that is being generated.
#[derive(Default)]
struct Draft {
    code: Vec<Instruction>,
    open_scopes: u16,
    innermost_loop: Option<LoopExit>,
    /// In a trigger, the variable that PRESERVE sets.
    preserve_flag: Option<String>,
}

#[derive(Clone, Copy)]
struct LoopExit {
    label: Label,
    open_scopes: u16,
}

impl Generator<'_> {
    fn emit(&mut self, op: Op) {
        self.current.code.push(Instruction {
            op,
            line: self.line,
            payer: self.payer,
        });
    }

    fn push(&mut self, constant: Constant) {
        self.emit(Op::Push(constant));
    }

    fn push_text(&mut self, text: &str) {
        self.push(Constant::Text(text.to_owned()));
    }

    fn pad(&mut self, count: usize) {
        for _ in 0..count {
            self.emit(Op::Nop);
        }
    }

    fn move_to(&mut self, offset: u32) {
        self.line = self.lines.line(offset);
    }

    fn new_label(&mut self) -> Label {
        self.label_count += 1;
        Label(self.label_count)
    }

    fn label_here(&mut self) -> Label {
        let label = self.new_label();
        self.emit(Op::Label(label));
        label
    }

    /// The store of SET.
    fn store(&mut self, name: &str) {
        let storage = if self.resolution.forbids_lazy_globals {
            Storage::Existing
        } else {
            Storage::Nearest
        };
        self.emit(Op::Store(storage, name.to_owned()));
    }

    fn call_builtin(&mut self, name: &str, arguments: impl FnOnce(&mut Self)) {
        self.push(Constant::Marker);
        arguments(self);
        self.emit(Op::Call(Callee::Builtin(name.to_owned())));
    }

    /// A run-time error. The machine has no instruction for one, so this reads a variable that
    /// cannot exist, and the message is shown as its name.
    fn fail(&mut self, message: &str) {
        self.emit(Op::PushName(format!("({message})")));
        self.emit(Op::Pop);
    }

    /// Returns the id of the scope that was the innermost.
    fn open_scope(&mut self) -> u16 {
        // Only the scopes around one another need different ids, so these may start again.
        self.scope_count = self.scope_count % i16::MAX as u16 + 1;
        self.emit(Op::PushScope {
            id: self.scope_count,
            parent: self.scope,
        });
        self.current.open_scopes += 1;
        std::mem::replace(&mut self.scope, self.scope_count)
    }

    /// Opens a scope, defines its functions, generates `body` in it, and closes it.
    fn in_scope(&mut self, scope: ScopeId, body: impl FnOnce(&mut Self)) {
        let outer = self.open_scope();
        self.define_functions(scope);
        body(self);
        self.emit(Op::PopScope(1));
        self.current.open_scopes -= 1;
        self.scope = outer;
    }
}
