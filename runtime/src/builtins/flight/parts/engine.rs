//! Engines.

use kerbo_physics::assembly::{Action, Switch};
use kerbo_physics::parts::Engine;
use kerbo_physics::{ONE_ATMOSPHERE, Part, PartId, STANDARD_GRAVITY};

use super::part::PART;
use super::propellant::{consumed_resources, propellants};
use super::{Module, act_on_part, adjust_part, require_own, share};
use crate::builtins::prelude::*;

/// Reads a part and its engine.
fn read<T>(machine: &mut Machine, id: PartId, read: impl FnOnce(&Part, &Engine) -> T) -> Result<T> {
    let scene = machine.scene()?;
    let part = scene.part(id)?;
    let engine = part
        .kind
        .engine
        .as_ref()
        .ok_or_else(|| Stop::error("this part is not an engine"))?;
    Ok(read(part, engine))
}

/// A pressure in atmospheres, or else that round the part, in kilopascals.
pub(super) fn pressure(machine: &mut Machine, id: PartId, atmospheres: Option<f64>) -> Result<f64> {
    match atmospheres {
        Some(atmospheres) => Ok(atmospheres.max(0.0) * ONE_ATMOSPHERE),
        None => Ok(machine.scene()?.mounted(id)?.0.pressure()),
    }
}

fn isp(machine: &mut Machine, id: PartId, atmospheres: Option<f64>) -> Result<f64> {
    let pressure = pressure(machine, id, atmospheres)?;
    read(machine, id, |_, engine| {
        engine.exhaust_speed(pressure) / STANDARD_GRAVITY
    })
}

/// What a figure of thrust at full throttle takes into account.
#[derive(Clone, Copy)]
struct Rating {
    heeds_limiter: bool,
    needs_fire: bool,
}

const MAX: Rating = Rating {
    heeds_limiter: false,
    needs_fire: true,
};
const AVAILABLE: Rating = Rating {
    heeds_limiter: true,
    needs_fire: true,
};
const POSSIBLE: Rating = Rating {
    heeds_limiter: true,
    needs_fire: false,
};
const MAX_POSSIBLE: Rating = Rating {
    heeds_limiter: false,
    needs_fire: false,
};

fn thrust(
    machine: &mut Machine,
    id: PartId,
    rating: Rating,
    atmospheres: Option<f64>,
) -> Result<f64> {
    let pressure = pressure(machine, id, atmospheres)?;
    read(machine, id, |part, _| {
        let limiter = if rating.heeds_limiter {
            part.engine.limiter
        } else {
            1.0
        };
        if rating.needs_fire && !part.is_burning() {
            0.0
        } else {
            part.thrust_at(1.0, limiter, pressure)
        }
    })
}

fn switch(machine: &mut Machine, id: PartId, state: Switch) -> Result<()> {
    require_own(machine, id)?;
    act_on_part(machine, id, Action::Engine(state))
}

fn single_mode() -> Stop {
    Stop::error("this engine has only one mode").help("ask `:MULTIMODE` first")
}

/// Units a second of all propellants, at a share of the full flow or else at the present one.
fn fuel_flow(machine: &mut Machine, id: PartId, level: Option<f64>) -> Result<f64> {
    let level = read(machine, id, |part, _| level.unwrap_or(part.engine.level))?;
    Ok(propellants(machine, id)?
        .iter()
        .map(|propellant| propellant.max_flow * level)
        .sum())
}

