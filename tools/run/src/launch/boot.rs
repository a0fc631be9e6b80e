//! Boot files, and starting again after REBOOT.

use kerbo_engine::Error;
use kerbo_runtime::builtins::computer::files;
use kerbo_runtime::vm::heap::{Delegate, List};
use kerbo_runtime::vm::machine::{Machine, Script};
use kerbo_runtime::vm::stop::{Reason, Result};
use kerbo_runtime::vm::tables::IntoValue;

use crate::task::{Stopped, run_task};
use crate::value::{Value, to_heap};

/// Makes `script` the boot file, and loads it from the disk.
pub(crate) fn load_as_boot_file(machine: &mut Machine, script: &Script) -> Result<Delegate> {
    let path = machine.install_boot_file(script)?.into_value(machine);
    let path = files::resolve_script(machine, path)?;
    let copy = files::read_script(machine, &path)?;
    machine.load(
        path,
        &Script {
            encoding: script.encoding.clone(),
            ..copy
        },
    )
}

/// Runs the boot file for as long as programs end in REBOOT.
/// `arguments` are only for the boot file that the run began with.
pub(super) fn follow_reboots(
    mut stopped: Stopped,
    arguments: &[Value],
) -> std::result::Result<Stopped, Error> {
    while stopped.reason() == Some(&Reason::Reboot) {
        let is_original = stopped.machine.computer.boot.is_as_installed();
        let arguments = if is_original {
            arguments.to_vec()
        } else {
            Vec::new()
        };
        stopped = run_task(stopped.machine, |machine| reboot(machine, arguments))?;
    }
    Ok(stopped)
}

/// Forgets the program, and runs the boot file if there is one.
pub(super) fn reboot(machine: &mut Machine, arguments: Vec<Value>) -> Result<()> {
    // A reboot sleeps, and an error there would abandon this frame, so it must own nothing by then.
    let arguments = to_heap(machine, &Value::List(arguments))?;
    let Some(body) = machine.reboot()? else {
        return Ok(());
    };
    let arguments = arguments.as_list().map(List::to_vec).unwrap_or_default();
    let body = machine.heap.bound_delegate(body, &arguments);
    drop(arguments);
    machine.call(body, &[]);
    machine.finish_program()
}
