//! Finding other vessels.

use kerbo_encoding::is_same_name;
use kerbo_physics::VesselId;

use crate::builtins::flight::Scene;
use crate::builtins::prelude::*;
use crate::builtins::structures::serial::Fields;

pub const SAVED_AS: &str = "kOS.Suffixed.VesselTarget";

functions! { pub FUNCTIONS: World, |machine| {
    /// The vessel of this name.
    "vessel"(name: String) -> VesselId => named(&machine.scene()?, &name)?;
}}

/// Every vessel but the ship, debris included.
pub fn all(scene: &Scene) -> Vec<VesselId> {
    scene
        .vessels()
        .iter()
        .map(|vessel| vessel.id)
        .filter(|&id| id != scene.ship().id)
        .collect()
}

/// Another vessel goes before the ship, if the two share a name.
fn named(scene: &Scene, name: &str) -> Result<VesselId> {
    let matching = scene
        .vessels()
        .iter()
        .filter(|vessel| is_same_name(&vessel.name, name));
    matching
        .map(|vessel| vessel.id)
        .min_by_key(|&id| id == scene.ship().id)
        .ok_or_else(|| {
            let stop = Stop::error(format!("there is no vessel called \"{name}\""));
            match scene.vessels() {
                [_] => stop.help("other vessels come from the file of `--scenario`"),
                all => stop.misspelt(name, all.iter().map(|vessel| vessel.name.clone()).collect()),
            }
        })
}

pub fn from_saved(machine: &mut Machine, fields: &Fields<'_>) -> Result<VesselId> {
    let guid = fields.text("guid")?;
    let scene = machine.scene()?;
    let found = guid
        .parse()
        .ok()
        .and_then(|number| scene.vessel(VesselId(number)).ok());
    found
        .map(|vessel| vessel.id)
        .ok_or_else(|| Stop::error(format!("the vessel {guid} does not exist")))
}