class! {
    /// An engine. Thrusts are in kilonewtons, and pressures in atmospheres.
    pub ENGINE = "Engine": PART, |machine, this: PartId| {
        /// Lights it.
        "activate"() => switch(machine, this, Switch::On)?;
        /// Puts it out, if it can be.
        "shutdown"() => switch(machine, this, Switch::Off)?;
        /// Whether it is lit.
        "ignition" -> bool => read(machine, this, |part, _| part.engine.is_ignited)?;
        /// Whether it is lit and out of fuel.
        "flameout" -> bool => read(machine, this, |part, _| part.engine.has_flamed_out)?;
        /// Its thrust limiter, in percent.
        "thrustlimit" -> f64 => read(machine, this, |part, _| single(part.engine.limiter * 100.0))?,
            set(percent: f64) => adjust_part(machine, this, |part| part.engine.limiter = share(percent))?;

        /// Its present thrust.
        "thrust" -> f64 => read(machine, this, |part, _| part.engine.thrust)?;
        /// At full throttle, limiter ignored: zero unless it is burning.
        "maxthrust" -> f64 => thrust(machine, this, MAX, None)?;
        /// The same at a pressure.
        "maxthrustat"(pressure: f64) -> f64 => thrust(machine, this, MAX, Some(pressure))?;
        /// At full throttle: zero unless it is burning.
        "availablethrust" -> f64 => thrust(machine, this, AVAILABLE, None)?;
        /// The same at a pressure.
        "availablethrustat"(pressure: f64) -> f64 => thrust(machine, this, AVAILABLE, Some(pressure))?;
        /// At full throttle, lit or not.
        "possiblethrust" -> f64 => thrust(machine, this, POSSIBLE, None)?;
        /// The same at a pressure.
        "possiblethrustat"(pressure: f64) -> f64 => thrust(machine, this, POSSIBLE, Some(pressure))?;
        /// At full throttle, lit or not, limiter ignored.
        "maxpossiblethrust" -> f64 => thrust(machine, this, MAX_POSSIBLE, None)?;
        /// The same at a pressure.
        "maxpossiblethrustat"(pressure: f64) -> f64 => thrust(machine, this, MAX_POSSIBLE, Some(pressure))?;

        /// Its specific impulse here: zero until it is lit.
        "isp" -> f64 => isp(machine, this, None)? * f64::from(read(machine, this, |part, _| part.engine.is_ignited)?);
        /// Its specific impulse at a pressure.
        "ispat"(pressure: f64) -> f64 => isp(machine, this, Some(pressure))?;
        /// Its specific impulse in vacuum.
        "visp" | "vacuumisp" -> f64 => isp(machine, this, Some(0.0))?;
        /// Its specific impulse at one atmosphere.
        "slisp" | "sealevelisp" -> f64 => isp(machine, this, Some(1.0))?;
        /// The tonnes that it is burning each second.
        "massflow" -> f64 => read(machine, this, |part, engine| engine.max_mass_flow() * part.engine.level)?;
        /// The same at full thrust.
        "maxmassflow" -> f64 => read(machine, this, |_, engine| engine.max_mass_flow())?;
        /// The units that it is burning each second.
        "fuelflow" -> f64 => fuel_flow(machine, this, None)?;
        /// The same at full thrust.
        "maxfuelflow" -> f64 => fuel_flow(machine, this, Some(1.0))?;
        /// What it burns, by the names that the game shows.
        "consumedresources" -> Lexicon => consumed_resources(machine, this)?;

        /// Whether it can be put out.
        "allowshutdown" -> bool => read(machine, this, |_, engine| engine.can_shut_down)?;
        /// Whether it can be lit again.
        "allowrestart" -> bool => read(machine, this, |_, engine| !engine.solid)?;
        /// Whether it ignores the throttle.
        "throttlelock" -> bool => read(machine, this, |_, engine| !engine.throttleable)?;
        /// 0: kOS reads it only from the mod RealFuels.
        "minthrottle" -> f64 => 0.0;
        /// Whether it has a gimbal.
        "hasgimbal" -> bool => read(machine, this, |part, _| part.kind.gimbal.is_some())?;
        /// Its gimbal.
        "gimbal" -> Module => Module::first_named(machine.scene()?.part(this)?, "ModuleGimbal")?;
        /// Whether it has two modes: none of the modelled engines has.
        "multimode" -> bool => false;
        /// The names of its modes.
        "modes" -> Vec<&str> => vec!["Single mode"];
        /// An error, as in kOS, for an engine of one mode.
        "mode" | "primarymode" | "autoswitch" -> Value => return Err(single_mode()),
            set(mode: Value) => return Err(single_mode());
        /// An error, as in kOS, for an engine of one mode.
        "togglemode"() => return Err(single_mode());
        /// Its title: stock engines have one configuration.
        "config" -> String => read(machine, this, |part, _| part.kind.title.clone())?;
        /// -1: a stock engine can be lit any number of times.
        "ignitions" -> i32 => -1;
        /// False: stock engines need no settled or pressurised fuel.
        "ullage" | "pressurefed" -> bool => false;
        /// 1: stock fuel is always settled.
        "fuelstability" -> f64 => 1.0;
    }
}
