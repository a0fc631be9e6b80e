//! What is said and kept of the world when a run has ended.

use kerbo_engine::Error;
use kerbo_runtime::builtins::flight::Scene;
use kerbo_runtime::vm::machine::Machine;

use crate::WholeFile;

pub(super) fn write_checkpoint(file: WholeFile, machine: &mut Machine) -> Result<(), Error> {
    file.write(kerbo_scenario::checkpoint(machine)?)
}

pub(super) fn check_maps(machine: &mut Machine) -> Result<(), Error> {
    scene(machine).map_or(Ok(()), |scene| kerbo_scenario::check_maps(&scene))
}

/// Says so if the ship has landed on a sphere in place of the game's ground.
pub(super) fn note_ground(machine: &mut Machine) {
    let note =
        scene(machine).and_then(|scene| kerbo_scenario::note_on_ground(&scene, scene.ship()));
    if let Some(note) = note {
        // The run is over, so a closed output has nothing left to stop.
        _ = machine.computer.terminal.note(&note);
    }
}

/// `None` if the script never looked at the world.
fn scene(machine: &mut Machine) -> Option<Scene<'_>> {
    if machine.flight.has_begun() {
        machine.scene().ok()
    } else {
        None
    }
}
