//! ADDONS: kOS's links to other mods, none of which is installed.

use kerbo_physics::{PartId, VesselId};

use crate::builtins::prelude::*;

/// The add-ons that come with kOS.
static KNOWN: [(&str, &Class); 5] = [
    ("agx", &ADDON),
    ("ir", &ROBOTICS),
    ("kac", &ALARM_CLOCK),
    ("rt", &REMOTE_TECH),
    ("tr", &TRAJECTORIES),
];

#[derive(Trace)]
pub struct Addons;

impl Structure for Addons {
    fn class() -> &'static Class {
        &ADDONS
    }
}

#[derive(Trace)]
pub struct Addon(&'static Class);

impl Structure for Addon {
    fn class() -> &'static Class {
        &ADDON
    }

    fn own_class(&self) -> &'static Class {
        self.0
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok(format!("Addon({})", self.0.name))
    }
}

variables! { pub VARIABLES: Pure, |machine, name| {
    /// The links to other mods.
    "addons" -> Addons => Addons;
}}

class! {
    /// The links to other mods. The simulated game has no mod but kOS.
    pub ADDONS = "Addons": STRUCTURE, |machine, this: Gc<Addons>| {
        /// Whether the mod behind an add-on is installed: never.
        "available"(name: String) -> bool => false;
        /// Whether kOS has an add-on of this name.
        "hasaddon"(name: String) -> bool => KNOWN.iter().any(|(known, _)| known.eq_ignore_ascii_case(&name));
        /// Action Groups Extended.
        "agx" -> Addon => Addon(&ADDON);
        /// Infernal Robotics.
        "ir" -> Addon => Addon(&ROBOTICS);
        /// Kerbal Alarm Clock.
        "kac" -> Addon => Addon(&ALARM_CLOCK);
        /// RemoteTech.
        "rt" -> Addon => Addon(&REMOTE_TECH);
        /// Trajectories.
        "tr" -> Addon => Addon(&TRAJECTORIES);
    }
}

class! {
    /// The link to one mod.
    pub ADDON = "Addon": STRUCTURE, |machine, this: Gc<Addon>| {
        /// Whether the mod is installed: never.
        "available" -> bool => false;
    }
}

class! {
    /// The link to Infernal Robotics.
    pub ROBOTICS = "IRAddon": ADDON, |machine, this: Gc<Addon>| {}
}

class! {
    /// The link to Kerbal Alarm Clock.
    pub ALARM_CLOCK = "KACAddon": ADDON, |machine, this: Gc<Addon>| {}
}

class! {
    /// The link to RemoteTech, which answers as kOS does when the mod is missing.
    pub REMOTE_TECH = "RTAddon": ADDON, |machine, this: Gc<Addon>| {
        /// False.
        kept "hasconnection" | "haskscconnection" | "haslocalcontrol"(vessel: VesselId) -> bool => false;
        /// False.
        kept "antennahasconnection"(antenna: PartId) -> bool => false;
        /// 0.
        kept "delay" | "kscdelay"(vessel: VesselId) -> f64 => 0.0;
    }
}

class! {
    /// The link to Trajectories.
    pub TRAJECTORIES = "TRAddon": ADDON, |machine, this: Gc<Addon>| {}
}
