//! Host functions: closures that the embedding program offers to one machine's scripts.
//!
//! Each is a built-in delegate in a global variable. So it exists on no other machine, and a
//! script's own function or variable of the same name comes first.
#![allow(unsafe_code)]

use std::cell::RefCell;
use std::ptr;
use std::rc::Rc;

use super::Machine;
use crate::fail;
use crate::vm::program::{Slot, SlotId};
use crate::vm::stop::{Result, Stop};
use crate::vm::tables::{Builtin, Effect, MemberKind, Status, Type, api};
use crate::vm::value::Value;

/// It is given the call's arguments, which are valid until it returns. It must not keep a value,
/// call script code or sleep.
pub type HostFunction = Box<dyn FnMut(&mut Machine, &[Value]) -> Result<Value>>;

#[derive(Default)]
pub(super) struct HostFunctions(Vec<Rc<Definition>>);

struct Definition {
    name: String,
    global: SlotId,
    /// Its address is what tells this function's delegates from those of the others.
    entry: Builtin,
    body: RefCell<HostFunction>,
}

const ENTRY: Builtin = Builtin {
    names: &["(host)"],
    documentation: "A function of the embedding program.",
    form: MemberKind::Method,
    effect: Effect::World,
    status: Status::Simulated,
    parameters: &[],
    result: Type::Any,
    invoke,
    setter: None,
};

fn invoke(machine: &mut Machine, _: Value, arguments: &[Value], entry: &Builtin) -> Result<Value> {
    let mut definitions = machine.host_functions.0.iter();
    let found = definitions.find(|definition| ptr::eq(&definition.entry, entry));
    let Some(definition) = found.cloned() else {
        fail!("this function belongs to another machine");
    };
    let Ok(mut body) = definition.body.try_borrow_mut() else {
        fail!("the host function `{}` calls itself", definition.name);
    };
    let result = body(machine, arguments)?;
    machine.checked(result, || definition.name.to_uppercase())
}

fn check_name(name: &str) -> Result<()> {
    let is_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
    if name.is_empty() || name.starts_with(char::is_numeric) || !name.chars().all(is_letter) {
        fail!("a host function cannot be called `{name}`, since no script could write that");
    }
    if api::is_function(name) || api::variable(name).is_some() {
        let message = format!("a host function cannot be called `{name}`, as a built-in is");
        return Err(Stop::error(message));
    }
    Ok(())
}

impl Machine {
    /// Lets scripts call `body` as `name(…)`, in any letter case. It outlasts a REBOOT.
    #[doc(hidden)]
    pub fn define_function(&mut self, name: &str, body: HostFunction) -> Result<()> {
        let name = name.to_lowercase();
        check_name(&name)?;
        let global = self.program.slot(Slot::Variable(name.clone()));
        self.link()?;
        self.host_functions.0.push(Rc::new(Definition {
            name,
            global,
            entry: ENTRY,
            body: RefCell::new(body),
        }));
        self.bind_host_function(self.host_functions.0.len() - 1);
        Ok(())
    }

    /// Puts every host function back in its global, once the globals have been cleared.
    pub(super) fn bind_host_functions(&mut self) {
        for position in 0..self.host_functions.0.len() {
            self.bind_host_function(position);
        }
    }

    fn bind_host_function(&mut self, position: usize) {
        let definition = &self.host_functions.0[position];
        // SAFETY: no definition is ever removed, so the entry lasts as long as the heap does.
        let entry = unsafe { &*ptr::from_ref(&definition.entry) };
        let delegate = self.heap.builtin_delegate(entry);
        self.context.cell(definition.global).set(delegate.into());
    }
}
