//! Why a flight may have gone wrong, from the state that it was left in.
//!
//! Nothing here runs until a run has failed. Each note states a fact about the ship, and leaves it
//! to the reader whether that was the cause.

use kerbo_physics::assembly::{ActionGroup, CanopyStage};
use kerbo_physics::control::Steering;
use kerbo_physics::vessel::Status;
use kerbo_physics::{Part, Vessel};

use super::Scene;
use super::vessel::resources::amount_aboard;
use crate::builtins::prelude::*;

/// Steering is taken to be failing when the nose is more degrees than this from its goal.
const FAR_OFF: f64 = 2.0;

/// Every reason that the ship gives for not doing what it was told, or for its crash.
pub fn of_flight(machine: &mut Machine) -> Vec<String> {
    let burn_on_rails = machine.flight.kept.burn_on_rails;
    with_scene(machine, |scene| {
        let ship = scene.ship();
        let is_throttle_open = ship
            .controls
            .throttle
            .unwrap_or(ship.controls.effective_throttle())
            > 0.0;
        let notes = [
            ship.controls.is_suppressed().then(|| {
                "CONFIG:SUPPRESSAUTOPILOT is on, so the script's controls do nothing".to_owned()
            }),
            warp(scene, is_throttle_open, burn_on_rails),
            if is_throttle_open {
                no_thrust(ship).or_else(|| too_heavy(ship))
            } else {
                closed_throttle(ship)
            },
            no_charge(ship),
            steering(scene),
            parachutes(ship),
        ];
        notes.into_iter().flatten().collect()
    })
}

/// Why the ship's thrust is zero, for a script that has divided by it.
pub fn of_zero_thrust(machine: &mut Machine) -> Vec<String> {
    with_scene(machine, |scene| Vec::from_iter(no_thrust(scene.ship())))
}

fn with_scene(machine: &mut Machine, find: impl FnOnce(&Scene) -> Vec<String>) -> Vec<String> {
    if !machine.flight.has_begun() {
        return Vec::new();
    }
    machine
        .scene()
        .map(|scene| find(&scene))
        .unwrap_or_default()
}

fn engines(ship: &Vessel) -> impl Iterator<Item = &Part> {
    ship.parts()
        .iter()
        .filter(|part| part.kind.engine.is_some())
}

fn warp(scene: &Scene, is_throttle_open: bool, burn_on_rails: Option<f64>) -> Option<String> {
    let warp = scene.warp();
    if warp.is_on_rails() && is_throttle_open {
        return Some(format!(
            "the throttle is open, but time warp is on rails at {}x, where engines give no thrust",
            warp.rate()
        ));
    }
    let seconds = burn_on_rails?;
    Some(format!(
        "after {seconds:.0} s the throttle was opened during warp on rails, where engines give no thrust"
    ))
}

fn no_thrust(ship: &Vessel) -> Option<String> {
    if ship.burning_engines().next().is_some() {
        let is_limited = ship.burning_engines().all(|it| it.engine.limiter == 0.0);
        return is_limited.then(|| "every lit engine has its THRUSTLIMIT at 0".to_owned());
    }
    let spent = engines(ship).find(|part| part.engine.is_ignited);
    let state = match spent {
        Some(part) => format!(
            "the {} has run out of {}",
            part.kind.title,
            lacking(ship, part)
        ),
        None if engines(ship).next().is_none() => return Some("the ship has no engine".to_owned()),
        None => "no engine is lit".to_owned(),
    };
    let unfired = engines(ship)
        .filter_map(|part| part.fires_in)
        .filter(|&stage| stage < ship.stage_number());
    Some(match unfired.max() {
        Some(stage) => {
            format!("{state}, and stage {stage}, which lights an engine, has not been fired")
        }
        None if spent.is_some() => format!("{state}, and no later stage has an engine"),
        None => state,
    })
}

/// The propellant that the whole ship is out of, or else a word for any.
fn lacking<'a>(ship: &Vessel, part: &'a Part) -> &'a str {
    let mut propellants = part
        .kind
        .engine
        .iter()
        .flat_map(|engine| engine.propellants.keys());
    propellants
        .find(|name| amount_aboard(ship, name) < 1e-6)
        .map_or("fuel", String::as_str)
}

fn too_heavy(ship: &Vessel) -> Option<String> {
    let is_clamped = ship
        .parts()
        .iter()
        .any(|it| it.kind.is_clamp() && !it.has_decoupled);
    if is_clamped {
        return Some("a launch clamp still holds the ship".to_owned());
    }
    let weight = ship.mass() * ship.body().gravity(ship.state().position).length();
    let ratio = ship.available_thrust_at(ship.pressure()) / weight;
    (ratio < 1.0 && (ship.is_resting() || ship.is_destroyed())).then(|| {
        format!(
            "at full throttle the engines lift only {:.0}% of the ship's weight",
            (ratio * 100.0).floor()
        )
    })
}

/// A closed throttle is remarkable only on a ship that has not left the pad, or has hit the ground.
fn closed_throttle(ship: &Vessel) -> Option<String> {
    let is_lit = ship.burning_engines().next().is_some();
    let is_idle = is_lit && ship.thrust() == 0.0;
    match ship.status() {
        _ if ship.is_destroyed() && is_idle => {
            Some("the throttle was closed, though an engine was lit".to_owned())
        }
        _ if ship.is_destroyed() && engines(ship).any(|it| it.engine.has_flamed_out) => {
            no_thrust(ship)
        }
        Status::Prelaunch if is_idle => {
            Some("an engine is lit, but the throttle is closed".to_owned())
        }
        _ => None,
    }
}

fn no_charge(ship: &Vessel) -> Option<String> {
    (amount_aboard(ship, "ElectricCharge") <= 0.0).then(|| {
        "the ship has no electric charge: reaction wheels do not work, and in the game kOS stops too".to_owned()
    })
}

fn steering(scene: &Scene) -> Option<String> {
    let ship = scene.ship();
    let Some(Steering::Direction(goal)) = ship.controls.steering else {
        return None;
    };
    let error = scene
        .raw(ship.facing().fore())
        .angle_to(goal.fore())
        .to_degrees();
    if error < FAR_OFF || (ship.is_resting() && !ship.is_destroyed()) {
        return None;
    }
    let mut torques = ship.torques();
    if amount_aboard(ship, "ElectricCharge") <= 0.0 {
        torques.wheels = Vec3::ZERO;
    }
    let Vec3 {
        x: pitch, y: yaw, ..
    } = torques.total();
    let raw = ship.controls.raw.rotation;
    let cause = if scene.warp().is_on_rails() {
        "nothing turns during warp on rails"
    } else if pitch.min(yaw) < 1e-6 {
        "no reaction wheel, gimbal, thruster or fin can turn the ship"
    } else if raw.x != 0.0 || raw.y != 0.0 {
        "a raw input of SHIP:CONTROL overrides STEERING"
    } else if ship.controls.is_on(ActionGroup::Sas) {
        "SAS is on as well, which fights STEERING in the game"
    } else {
        return None;
    };
    Some(format!(
        "the nose is {error:.0}° from where STEERING points, and {cause}"
    ))
}

fn parachutes(ship: &Vessel) -> Option<String> {
    let chutes = || ship.parts().iter().filter(|it| it.kind.parachute.is_some());
    let is_unused =
        chutes().next().is_some() && chutes().all(|it| it.canopy.stage == CanopyStage::Packed);
    (is_unused && ship.is_destroyed() && ship.body().atmosphere.is_some())
        .then(|| "the ship had a parachute, which was never armed".to_owned())
}
