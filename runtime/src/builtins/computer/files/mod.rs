//! Volumes and files.
//!
//! [`store`] holds bytes, in memory or in the player's folder. [`Volume`] adds kOS's rules for
//! names and room, [`Files`] is one processor's view of its volumes, and [`values`] is what scripts
//! see of all that.

mod compiled;
pub(super) mod functions;
mod item;
mod location;
mod path;
mod refusals;
pub(super) mod retired;
pub(super) mod scripts;
mod spellings;
mod store;
mod text;
mod transfer;
pub mod values;
mod volume;

use std::rc::Rc;

pub use compiled::unpack;
pub use item::Item;
pub use kerbo_encoding::decode;
pub use location::{Location, hidden_extension};
pub use path::{Path, VolumeId};
use rustc_hash::FxHashMap;
pub use scripts::{read_script, resolve_script};
pub use store::replace_atomically;
pub use volume::Volume;

use crate::builtins::prelude::*;

/// The bytes on a processor's own disk, unless its part says otherwise.
pub const DISK_CAPACITY: u64 = 100_000;

pub struct Files {
    /// By number: the archive, this processor's disk, then those of the others.
    volumes: Vec<Rc<Volume>>,
    current: Location,
    /// For SCRIPTPATH, by the name that diagnostics show.
    script_paths: FxHashMap<String, Path>,
}

impl Files {
    /// Starts in the root of the archive.
    pub fn new(archive: Rc<Volume>, disk: Rc<Volume>) -> Self {
        Self {
            current: Location::root(&archive),
            volumes: vec![archive, disk],
            script_paths: FxHashMap::default(),
        }
    }

    pub fn archive(&self) -> &Rc<Volume> {
        &self.volumes[0]
    }

    /// Makes `archive` volume 0, and goes to its root.
    #[doc(hidden)]
    pub fn replace_archive(&mut self, archive: Rc<Volume>) {
        self.switch_to(&archive);
        self.volumes[0] = archive;
    }

    pub fn disk(&self) -> &Rc<Volume> {
        &self.volumes[1]
    }

    pub fn volumes(&self) -> &[Rc<Volume>] {
        &self.volumes
    }

    /// Gives another processor's disk the next number.
    pub fn attach(&mut self, disk: Rc<Volume>) {
        self.volumes.push(disk);
    }

    /// The current directory.
    pub fn current(&self) -> &Location {
        &self.current
    }

    pub fn switch_to(&mut self, volume: &Rc<Volume>) {
        self.current = Location::root(volume);
    }

    pub fn volume(&self, id: &VolumeId) -> Result<Rc<Volume>> {
        let found = match id {
            VolumeId::Number(number) => usize::try_from(*number)
                .ok()
                .and_then(|number| self.volumes.get(number)),
            VolumeId::Name(name) => self.volumes.iter().find(|volume| volume.is_named(name)),
        };
        found.cloned().ok_or_else(|| {
            let help = format!(
                "the volumes are numbered from 0, the archive, to {}",
                self.volumes.len() - 1
            );
            Stop::error(format!("there is no volume {id}")).help(help)
        })
    }

    /// -1 for a volume that this processor cannot reach.
    pub fn number_of(&self, volume: &Rc<Volume>) -> i32 {
        self.volumes
            .iter()
            .position(|own| Rc::ptr_eq(own, volume))
            .map_or(-1, |number| number as i32)
    }

    /// With the volume's name, or its number if it has none.
    pub fn path_of(&self, location: &Location) -> Path {
        let volume = match location.volume.name() {
            name if name.is_empty() => VolumeId::Number(self.number_of(&location.volume)),
            name => VolumeId::parse(&name),
        };
        Path {
            volume,
            segments: location.segments.clone(),
        }
    }

    /// The path that `text` means in the current directory.
    pub fn parse(&self, text: &str) -> Result<Path> {
        self.path_of(&self.current).resolve(text)
    }

    pub fn locate(&self, path: &Path) -> Result<Location> {
        Ok(Location {
            volume: self.volume(&path.volume)?,
            segments: path.segments.clone(),
        })
    }
}

/// The path that an argument stands for: a volume, a file, a directory, or any value's printed
/// form.
fn path_from(machine: &mut Machine, value: Value) -> Result<Path> {
    if let Some(path) = value.downcast::<Path>() {
        return Ok(Path::clone(&path));
    }
    if let Some(location) = values::location_of(value) {
        return Ok(machine.computer.files.path_of(&location));
    }
    let text = machine.describe(value)?;
    machine.computer.files.parse(&text)
}

/// Fails if `volume` is the archive, and that is out of radio range. As in kOS, a volume or file
/// that the script holds already is not asked again.
pub(super) fn reach(machine: &mut Machine, volume: &Volume) -> Result<()> {
    if volume.is_archive() {
        (machine.computer.host.reach_archive)(machine)?;
    }
    Ok(())
}

/// The place that a script's path names, if its volume is in reach.
fn locate(machine: &mut Machine, path: &Path) -> Result<Location> {
    let location = machine.computer.files.locate(path)?;
    reach(machine, &location.volume)?;
    Ok(location)
}

fn location_from(machine: &mut Machine, value: Value) -> Result<Location> {
    let path = path_from(machine, value)?;
    let location = locate(machine, &path)?;
    location
        .volume
        .check_memory(&machine.heap)
        .map(|()| location)
}

/// The file that an argument names, which must exist.
fn existing_file(machine: &mut Machine, value: Value) -> Result<Item> {
    let path = path_from(machine, value)?;
    let location = locate(machine, &path)?;
    location
        .open()?
        .filter(Item::is_file)
        .ok_or_else(|| location.missing("file", &path))
}
