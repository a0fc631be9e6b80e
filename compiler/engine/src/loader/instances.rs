//! The loaded copies of one carried file, which share its native code.
//!
//! RUN is given a thunk in place of the file's body. The thunk puts its own copy's name and flags
//! in force, calls the body, and then restores those of the copy that was in force before.
#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use kerbo_ir::lower::{Interface, KnownCallables};
use kerbo_runtime::vm::abi::{Context, Returned};
use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::program::{FileId, SlotId};
use kerbo_runtime::vm::stop::Result;
use kerbo_runtime::vm::value::Value;

use crate::image::Sharing;

/// What native code could not know of a copy when it was compiled.
#[derive(Clone)]
pub(super) struct Instance {
    pub name: String,
    /// The answer to each of the file's questions about the files before it.
    pub flags: Vec<(SlotId, bool)>,
    /// The same for the flags of its global functions.
    pub first_copy_flags: Vec<(SlotId, bool)>,
}

impl Instance {
    /// The instance of a file that is loaded after `known`, if it has the code to itself.
    pub fn new(
        name: &str,
        interface: &Interface,
        sharing: Option<&Sharing>,
        known: &KnownCallables,
    ) -> Self {
        let mut flags = Vec::new();
        let mut first_copy_flags = Vec::new();
        for ((name, question), &flag) in &interface.assumptions.flags {
            let is_set = known.holds(name, *question);
            flags.push((flag, is_set));
            let twin = sharing.and_then(|sharing| sharing.first_copy_flags.get(&flag));
            first_copy_flags.extend(twin.map(|&twin| (twin, is_set)));
        }
        Self {
            name: name.to_owned(),
            flags,
            first_copy_flags,
        }
    }
}

pub(super) struct Instances {
    file: FileId,
    body: SlotId,
    thunk: SlotId,
    loaded: RefCell<Vec<Instance>>,
    in_force: Cell<usize>,
}

impl Instances {
    /// The caller must keep the result for as long as the machine runs.
    pub fn install(machine: &mut Machine, interface: &Interface) -> Result<Rc<Self>> {
        let like_body = machine.program.describe_slot(interface.body).clone();
        let thunk = machine.program.slot(like_body);
        machine.link()?;
        let instances = Rc::new(Self {
            file: interface.file,
            body: interface.body,
            thunk,
            loaded: RefCell::default(),
            in_force: Cell::new(0),
        });
        // SAFETY: `run_body` keeps to the convention, and the loader keeps what it points to.
        unsafe {
            machine
                .context()
                .install(thunk, run_body, Rc::as_ptr(&instances).cast())
        };
        Ok(instances)
    }

    pub fn first(&self) -> Option<Instance> {
        self.loaded.borrow().first().cloned()
    }

    /// Returns the body of the new copy.
    pub fn add(&self, machine: &mut Machine, instance: Instance) -> Delegate {
        let number = self.loaded.borrow().len();
        self.loaded.borrow_mut().push(instance);
        if number == 0 {
            self.put_in_force(machine, number);
        }
        // SAFETY: the thunk is installed, and takes the copy's number as its environment.
        unsafe {
            machine
                .heap
                .delegate(self.thunk, Value::number(number as f64))
        }
    }

    pub fn clear(&self) {
        self.loaded.borrow_mut().clear();
    }

    /// Returns the number of the copy that was in force.
    fn switch_to(&self, machine: &mut Machine, number: usize) -> usize {
        let previous = self.in_force.get();
        if number != previous {
            self.put_in_force(machine, number);
        }
        previous
    }

    fn put_in_force(&self, machine: &mut Machine, number: usize) {
        let loaded = self.loaded.borrow();
        let Some(instance) = loaded.get(number) else {
            return;
        };
        for &(flag, is_set) in instance.flags.iter().chain(&instance.first_copy_flags) {
            let value = if is_set { Value::TRUE } else { Value::ABSENT };
            // A flag is a hidden slot, which is never refused.
            machine.write_slot(flag, value).ok();
        }
        machine
            .program
            .rename_file(self.file, instance.name.clone());
        self.in_force.set(number);
    }
}

kerbo_runtime::code! {
    unsafe fn run_body(
        context: &Context,
        counter: i64,
        depth: u64,
        delegate: Value,
        arguments: *const Value,
        count: usize,
    ) -> Returned {
        // SAFETY: the caller keeps to the convention of `Code`, so `delegate` is one that `add`
        // made, and `install` has put the instances beside its function. The body is installed and
        // closes over nothing. This frame owns nothing, so a script's error may abandon it.
        unsafe {
            let thunk = delegate.as_delegate().unwrap_unchecked();
            let instances = &*context.engine_data(thunk.function()).cast::<Instances>();
            let number = thunk.environment().as_float() as usize;
            let previous = instances.switch_to(context.machine(), number);
            let body = context.machine().heap.delegate(instances.body, Value::ZERO);
            let code = context.code(instances.body);
            let returned = code(context, counter, depth, body.into(), arguments, count);
            instances.switch_to(context.machine(), previous);
            returned
        }
    }
}
