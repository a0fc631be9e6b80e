//! `--boot`, and starting again after REBOOT.

use kerbo_runtime::builtins::computer::files;
use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::machine::{Machine, Script};
use kerbo_runtime::vm::stop::{Reason, Result};
use kerbo_runtime::vm::tables::IntoValue;

use crate::Refusal;
use crate::program::{Ended, bind_arguments, run_body, run_task};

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

/// Runs the boot file for as long as programs end in REBOOT. `arguments` are for the one that `--boot` installed.
pub(crate) fn follow_reboots(
    ended: Ended,
    arguments: &[String],
) -> std::result::Result<Ended, Refusal> {
    let (mut machine, mut result) = ended;
    while result
        .as_ref()
        .is_err_and(|failure| *failure.stop.reason() == Reason::Reboot)
    {
        let arguments = if machine.computer.boot.is_as_installed() {
            arguments.to_vec()
        } else {
            Vec::new()
        };
        (machine, result) = run_task(machine, |machine| reboot(machine, arguments))?;
    }
    Ok((machine, result))
}

/// Forgets the program, and runs the boot file if there is one.
pub(crate) fn reboot(machine: &mut Machine, arguments: Vec<String>) -> Result<()> {
    let Some(body) = machine.reboot()? else {
        return Ok(());
    };
    let body = bind_arguments(machine, body, arguments);
    run_body(machine, body)
}
