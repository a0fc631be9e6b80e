//! Reading, writing and removing variables, functions and locks by name.
//!
//! [`Names`] lists the locals that a name may mean. The code made here takes the first that is
//! present, and else the global or the built-in.

use kerbo_grammar::ast::Name;
use kerbo_runtime::vm::tables::{self, api};
use kerbo_runtime::vm::value::Value;
use kerbo_sema::names::{Candidates, Key, Resolution};
use smallvec::SmallVec;

use super::builder::{Branching, Builder};
use super::locals::Locals;
use crate::ir::{LocalId, Op, ValueId, intrinsic};

/// The locals that a name may mean in one namespace.
pub(super) struct Places {
    /// Innermost first.
    pub locals: SmallVec<[LocalId; 2]>,
    /// The last one is sure to be present.
    pub is_certain: bool,
}

impl Places {
    pub fn of(candidates: &Candidates, locals: &mut Locals) -> Self {
        let bindings = candidates.locals.iter();
        Self {
            locals: bindings.map(|&binding| locals.of(binding)).collect(),
            is_certain: candidates.is_certain,
        }
    }
}

/// What names mean: in source by its resolution, and in the game's bytecode by its outline.
pub(super) trait Names {
    fn variable(&self, name: &Name, locals: &mut Locals) -> Places;
    fn callable(&self, name: &Name, locals: &mut Locals) -> Places;
    /// The local that `name` declares, or `None` if it declares a global.
    fn declared(&self, name: &Name, locals: &mut Locals) -> Option<LocalId>;
    fn forbids_lazy_globals(&self) -> bool;
}

impl Names for Resolution<'_> {
    fn variable(&self, name: &Name, locals: &mut Locals) -> Places {
        Places::of(&self.lookup(name).variable, locals)
    }

    fn callable(&self, name: &Name, locals: &mut Locals) -> Places {
        Places::of(&self.lookup(name).callable, locals)
    }

    fn declared(&self, name: &Name, locals: &mut Locals) -> Option<LocalId> {
        self.declared_by(name).map(|binding| locals.of(binding))
    }

    fn forbids_lazy_globals(&self) -> bool {
        self.forbids_lazy_globals
    }
}

/// The parts of the lowering that access to a name needs, borrowed for one access.
pub(super) struct Variables<'parts, 'a> {
    pub builder: &'parts mut Builder<'a>,
    pub locals: &'parts mut Locals,
    pub names: &'parts dyn Names,
}

impl<'a> Branching<'a> for Variables<'_, 'a> {
    fn builder(&mut self) -> &mut Builder<'a> {
        self.builder
    }
}

impl Variables<'_, '_> {
    /// The innermost variable of a name, local or global, which may be absent.
    pub fn find(&mut self, name: &Name) -> ValueId {
        let places = &self.names.variable(name, self.locals);
        self.find_among(places, Key::Variable(&name.text))
    }

    /// The innermost local variable of a name, which may be absent.
    fn find_local(&mut self, name: &Name) -> ValueId {
        let places = self.names.variable(name, self.locals);
        self.first_present(&places.locals, None)
    }

    /// The innermost function or lock of a name, which may be absent.
    pub fn find_callable(&mut self, name: &Name) -> ValueId {
        let places = &self.names.callable(name, self.locals);
        self.find_among(places, Key::Callable(&name.text))
    }

    fn find_among(&mut self, places: &Places, key: Key<'_>) -> ValueId {
        let global = (!places.is_certain).then(|| self.load_global(key));
        self.first_present(&places.locals, global)
    }

    fn load_global(&mut self, key: Key<'_>) -> ValueId {
        let slot = self.builder.global(key);
        self.builder.emit(Op::LoadGlobal(slot), &[])
    }

