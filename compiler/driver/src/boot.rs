//! `--boot`, and starting again after REBOOT.

use kerbo_runtime::computer::files;
use kerbo_runtime::heap::Delegate;
use kerbo_runtime::library::IntoValue;
use kerbo_runtime::machine::{Failure, Machine, Script};
use kerbo_runtime::stop::{Reason, Result};

use crate::Refusal;
use crate::run::{argument_value, run_task};

/// Makes `script` the boot file, and loads it from the disk.
pub(crate) fn load_as_boot_file(machine: &mut Machine, script: &Script) -> Result<Delegate> {
    let path = machine.install_boot_file(script)?.into_value(machine);
    let path = files::resolve_script(machine, path)?;
    let copy = files::read_script(machine, &path)?;
    machine.load(path, &Script { encoding: script.encoding.clone(), ..copy })
}

/// Runs the boot file for as long as programs end in REBOOT. `arguments` are for the one that `--boot` installed.
pub(crate) fn follow_reboots(
    (mut machine, mut result): (Box<Machine>, std::result::Result<(), Failure>),
    arguments: &[String],
) -> std::result::Result<(Box<Machine>, std::result::Result<(), Failure>), Refusal> {
    while result.as_ref().is_err_and(|failure| *failure.stop.reason() == Reason::Reboot) {
        let arguments = if machine.computer.boot.is_as_installed() { arguments.to_vec() } else { Vec::new() };
        (machine, result) = run_task(machine, |machine| reboot(machine, arguments))?;
    }
    Ok((machine, result))
}

fn reboot(machine: &mut Machine, arguments: Vec<String>) -> Result<()> {
    let Some(body) = machine.reboot()? else { return Ok(()) };
    let values: Vec<_> = arguments.into_iter().map(|argument| argument_value(machine, &argument)).collect();
    let body = machine.heap.bound_delegate(body, &values);
    // A failure leaves this stack without dropping what is on it.
    drop(values);
    machine.call(body, &[]);
    machine.finish_program()
}
