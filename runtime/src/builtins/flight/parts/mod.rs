//! Parts and their modules.

pub mod docking;
pub mod engine;
pub mod equipment;
pub mod gimbal;
mod menus;
pub mod module;
pub mod part;
pub mod processor;
pub mod propellant;
pub mod rcs;
pub mod science;
pub mod search;

use kerbo_physics::assembly::Action;
use kerbo_physics::{Part, PartId};
pub use module::Module;
pub use part::PartValue;

use crate::builtins::prelude::*;

/// Changes a part's settings.
pub fn edit_part(machine: &mut Machine, id: PartId, edit: impl FnOnce(&mut Part)) -> Result<()> {
    let vessel = machine.scene()?.mounted(id)?.0.id;
    machine.change_vessel(vessel, |vessel| vessel.edit_part(id, edit))
}

/// The same, for a setting that needs no rebuilding of the vessel's models: see
/// [`Vessel::adjust_part`].
///
/// [`Vessel::adjust_part`]: kerbo_physics::Vessel::adjust_part
pub fn adjust_part(
    machine: &mut Machine,
    id: PartId,
    adjust: impl FnOnce(&mut Part),
) -> Result<()> {
    let vessel = machine.scene()?.mounted(id)?.0.id;
    machine.change_vessel(vessel, |vessel| vessel.adjust_part(id, adjust))
}

pub fn act_on_part(machine: &mut Machine, id: PartId, action: Action) -> Result<()> {
    let vessel = machine.scene()?.mounted(id)?.0.id;
    machine.change_world(|world, _| world.act(vessel, &[(id, action)]))
}

/// Fails if the part is on another vessel.
pub(crate) fn require_own(machine: &mut Machine, id: PartId) -> Result<()> {
    machine.scene()?.own_part(id).map(drop)
}

pub fn control_from(machine: &mut Machine, id: PartId) -> Result<()> {
    let kind = machine.scene()?.own_part(id)?.kind.clone();
    if kind.command.is_none() && !search::DOCKING_PORTS(&kind) {
        fail!(
            "CONTROLFROM needs a command part or a docking port, not `{}`",
            kind.name
        );
    }
    let vessel = machine.scene()?.ship().id;
    machine.change_vessel(vessel, |vessel| vessel.control_from(id))
}

/// A limiter's share of one, from a script's percentage. What is not a number would spread to the
/// whole flight.
fn share(percent: f64) -> f64 {
    if percent.is_nan() {
        0.0
    } else {
        (percent / 100.0).clamp(0.0, 1.0)
    }
}

/// A lexicon of things by their names.
pub fn by_name<T: IntoValue>(
    machine: &mut Machine,
    entries: impl IntoIterator<Item = (String, T)>,
) -> Lexicon {
    let lexicon = machine.heap.lexicon(0);
    for (name, item) in entries {
        let key = name.into_value(machine);
        let value = item.into_value(machine);
        lexicon.insert_new(&mut machine.heap, key, value);
    }
    lexicon
}