    /// The first of `locals` that is present, else `last`.
    fn first_present(&mut self, locals: &[LocalId], last: Option<ValueId>) -> ValueId {
        let mut found = last;
        for &local in locals.iter().rev() {
            let value = self.builder.load(local);
            found = Some(match found {
                Some(outer) => self.builder.emit(Op::Coalesce, &[value, outer]),
                None => value,
            });
        }
        found.unwrap_or_else(|| self.builder.constant(Value::ABSENT))
    }

    /// The value of a variable. The code fails if there is none.
    pub fn read(&mut self, name: &Name) -> ValueId {
        let Places { locals, is_certain } = &self.names.variable(name, self.locals);
        if *is_certain {
            return self.first_present(locals, None);
        }
        if api::variable(&name.text).is_some() {
            let builtin =
                |builder: &mut Builder| builder.use_builtin_variable(name.span, &name.text, &[]);
            if locals.is_empty() {
                return builtin(self.builder);
            }
            let local = self.first_present(locals, None);
            return self.or_else(local, builtin);
        }
        // The specification lets a built-in function drop its parentheses; kOS does not.
        if tables::function(&name.text).is_some_and(|function| function.accepts(0)) {
            let variable = self.find(name);
            return self.or_else(variable, |builder| {
                builder.call_builtin(name.span, &name.text, &[])
            });
        }
        let slot = self.builder.global(Key::Variable(&name.text));
        // `Require` falls back on the global itself, so the usual path need not load it.
        let found = if locals.is_empty() {
            self.builder.emit(Op::LoadGlobal(slot), &[])
        } else {
            self.first_present(locals, None)
        };
        self.builder.emit_at(name.span, Op::Require(slot), &[found])
    }

    /// Where a file or volume is named, a name that is no variable stands for itself.
    pub fn find_or_spell(&mut self, name: &Name) -> ValueId {
        let pair = [self.find(name), self.builder.text(&name.text)];
        self.builder.emit(Op::Coalesce, &pair)
    }

    /// To TOGGLE, a missing variable counts as False, as the specification promises.
    pub fn read_for_toggle(&mut self, name: &Name) -> ValueId {
        if api::variable(&name.text).is_some() {
            return self.read(name);
        }
        let pair = [self.find(name), self.builder.constant(Value::FALSE)];
        self.builder.emit(Op::Coalesce, &pair)
    }

    /// Calls a script's function or lock, or else the delegate in a variable.
    ///
    /// `expects_callable` only spares the usual path from loading a global variable in vain.
    pub fn call(&mut self, name: &Name, arguments: &[ValueId], expects_callable: bool) -> ValueId {
        let callable = self.find_callable(name);
        let held = if expects_callable {
            self.find_local(name)
        } else {
            self.find(name)
        };
        let global = self.builder.global(Key::Variable(&name.text));
        let operands = [&[callable, held], arguments].concat();
        self.builder
            .emit_at(name.span, Op::CallName(global), &operands)
    }

    /// `name@`
    pub fn delegate(&mut self, name: &Name) -> ValueId {
        let callable = self.find_callable(name);
        let held = self.find(name);
        let spelling = self.builder.text(&name.text);
        self.builder
            .call_builtin(name.span, intrinsic::DELEGATE, &[callable, held, spelling])
    }

    /// `value` if it is present, else what `fallback` gives.
    fn or_else(&mut self, value: ValueId, fallback: impl Fn(&mut Builder) -> ValueId) -> ValueId {
        let result = self.locals.temporary();
        let is_present = self.builder.emit(Op::IsPresent, &[value]);
        self.both_ways(is_present, |this, is_present| {
            let value = if is_present {
                value
            } else {
                fallback(this.builder)
            };
            this.builder.store(result, value);
        });
        self.builder.load(result)
    }

    /// Makes or overwrites the variable that `name` declares.
    pub fn declare(&mut self, name: &Name, value: ValueId) {
        match self.names.declared(name, self.locals) {
            Some(local) => self.builder.store(local, value),
            None => self.write_global(name, value),
        }
    }

