//! Decouplers, clamps and sensors.

use kerbo_physics::PartId;
use kerbo_physics::assembly::{Action, Switch};

use super::act_on_part;
use super::part::PART;
use crate::builtins::flight::vessel::instruments::Sensor;
use crate::builtins::prelude::*;

class! {
    /// A part that can part a vessel in two.
    pub DECOUPLER = "Decoupler": PART, |machine, this: PartId| {}
}

class! {
    /// A clamp, which holds a vessel on the pad.
    pub LAUNCH_CLAMP = "LaunchClamp": DECOUPLER, |machine, this: PartId| {}
}

class! {
    /// A decoupler or separator.
    pub SEPARATOR = "Separator": DECOUPLER, |machine, this: PartId| {
        /// The game's figure for its push.
        "ejectionforce" -> f64 =>
            machine.scene()?.part(this)?.kind.decoupler.as_ref().map_or(0.0, |it| it.ejection_force);
        /// Whether it has fired.
        "isdecoupled" -> bool => machine.scene()?.part(this)?.has_decoupled;
        /// Whether it is in a stage.
        "staged" -> bool => machine.scene()?.part(this)?.fires_in.is_some();
    }
}

/// What a sensor's display shows.
pub(super) fn display(vessel: &kerbo_physics::Vessel, part: &kerbo_physics::Part) -> String {
    Sensor::of(&part.kind.name)
        .filter(|_| part.is_deployed)
        .map_or_else(|| "Off".to_owned(), |it| it.display(vessel))
}

class! {
    /// One of the four stock sensors.
    pub SENSOR = "Sensor": PART, |machine, this: PartId| {
        /// "ACC", "GRAV", "PRES" or "TEMP".
        "type" -> &str => Sensor::of(&machine.scene()?.part(this)?.kind.name).map_or("", Sensor::code);
        /// Whether its display is on.
        "active" -> bool => machine.scene()?.part(this)?.is_deployed,
            set(is_on: bool) => act_on_part(machine, this, Action::Deploy(Switch::to(is_on)))?;
        /// Turns its display on or off.
        "toggle"() => act_on_part(machine, this, Action::Deploy(Switch::Toggle))?;
        /// What its display shows.
        "display" -> String => machine.scene()?.mounted(this).map(|(vessel, part)| display(vessel, part))?;
    }
}
