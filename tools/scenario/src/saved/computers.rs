//! What a save holds beyond the physics: kOS's processors and settings, and a checkpoint's
//! waypoints. A checkpoint has the first two in the game's own form.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use kerbo_engine::Error;
use kerbo_engine::error::from_stop;
use kerbo_physics::design::ConfigNode;
use kerbo_physics::save::Saved;
use kerbo_physics::{BodyId, LoadError, PartId};
use kerbo_runtime::builtins::computer::boot::NO_FILE;
use kerbo_runtime::builtins::flight::game::processors::Power;
use kerbo_runtime::builtins::flight::game::waypoints::Waypoint;
use kerbo_runtime::builtins::flight::space::coordinates::GeoCoordinates;
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::stop;

use super::volume::{self, Contents, LARGEST_CONTENTS, escape, unescape};

/// The game loads the vessels within this many metres, and so runs their processors.
const LOAD_DISTANCE: f64 = 2250.0;

/// `None` where the file does not say.
#[derive(Clone, Copy, Default)]
pub struct KosSettings {
    pub instructions_per_tick: Option<u32>,
    pub safe_mode: Option<bool>,
    pub uses_commnet: bool,
    starts_on_archive: bool,
}

pub(crate) struct Computers {
    file: PathBuf,
    pub settings: KosSettings,
    processors: Vec<Processor>,
    waypoints: Vec<Waypoint>,
}

struct Processor {
    id: PartId,
    /// Where its block starts.
    line: usize,
    boot_file: String,
    is_on: bool,
    contents: Contents,
}

impl Computers {
    pub fn read(file: &Path, saved: &Saved) -> Result<Self, LoadError> {
        let mut room = LARGEST_CONTENTS;
        let mut processors = Vec::new();
        for &(id, block) in &saved.processors {
            let boot_file = block.text("bootFile").filter(|file| !file.is_empty());
            let disk = block.blocks("harddisk").next();
            processors.push(Processor {
                id,
                line: block.line,
                boot_file: unescape(boot_file.unwrap_or(NO_FILE)),
                is_on: block.flag("activated").unwrap_or(true),
                contents: disk.map_or(Ok(Contents::default()), |disk| {
                    Contents::read(disk, &mut room)
                })?,
            });
        }
        Ok(Self {
            file: file.to_owned(),
            settings: read_settings(saved.block)?,
            processors,
            waypoints: saved
                .block
                .blocks("WAYPOINT")
                .map(read_waypoint)
                .collect::<Result<_, _>>()?,
        })
    }

    /// Fills the disks, and starts the other processors that are near and have a boot file.
    pub fn restore(self, machine: &mut Machine) -> Result<(), Error> {
        for processor in self.processors {
            let place = format!("{}:{}:1", self.file.display(), processor.line);
            let located = |stop| Error::input(format!("{place}: {}", from_stop(&stop).message()));
            processor.restore(machine).map_err(located)?;
        }
        if self.settings.starts_on_archive {
            machine.computer.config.start_on_archive();
        }
        let scene = machine.scene().map_err(|stop| from_stop(&stop))?;
        scene.game().waypoints.extend(self.waypoints);
        Ok(())
    }
}

impl Processor {
    fn restore(self, machine: &mut Machine) -> stop::Result<()> {
        let scene = machine.scene()?;
        let (vessel, part) = scene.mounted(self.id)?;
        let ship = scene.ship();
        let is_main = self.id == scene.processor();
        let is_near = (vessel.state_from(ship.body()).position - ship.state().position).length()
            < LOAD_DISTANCE;
        let capacity = part.disk.unwrap_or_default();
        drop(scene);

        let boots = self.is_on && is_near && !is_main && self.boot_file != NO_FILE;
        let disk = machine.with_processor(self.id, |processor| {
            processor.boot_file = self.boot_file;
            processor.is_on = self.is_on || is_main;
            processor.disk.clone()
        })?;
        // What was saved is kept, even if the disk has since been made smaller.
        disk.set_capacity(u64::MAX);
        self.contents.copy_to(&disk)?;
        disk.set_capacity(capacity);
        if boots {
            machine.set_power(self.id, Power::Starting)?;
        }
        Ok(())
    }
}

fn read_settings(block: &ConfigNode) -> Result<KosSettings, LoadError> {
    let mut settings = KosSettings::default();
    for parameters in block.blocks("PARAMETERS") {
        for kos in parameters.blocks("kOSCustomParameters") {
            let opcodes = kos.number("InstructionsPerUpdate")?;
            settings.instructions_per_tick =
                opcodes.map(|opcodes| opcodes.clamp(50.0, 2000.0) as u32);
            settings.safe_mode = kos.flag("enableSafeMode");
            settings.starts_on_archive = kos.flag("startOnArchive").unwrap_or(false);
        }
        for kos in parameters.blocks("kOSConnectivityParameters") {
            settings.uses_commnet =
                kos.text("connectivityHandler") == Some("CommNetConnectivityManager");
        }
    }
    Ok(settings)
}

fn read_waypoint(block: &ConfigNode) -> Result<Waypoint, LoadError> {
    let body = block.required("body")?;
    let [latitude, longitude, height] = block.required("place")?.numbers()?;
    Ok(Waypoint {
        name: unescape(block.required("name")?.value),
        place: GeoCoordinates::new(
            BodyId::named(body.value).ok_or_else(|| body.unsound())?,
            latitude,
            longitude,
        ),
        height,
        is_selected: block.flag("selected").unwrap_or(false),
    })
}

/// The blocks of a checkpoint that [`Computers::read`] reads.
pub(super) fn write(machine: &mut Machine) -> stop::Result<String> {
    let mut text = format!(
        "PARAMETERS {{\nkOSCustomParameters {{\nInstructionsPerUpdate = {}\nenableSafeMode = {}\nstartOnArchive = {}\n}}\n}}\n",
        machine.clock.instructions_per_tick(),
        machine.settings.safe_mode,
        machine.computer.config.get("arch").unwrap_or(false),
    );
    let scene = machine.scene()?;
    for Waypoint {
        name,
        place,
        height,
        is_selected,
    } in &scene.game().waypoints
    {
        _ = writeln!(
            text,
            "WAYPOINT {{\nname = {}\nbody = {}\nplace = {},{},{height}\nselected = {is_selected}\n}}",
            escape(name),
            place.body.name,
            place.coordinates.latitude,
            place.coordinates.longitude,
        );
    }
    let survivors = scene
        .vessels()
        .iter()
        .filter(|vessel| !vessel.is_destroyed());
    let parts = survivors.flat_map(|vessel| vessel.parts().iter());
    let ids = Vec::from_iter(parts.filter(|part| part.disk.is_some()).map(|part| part.id));
    drop(scene);
    for id in ids {
        let disk = machine.with_processor(id, |processor| {
            let boot_file = escape(&processor.boot_file);
            _ = writeln!(
                text,
                "PROCESSOR {{\npart = {}\nbootFile = {boot_file}\nactivated = {}",
                id.0, processor.is_on
            );
            processor.disk.clone()
        })?;
        volume::write(&disk, &mut text)?;
        text.push_str("}\n");
    }
    Ok(text)
}
