//! COPY, DELETE and RENAME, which kOS 1.0 retired. As in the game they still work, and name what to
//! write instead.

use super::functions::{send, volume_from};
use super::{Location, location_from, transfer};
use crate::builtins::prelude::*;

functions! { pub FUNCTIONS: World, |machine| {
    /// COPY.
    "copy_deprecated"(file: Value, direction: String, volume: Value) -> bool => {
        let remote = on_volume(machine, file, volume)?;
        let (from, to) = if direction == "from" { (remote, ".".into_value(machine)) } else { (file, remote) };
        warn(machine, "COPY", "COPYPATH", &[from, to])?;
        send(machine, from, to, transfer::copy)?
    };
    /// DELETE.
    "delete_deprecated"(file: Value, volume: Option<Value>) -> bool => {
        let path = volume.map_or(Ok(file), |volume| on_volume(machine, file, volume))?;
        warn(machine, "DELETE", "DELETEPATH", &[path])?;
        location_from(machine, path)?.delete()?
    };
    /// RENAME FILE.
    "rename_file_deprecated"(old: Value, new: Value) -> bool => {
        warn(machine, "RENAME FILE", "MOVEPATH", &[old, new])?;
        send(machine, old, new, transfer::relocate)?
    };
    /// RENAME VOLUME.
    "rename_volume_deprecated"(old: Value, new: Value) => {
        let volume = volume_from(machine, old)?;
        let name = machine.describe(new)?;
        let number = machine.computer.files.number_of(&volume);
        advise(machine, "RENAME VOLUME", &format!("SET VOLUME({number}):NAME TO \"{name}\""))?;
        volume.rename(name)?;
    };
}}

/// The path of `file` in the root of `volume`.
fn on_volume(machine: &mut Machine, file: Value, volume: Value) -> Result<Value> {
    let location = Location::root(&volume_from(machine, volume)?).join(&machine.describe(file)?)?;
    Ok(machine
        .computer
        .files
        .path_of(&location)
        .into_value(machine))
}

fn warn(machine: &mut Machine, statement: &str, function: &str, paths: &[Value]) -> Result<()> {
    let paths = paths
        .iter()
        .map(|&path| Ok(format!("\"{}\"", machine.describe(path)?)))
        .collect::<Result<Vec<_>>>()?;
    advise(
        machine,
        statement,
        &format!("{function}({})", paths.join(", ")),
    )
}

fn advise(machine: &mut Machine, statement: &str, successor: &str) -> Result<()> {
    machine.computer.terminal.note(&format!(
        "{statement} is deprecated as of kOS v1.0.0; use {successor} instead"
    ))
}
