//! The functions and statements that work on files.

use std::rc::Rc;

use super::values::{VolumeValue, item_or_false};
use super::{
    Item, Location, Path, Volume, VolumeId, existing_file, locate, location_from, path_from, reach,
    text, transfer,
};
use crate::builtins::prelude::*;
use crate::builtins::structures::serial::{from_json, to_json};
use crate::vm::heap::Heap;

functions! { pub FUNCTIONS: World, |machine| {
    /// The path of a string, volume, file or directory; or the current directory.
    local "path"(of: Option<Value>) -> Path => match of {
        Some(value) => path_from(machine, value)?,
        None => machine.computer.files.parse(".")?,
    };
    /// The volume with a number or name; or the current one.
    local "volume"(id: Option<Value>) -> VolumeValue => VolumeValue(match id {
        Some(id) if id.downcast::<VolumeValue>().is_some() => fail!("VOLUME takes a number or a name, not a Volume"),
        Some(id) => volume_from(machine, id)?,
        None => {
            let current = Rc::clone(&machine.computer.files.current().volume);
            reach(machine, &current)?;
            current
        }
    });
    /// SWITCH TO: goes to the root of a volume.
    "switch"(id: Value) => {
        let volume = volume_from(machine, id)?;
        machine.computer.files.switch_to(&volume);
    };
    /// Changes the current directory; with no path, to the root of the current volume.
    "cd" | "chdir"(path: Option<Value>) => change_directory(machine, path)?;
    /// Whether there is a file or directory at `path`.
    "exists"(path: Value) -> bool => location_from(machine, path)?.open()?.is_some();
    /// The file or directory at `path`, or False.
    "open"(path: Value) -> Value => item_or_false(location_from(machine, path)?.open()?, machine);
    /// Makes an empty file.
    "create"(path: Value) -> Item => location_from(machine, path)?.create_file()?;
    /// Makes a directory.
    "createdir"(path: Value) -> Item => location_from(machine, path)?.create_directory()?;
    /// Deletes a file or a whole directory, and tells whether there was one.
    "deletepath"(path: Value) -> bool => location_from(machine, path)?.delete()?;
    /// Copies a file or directory, and tells whether there was room.
    "copypath"(from: Value, to: Value) -> bool => send(machine, from, to, transfer::copy)?;
    /// Moves a file or directory, and tells whether there was room.
    "movepath"(from: Value, to: Value) -> bool => send(machine, from, to, transfer::relocate)?;
    /// LOG … TO: adds a line to a file, which it makes if need be.
    "logfile"(value: Value, path: Value) => log(machine, value, path)?;
    /// Saves a serialisable value as JSON, and returns the file.
    "writejson"(value: Value, path: Value) -> Item => {
        let json = to_json(machine, value)?;
        location_from(machine, path)?.save(json.as_bytes())?
    };
    /// The value in a file that WRITEJSON saved, here or in the game.
    "readjson"(path: Value) -> Value => {
        let file = existing_file(machine, path)?;
        let name = file.location.to_string();
        let json = text::read(machine, &file.read(&machine.heap)?, &name)?;
        from_json(machine, &json, &name)?
    };
}}

pub(super) fn volume_from(machine: &mut Machine, id: Value) -> Result<Rc<Volume>> {
    if let Some(volume) = id.downcast::<VolumeValue>() {
        return Ok(Rc::clone(&volume.0));
    }
    let id = match i32::from_value(id) {
        Some(number) => VolumeId::Number(number),
        // A string is a name, even if it is made of digits.
        None => VolumeId::Name(machine.describe(id)?),
    };
    let volume = machine.computer.files.volume(&id)?;
    reach(machine, &volume)?;
    Ok(volume)
}

fn change_directory(machine: &mut Machine, path: Option<Value>) -> Result<()> {
    let path = match path {
        Some(path) => path_from(machine, path)?,
        None => machine.computer.files.parse("/")?,
    };
    let location = locate(machine, &path)?;
    let directory = location.open_exactly()?.filter(|item| !item.is_file());
    machine.computer.files.current = directory
        .ok_or_else(|| location.missing("directory", &path))?
        .location;
    Ok(())
}

pub(super) fn send(
    machine: &mut Machine,
    from: Value,
    to: Value,
    action: fn(&Heap, &Item, &Location) -> Result<bool>,
) -> Result<bool> {
    let path = path_from(machine, from)?;
    let source = locate(machine, &path)?;
    let source = source
        .open()?
        .ok_or_else(|| source.missing("file or directory", &path))?;
    let destination = location_from(machine, to)?;
    action(&machine.heap, &source, &destination)
}

fn log(machine: &mut Machine, value: Value, path: Value) -> Result<()> {
    let line = machine.describe(value)? + "\n";
    let location = location_from(machine, path)?;
    let file = match location.open()? {
        Some(file) if file.is_file() => file,
        _ => location.start_file()?,
    };
    if file.append(line.as_bytes())? {
        Ok(())
    } else {
        Err(file.full(line.len()))
    }
}
