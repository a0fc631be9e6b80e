//! Functions, locks and triggers.

use kerbo_grammar::ast::{Block, Expr, Name, Statement, StatementKind};
use kerbo_runtime::vm::machine::Control;
use kerbo_runtime::vm::ops::Operator;
use kerbo_sema::names::{CallableKind, ScopeId};
use kerbo_sema::operations::locks_set_up_again;

use super::{Draft, Generator};
use crate::program::{
    Callee, Constant, Label, Op, PRESERVE_FLAG, Routine, SWITCH_CONTROL, Storage, Trigger,
};

impl<'a> Generator<'a> {
    /// Generates a routine apart from the current one, and returns its entry.
    fn routine(&mut self, name: Option<&str>, body: impl FnOnce(&mut Self)) -> Label {
        let outer = std::mem::take(&mut self.current);
        let line = self.line;
        let entry = self.label_here();
        body(self);
        self.line = line;
        let Draft { code, .. } = std::mem::replace(&mut self.current, outer);
        self.routines.push(Routine {
            name: name.map(str::to_owned),
            code,
        });
        entry
    }

    fn function(&mut self, name: Option<&str>, body: &'a Block) -> Label {
        self.routine(name, |this| {
            this.move_to(body.span.start);
            let outer_payer = std::mem::replace(&mut this.payer, this.line);
            this.body(this.resolution.scope_of_block(body), body);
            this.return_statement(None);
            this.payer = outer_payer;
        })
    }

    fn body(&mut self, scope: ScopeId, block: &'a Block) {
        self.in_scope(scope, |this| {
            this.statements_with_parameters(&block.statements);
            this.move_to_end_of(block);
        });
    }

    pub(super) fn define_functions(&mut self, scope: ScopeId) {
        for definition in &self.resolution.scopes[scope].functions {
            if definition.is_ignored {
                continue;
            }
            let name = definition.name;
            let entry = self.function(Some(&name.text), definition.body);
            self.bind(name, entry);
        }
    }

    fn bind(&mut self, name: &Name, entry: Label) {
        self.emit(Op::PushDelegate(entry));
        self.emit(Op::Store(self.storage_of(name), format!("{}*", name.text)));
    }

    /// The game compiles the body in place, and spends an opcode on jumping over it.
    pub(super) fn anonymous_function(&mut self, body: &'a Block) {
        self.pad(1);
        let entry = self.function(None, body);
        self.move_to_end_of(body);
        self.emit(Op::PushDelegate(entry));
    }

    pub(super) fn return_statement(&mut self, value: Option<&'a Expr>) {
        match value {
            Some(value) => self.expr(value),
            None => self.push(Constant::Number(0.0)),
        }
        self.emit(Op::Return(self.current.open_scopes));
    }

    /// Makes the routines that the file's locks need, and gives each control a lock to begin with.
    pub(super) fn set_up_locks(&mut self) {
        for &name in self.resolution.locks.keys() {
            let released = self.routine(Some(name), |this| {
                this.emit(Op::ArgBottom);
                this.emit(Op::PushName(name.to_owned()));
                this.emit(Op::Return(0));
            });
            self.released.insert(name, released);
            if Control::named(name).is_none() {
                self.pad(1);
                continue;
            }
            let trigger = self.routine(None, |this| this.evaluate_control(name));
            self.control_triggers.insert(name, trigger);
            let exists = self.new_label();
            self.emit(Op::PushName(format!("{name}*")));
            self.emit(Op::Exists);
            self.emit(Op::Branch(true, exists));
            self.emit(Op::PushAddress(released));
            self.emit(Op::Store(Storage::Nearest, format!("{name}*")));
            self.emit(Op::Label(exists));
        }
        for name in locks_set_up_again(self.resolution) {
            self.pad(if Control::named(name).is_some() { 3 } else { 1 });
        }
    }

    fn evaluate_control(&mut self, name: &str) {
        self.line = 0;
        self.emit(Op::TestCancelled);
        self.return_unless(false, false);
        self.push(Constant::Marker);
        self.emit(Op::Call(Callee::Script(name.to_owned())));
        self.emit(Op::Store(Storage::Global, name.to_owned()));
        self.push(Constant::Boolean(true));
        self.emit(Op::Return(0));
    }

    /// Ends a trigger's turn, unless the condition on the stack is `wanted`.
    fn return_unless(&mut self, wanted: bool, stays_armed: bool) {
        let onward = self.new_label();
        self.emit(Op::Branch(wanted, onward));
        self.push(Constant::Boolean(stays_armed));
        self.emit(Op::Return(0));
        self.emit(Op::Label(onward));
    }