    /// Makes or overwrites the function or lock that `name` declares.
    pub fn declare_callable(&mut self, name: &Name, delegate: ValueId) {
        match self.names.declared(name, self.locals) {
            Some(local) => self.builder.store(local, delegate),
            None => self.store_global(Key::Callable(&name.text), delegate),
        }
    }

    /// The write of SET, without its UNLOCK.
    pub fn write(&mut self, name: &Name, value: ValueId) {
        let places = &self.names.variable(name, self.locals);
        self.store_innermost(places, value, |this| {
            if this.names.forbids_lazy_globals() && api::variable(&name.text).is_none() {
                this.require_global(name);
            }
            this.write_global(name, value);
        });
    }

    pub fn unset(&mut self, name: &Name) {
        let absent = self.builder.constant(Value::ABSENT);
        let places = &self.names.variable(name, self.locals);
        self.store_innermost(places, absent, |this| {
            this.store_global(Key::Variable(&name.text), absent)
        });
    }

    /// Marks the innermost lock of a name as released.
    pub fn release(&mut self, name: &str, places: &Places) {
        let unlocked = self.builder.constant(Value::UNLOCKED);
        self.write_callable(name, places, unlocked);
    }

    pub fn write_callable(&mut self, name: &str, places: &Places, value: ValueId) {
        self.store_innermost(places, value, |this| {
            this.store_global(Key::Callable(name), value)
        });
    }

    /// Stores in the first of the places that is present, or leaves it to `store_global`.
    fn store_innermost(
        &mut self,
        places: &Places,
        value: ValueId,
        store_global: impl FnOnce(&mut Self),
    ) {
        let (certain, uncertain) = match places.locals.split_last() {
            Some((&last, others)) if places.is_certain => (Some(last), others),
            _ => (None, &places.locals[..]),
        };
        let done = (!uncertain.is_empty()).then(|| self.builder.new_block());
        if let Some(done) = done {
            for &local in uncertain {
                let old = self.builder.load(local);
                let is_present = self.builder.emit(Op::IsPresent, &[old]);
                let absent = self.builder.branch(is_present);
                self.builder.store(local, value);
                self.builder.jump(done, absent);
            }
        }
        if let Some(local) = certain {
            self.builder.store(local, value);
        } else {
            if done.is_some() {
                self.builder.mark_cold();
            }
            store_global(self);
        }
        if let Some(done) = done {
            self.builder.jump(done, done);
        }
    }

    fn require_global(&mut self, name: &Name) {
        let old = self.load_global(Key::Variable(&name.text));
        let exists = self.builder.emit(Op::IsPresent, &[old]);
        self.only_if(exists, false, |this| {
            let message = format!("there is no variable named `{}` to set", name.text);
            let help = "under @LAZYGLOBAL OFF, declare it first with LOCAL or GLOBAL";
            this.builder.fail(name.span, &message, help);
        });
    }

    /// With clobbering allowed, kOS ignores a write to a built-in variable that is read-only.
    fn write_global(&mut self, name: &Name, value: ValueId) {
        match api::variable(&name.text) {
            Some(builtin) if builtin.is_settable => {
                self.builder
                    .use_builtin_variable(name.span, &name.text, &[value]);
            }
            Some(_) => {}
            None => self.store_global(Key::Variable(&name.text), value),
        }
    }

    /// A callable's second slot holds the number of its function, or 0 if it has none, so that a
    /// guard can test which function it is with one load.
    fn store_global(&mut self, key: Key<'_>, value: ValueId) {
        let slot = self.builder.global(key);
        self.builder.emit(Op::StoreGlobal(slot), &[value]);
        if matches!(key, Key::Callable(_)) {
            let number = match self.builder.current.function[value].op {
                Op::NewDelegate(function) => function.0,
                _ => 0,
            };
            let number = self.builder.constant(Value::counter(number));
            self.builder.emit(Op::StoreGlobal(slot.second()), &[number]);
        }
    }
}
