//! `SHIP`, and the variables that stand for its suffixes.

use kerbo_physics::{BodyId, VesselId};

use super::instruments::Altitude;
use super::stage::Stage;
use super::{
    angular_momentum, angular_velocity, available_thrust, ground_speed, in_part_axes, max_thrust,
    rename, residues,
};
use crate::builtins::flight::space::coordinates::GeoCoordinates;
use crate::builtins::flight::space::orbit::{Eta, Nameless, OrbitValue};
use crate::builtins::flight::space::orbitable::{self, Marker, Orbitable, Velocities, marker};
use crate::builtins::prelude::*;
use crate::builtins::removed;
use crate::builtins::structures::direction::Direction;

variables! { pub VARIABLES: World, |machine, name| {
    /// The vessel that the processor is on.
    "ship" -> VesselId => machine.scene()?.ship().id;
    /// The vessel that the player is with.
    "activeship" -> VesselId => machine.scene()?.active().id;
    /// The ship's name.
    "shipname" -> String => machine.scene()?.ship().name.clone(),
        set(name: Value) => {
            let name = machine.describe(name)?;
            machine.change_ship(|ship| rename(ship, name))?
        };
    /// The ship's situation, such as "FLYING".
    "status" -> &str => machine.scene()?.ship().status().name();
    /// The seconds since the ship was launched.
    "missiontime" -> f64 => {
        let scene = machine.scene()?;
        scene.ship().launch_time().map_or(0.0, |launch| scene.time() - launch)
    };
    /// The ship's present stage.
    "stage" -> Stage => Stage;

    /// The body that the ship orbits.
    "body" -> BodyId => machine.scene()?.ship().body();
    /// The ship's orbit.
    "obt" | "orbit" -> Nameless => Nameless(OrbitValue::Vessel(machine.scene()?.ship().id));
    /// The times to the events of the ship's orbit.
    "eta" -> Eta => Eta(OrbitValue::Vessel(machine.scene()?.ship().id));
    /// The altitude of the ship's apoapsis.
    "apoapsis" -> f64 => machine.scene()?.ship().apsides().1;
    /// The altitude of the ship's periapsis.
    "periapsis" -> f64 => machine.scene()?.ship().apsides().0;

    /// The ship's heights.
    "alt" -> Altitude => Altitude;
    /// The ship's height above sea level.
    "altitude" -> f64 => machine.scene()?.ship().altitude();
    /// The place under the ship.
    "geoposition" -> GeoCoordinates => geoposition(machine)?;
    /// The latitude under the ship.
    "latitude" -> f64 => geoposition(machine)?.coordinates.latitude;
    /// The longitude under the ship.
    "longitude" -> f64 => geoposition(machine)?.coordinates.longitude;

    /// The ship's velocity, in orbit and over the ground.
    "velocity" -> Velocities => {
        let scene = machine.scene()?;
        orbitable::velocities(&scene, Orbitable::Vessel(scene.ship().id))?
    };
    /// The ship's rate of climb.
    "verticalspeed" -> f64 => residues::vertical_speed(machine.scene()?.ship());
    /// The ship's speed along the ground.
    "groundspeed" -> f64 => ground_speed(machine.scene()?.ship());
    /// The ship's speed through the air.
    "airspeed" -> f64 => residues::surface_velocity(machine.scene()?.ship()).length();
    /// An error: kOS has removed it.
    "surfacespeed" -> f64 => return Err(removed::error("surfacespeed"));

    /// The way that the ship points.
    "facing" -> Direction => machine.scene().map(|scene| scene.direction(scene.ship().facing()))?;
    /// The compass heading from the ship to itself, which is no use: see the function HEADING.
    "heading" -> f64 => machine.scene()?.heading_to(Vec3::ZERO);
    /// The ship's spin, in radians a second.
    "angularvel" -> Vec3 => machine.scene().map(|scene| angular_velocity(&scene, scene.ship()))?;
    /// The ship's spin, about its pitch, roll and yaw axes.
    "angularvelocity" -> Vec3 => in_part_axes(machine.scene()?.ship().spin());
    /// The ship's angular momentum, about the same axes.
    "angularmomentum" -> Vec3 => angular_momentum(machine.scene()?.ship());
    /// Away from the body.
    "up" -> Direction => marker(machine, None, Marker::Up)?;
    /// North along the horizon.
    "north" -> Direction => marker(machine, None, Marker::North)?;
    /// Along the ship's orbital velocity.
    "prograde" -> Direction => marker(machine, None, Marker::Prograde)?;
    /// Against the ship's orbital velocity.
    "retrograde" -> Direction => marker(machine, None, Marker::Retrograde)?;
    /// Along the ship's velocity over the ground.
    "srfprograde" -> Direction => marker(machine, None, Marker::SurfacePrograde)?;
    /// Against the ship's velocity over the ground.
    "srfretrograde" -> Direction => marker(machine, None, Marker::SurfaceRetrograde)?;

    /// The ship's mass in tonnes.
    "mass" -> f64 => machine.scene()?.ship().mass();
    /// The thrust of the ship's burning engines at full throttle, limiters ignored.
    "maxthrust" -> f64 => max_thrust(machine.scene()?.ship());
    /// The thrust of the ship's burning engines at full throttle.
    "availablethrust" -> f64 => available_thrust(machine.scene()?.ship());
}}

fn geoposition(machine: &mut Machine) -> Result<GeoCoordinates> {
    let scene = machine.scene()?;
    Ok(scene.place_under(scene.ship()))
}
