//! RCS thrusters.

use kerbo_physics::assembly::RcsSettings;
use kerbo_physics::parts::Rcs;
use kerbo_physics::{PartId, STANDARD_GRAVITY};

use super::engine::pressure;
use super::part::PART;
use super::propellant::{consumed_resources, propellants};
use super::{edit_part, share};
use crate::builtins::flight::vessel::resources::amount_aboard;
use crate::builtins::prelude::*;

fn settings(machine: &mut Machine, id: PartId) -> Result<RcsSettings> {
    Ok(machine.scene()?.part(id)?.rcs)
}

fn edit(machine: &mut Machine, id: PartId, edit: impl FnOnce(&mut RcsSettings)) -> Result<()> {
    edit_part(machine, id, |part| edit(&mut part.rcs))
}

fn figures(machine: &mut Machine, id: PartId) -> Result<Rcs> {
    machine
        .scene()?
        .part(id)?
        .kind
        .rcs
        .clone()
        .ok_or_else(|| Stop::error("this part is not a thruster"))
}

fn exhaust_speed(machine: &mut Machine, id: PartId, atmospheres: Option<f64>) -> Result<f64> {
    Ok(figures(machine, id)?.exhaust_speed(pressure(machine, id, atmospheres)?))
}

fn max_thrust(machine: &mut Machine, id: PartId, atmospheres: Option<f64>) -> Result<f64> {
    Ok(figures(machine, id)?.max_mass_flow() * exhaust_speed(machine, id, atmospheres)?)
}

fn thrust_vectors(machine: &mut Machine, id: PartId) -> Result<Vec<Vec3>> {
    let nozzles = figures(machine, id)?.nozzles;
    let scene = machine.scene()?;
    let (vessel, part) = scene.mounted(id)?;
    Ok(nozzles
        .into_iter()
        .map(|nozzle| scene.raw(vessel.facing() * part.rotation * -Vec3::from(nozzle)))
        .collect())
}

class! {
    /// An RCS thruster. Its figures are for one nozzle.
    pub RCS = "RCS": PART, |machine, this: PartId| {
        /// Whether it fires at all.
        "enabled" -> bool => settings(machine, this)?.is_enabled,
            set(is_on: bool) => edit(machine, this, |it| it.is_enabled = is_on)?;
        /// Whether it answers to pitch.
        "pitchenabled" -> bool => settings(machine, this)?.rotation[0],
            set(is_on: bool) => edit(machine, this, |it| it.rotation[0] = is_on)?;
        /// Whether it answers to yaw.
        "yawenabled" -> bool => settings(machine, this)?.rotation[1],
            set(is_on: bool) => edit(machine, this, |it| it.rotation[1] = is_on)?;
        /// Whether it answers to roll.
        "rollenabled" -> bool => settings(machine, this)?.rotation[2],
            set(is_on: bool) => edit(machine, this, |it| it.rotation[2] = is_on)?;
        /// Whether it answers to STARBOARD.
        "starboardenabled" -> bool => settings(machine, this)?.translation[0],
            set(is_on: bool) => edit(machine, this, |it| it.translation[0] = is_on)?;
        /// Whether it answers to TOP.
        "topenabled" -> bool => settings(machine, this)?.translation[1],
            set(is_on: bool) => edit(machine, this, |it| it.translation[1] = is_on)?;
        /// Whether it answers to FORE.
        "foreenabled" -> bool => settings(machine, this)?.translation[2],
            set(is_on: bool) => edit(machine, this, |it| it.translation[2] = is_on)?;
        /// Whether the throttle counts as FORE.
        "forebythrottle" -> bool => settings(machine, this)?.follows_throttle,
            set(is_on: bool) => edit(machine, this, |it| it.follows_throttle = is_on)?;
        /// Whether it fires fully when it fires at all.
        "fullthrust" -> bool => settings(machine, this)?.is_full_thrust,
            set(is_on: bool) => edit(machine, this, |it| it.is_full_thrust = is_on)?;
        /// Its thrust limiter, in percent.
        "thrustlimit" -> f64 => settings(machine, this)?.limiter * 100.0,
            set(percent: f64) => edit(machine, this, |it| it.limiter = share(percent))?;
        /// Inputs smaller than this are ignored.
        "deadband" -> f64 => settings(machine, this)?.deadband,
            set(band: f64) => edit(machine, this, |it| it.deadband = band.clamp(0.0, 1.0))?;

        /// Its thrust here, limiter ignored.
        "maxthrust" -> f64 => max_thrust(machine, this, None)?;
        /// The same at a pressure in atmospheres.
        "maxthrustat"(pressure: f64) -> f64 => max_thrust(machine, this, Some(pressure))?;
        /// Its thrust here.
        "availablethrust" -> f64 => max_thrust(machine, this, None)? * settings(machine, this)?.limiter;
        /// The same at a pressure in atmospheres.
        "availablethrustat"(pressure: f64) -> f64 =>
            max_thrust(machine, this, Some(pressure))? * settings(machine, this)?.limiter;
        /// Its specific impulse here.
        "isp" -> f64 => exhaust_speed(machine, this, None)? / STANDARD_GRAVITY;
        /// Its specific impulse at a pressure in atmospheres.
        "ispat"(pressure: f64) -> f64 => exhaust_speed(machine, this, Some(pressure))? / STANDARD_GRAVITY;
        /// Its specific impulse in vacuum.
        "visp" | "vacuumisp" -> f64 => exhaust_speed(machine, this, Some(0.0))? / STANDARD_GRAVITY;
        /// Its specific impulse at one atmosphere.
        "slisp" | "sealevelisp" -> f64 => exhaust_speed(machine, this, Some(1.0))? / STANDARD_GRAVITY;
        /// Tonnes a second at full thrust.
        "maxmassflow" -> f64 => figures(machine, this)?.max_mass_flow();
        /// Units a second at full thrust.
        "maxfuelflow" -> f64 => propellants(machine, this)?.iter().map(|propellant| propellant.max_flow).sum();
        /// Whether it is out of fuel.
        "flameout" -> bool => {
            let scene = machine.scene()?;
            let (vessel, _) = scene.mounted(this)?;
            let mut mixture = vessel.parts().details_of(this).into_iter().flat_map(|it| &it.file.rcs_mixture);
            mixture.any(|(name, _)| amount_aboard(vessel, name) <= 0.0)
        };
        /// The way that each nozzle pushes.
        "thrustvectors" -> Vec<Vec3> => thrust_vectors(machine, this)?;
        /// What it burns, by the name that the game shows.
        "consumedresources" -> Lexicon => consumed_resources(machine, this)?;
    }
}
