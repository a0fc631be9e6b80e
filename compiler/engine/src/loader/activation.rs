//! The last step of a load, which is the same for native and interpreted code.
#![allow(unsafe_code)]

use kerbo_ir::lower::{Interface, KnownCallables};
use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::machine::{Machine, Script};
use kerbo_runtime::vm::value::Value;

/// Tells a file's installed code what it could not know when it was compiled, and returns its body.
pub(crate) fn activate(
    machine: &mut Machine,
    interface: &Interface,
    script: &Script,
    known: &KnownCallables,
) -> Delegate {
    for ((name, question), &flag) in &interface.assumptions.flags {
        machine
            .context()
            .slot(flag)
            .set(if known.holds(name, *question) {
                Value::TRUE
            } else {
                Value::ABSENT
            });
    }
    machine
        .program
        .rename_file(interface.file, script.name.clone());
    // SAFETY: the loader has an interface only for functions that are installed, and a body closes over nothing.
    unsafe { machine.heap.delegate(interface.body, Value::ZERO) }
}
