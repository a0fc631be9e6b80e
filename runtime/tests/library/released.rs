//! A structure, a table and a watcher as they were written for release 0.1.
#![allow(deprecated)]

use std::rc::Rc;

use kerbo_runtime::interface::Interface;
use kerbo_runtime::library::Form;
use kerbo_runtime::machine::{NEVER, Task, Watcher};
use kerbo_runtime::ops::keys::hash_key;
use kerbo_runtime::prelude::*;
use kerbo_runtime::structures::collections::range::{RANGE, Range};

use crate::support::{collect, stressed_machine, suffix};

struct Parcel(Value);

impl Structure for Parcel {
    fn class() -> &'static Class {
        &PARCEL
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.0);
    }
}

class! {
    /// Holds one value.
    PARCEL = "Parcel": STRUCTURE, |machine, this: Gc<Parcel>| {
        /// The value.
        "content" -> Value => this.0;
    }
}

functions! { FUNCTIONS: Local, |machine| {
    /// A parcel of the first argument.
    "parcel"(items: Rest) -> Parcel => Parcel(items[0]);
}}

struct Keeper(Value);

impl Watcher for Keeper {
    fn look(&self, _: &mut Machine) -> Result<u64> {
        Ok(NEVER)
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.0);
    }
}

#[test]
fn hand_written_tracing_still_keeps_its_values() {
    let mut machine = stressed_machine();
    let text = "kept".into_value(&mut machine);
    let parcel = FUNCTIONS[0]
        .call(&mut machine, Value::ZERO, &[text])
        .unwrap();
    machine.watch(Rc::new(Keeper(parcel)));
    let mut task = Task::new(machine, collect).unwrap();
    task.run().unwrap();
    let content = suffix(task.machine(), parcel, "content", &[]).unwrap();
    assert_eq!(String::from_value(content).unwrap(), "kept");
}

#[test]
fn renamed_items_keep_their_names() {
    let mut machine = stressed_machine();
    machine.interface = Interface::default();
    assert_eq!(FUNCTIONS[0].form, Form::Method);
    assert_eq!(<Range as Structure>::class(), &RANGE);
    assert_eq!(hash_key(Value::number(-0.0)), hash_key(Value::ZERO));
}