    pub(super) fn lock(&mut self, name: &Name, value: &'a Expr) {
        let entry = self.routine(Some(&name.text), |this| {
            let outer = this.open_scope();
            this.emit(Op::ArgBottom);
            this.return_statement(Some(value));
            this.scope = outer;
        });
        self.bind(name, entry);
        self.switch_control(&name.text, true);
    }

    /// Starts or stops the trigger of a control. Other locks have none.
    fn switch_control(&mut self, name: &str, on: bool) {
        let Some(&trigger) = self.control_triggers.get(name) else {
            return;
        };
        self.emit(Op::PushAddress(trigger));
        self.emit(if on {
            Op::AddTrigger(Trigger::Control)
        } else {
            Op::RemoveTrigger
        });
        self.call_builtin(SWITCH_CONTROL, |this| {
            this.push_text(name);
            this.push(Constant::Boolean(on));
        });
        self.emit(Op::Pop);
    }

    /// UNLOCK, which does nothing unless the name is known as a lock.
    pub(super) fn unlock(&mut self, name: &Name) {
        if self.resolution.lookup(name).known_as == Some(CallableKind::Lock) {
            self.release(&name.text);
        }
    }

    pub(super) fn unlock_all(&mut self, statement: &Statement) {
        for &name in self.resolution.locks.keys() {
            match self.resolution.look_up_at(statement, name).known_as {
                Some(CallableKind::Lock) => self.release(name),
                // A local lock that is out of sight still costs its opcodes.
                _ => self.pad(2),
            }
        }
    }

    fn release(&mut self, name: &str) {
        self.switch_control(name, false);
        self.emit(Op::PushAddress(self.released[name]));
        self.emit(Op::Store(Storage::Nearest, format!("{name}*")));
    }

    pub(super) fn when(&mut self, statement: &Statement, condition: &'a Expr, body: &'a Statement) {
        self.trigger(statement, "when", body, |this| {
            this.expr(condition);
            this.return_unless(true, true);
        });
    }

    /// The value seen at arming is kept in a global, and later ones in the scope around the
    /// trigger.
    pub(super) fn on(&mut self, statement: &Statement, watched: &'a Expr, body: &'a Statement) {
        let old = format!("old-on-{}", self.fingerprint(statement));
        self.expr(watched);
        self.emit(Op::Store(Storage::Nearest, old.clone()));
        self.trigger(statement, "on", body, |this| {
            this.emit(Op::PushName(old.clone()));
            this.emit(Op::Eval);
            this.expr(watched);
            this.emit(Op::Eval);
            this.emit(Op::Dup);
            this.emit(Op::Store(Storage::Local, old));
            this.emit(Op::Binary(Operator::Equal));
            this.return_unless(false, true);
        });
    }

    /// Arms a routine that runs `body` if it gets past `check`, and returns whether it stays armed.
    fn trigger(
        &mut self,
        statement: &Statement,
        keyword: &str,
        body: &'a Statement,
        check: impl FnOnce(&mut Self),
    ) {
        let flag = format!("{}{keyword}-{}", PRESERVE_FLAG, self.fingerprint(statement));
        let scope = self.resolution.scope_of_statement(statement);
        let entry = self.routine(None, |this| {
            check(this);
            this.push(Constant::Boolean(false));
            this.emit(Op::Store(Storage::Local, flag.clone()));
            this.current.preserve_flag = Some(flag.clone());
            match &body.kind {
                StatementKind::Block(block) => {
                    this.move_to(block.span.start);
                    this.body(scope, block);
                }
                _ => this.statement(body),
            }
            this.emit(Op::PushName(flag));
            this.emit(Op::Return(0));
        });
        self.emit(Op::PushAddress(entry));
        self.emit(Op::AddTrigger(Trigger::Script));
    }

    /// In a function within a trigger, PRESERVE does nothing.
    pub(super) fn preserve(&mut self) {
        let Some(flag) = self.current.preserve_flag.clone() else {
            return self.pad(2);
        };
        self.push(Constant::Boolean(true));
        self.emit(Op::Store(Storage::Nearest, flag));
    }

    /// Tells a trigger from the others of all files, whatever their line ends. The hash is FNV-1a.
    fn fingerprint(&self, statement: &Statement) -> u32 {
        const LONGEST: usize = 256;
        let position = self.lines.position(self.text, statement.span.start);
        let text = statement.span.slice(self.text).bytes();
        let letters = text.filter(u8::is_ascii_graphic).take(LONGEST);
        let words = [position.line, position.column].into_iter();
        words
            .chain(letters.map(u32::from))
            .fold(0x811c_9dc5, |hash, word| {
                (hash ^ word).wrapping_mul(0x0100_0193)
            })
    }
}
