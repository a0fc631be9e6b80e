//! What bodies and vessels have in common: a place in an orbit.

use kerbo_physics::vessel::Target;
use kerbo_physics::{BodyId, State, VesselId};

use super::coordinates::GeoCoordinates;
use super::orbit::{self, Nameless, OrbitValue};
use crate::builtins::flight::vessel::residues;
use crate::builtins::flight::{Scene, structure, taken_by_value};
use crate::builtins::prelude::*;
use crate::builtins::structures::direction::Direction;

class! {
    /// A body or a vessel.
    pub ORBITABLE = "Orbitable": STRUCTURE, |machine, this: Orbitable| {
        /// Its name.
        "name" -> String => name(&machine.scene()?, this)?;
        /// The body that it orbits.
        "body" -> BodyId => machine.scene()?.whereabouts(this)?.body;
        /// Whether it orbits anything: all but the Sun do.
        "hasbody" | "hasobt" | "hasorbit"() -> bool => this != Orbitable::Body(BodyId::SUN);
        /// Its orbit.
        "obt" | "orbit" -> OrbitValue => OrbitValue::of(this)?;
        /// The patches that it will follow if no node is flown.
        "patches" -> Vec<Nameless> => match this {
            Orbitable::Body(BodyId::SUN) => Vec::new(),
            _ => OrbitValue::of(this)?.with_following(&machine.scene()?)?.into_iter().map(Nameless).collect(),
        };
        /// The altitude of its apoapsis.
        "apoapsis" -> f64 => machine.scene()?.apsides(this)?.1;
        /// The altitude of its periapsis.
        "periapsis" -> f64 => machine.scene()?.apsides(this)?.0;
        /// The way from the ship to it.
        "position" -> Vec3 => machine.scene()?.position_of(this.into())?;
        /// How far it is from the ship.
        "distance" -> f64 => machine.scene()?.position_of(this.into())?.length();
        /// The direction from the ship to it.
        "direction" -> Direction => Direction::along(machine.scene()?.position_of(this.into())?);
        /// Its velocity, in orbit and over the ground. A body's is measured from the ship's body.
        "velocity" -> Velocities => velocities(&machine.scene()?, this)?;
        /// Its height above its body's sea level.
        "altitude" -> f64 => machine.scene()?.whereabouts(this)?.altitude();
        /// The place under it.
        "geoposition" -> GeoCoordinates => geoposition(&machine.scene()?, this)?;
        /// The latitude under it.
        "latitude" -> f64 => geoposition(&machine.scene()?, this)?.coordinates.latitude;
        /// The longitude under it.
        "longitude" -> f64 => geoposition(&machine.scene()?, this)?.coordinates.longitude;
        /// Away from its body.
        "up" -> Direction => marker(machine, Some(this), Marker::Up)?;
        /// North along its horizon.
        "north" -> Direction => marker(machine, Some(this), Marker::North)?;
        /// Along its orbital velocity.
        "prograde" -> Direction => marker(machine, Some(this), Marker::Prograde)?;
        /// Against its orbital velocity.
        "retrograde" -> Direction => marker(machine, Some(this), Marker::Retrograde)?;
        /// Along its velocity over the ground.
        "srfprograde" -> Direction => marker(machine, Some(this), Marker::SurfacePrograde)?;
        /// Against its velocity over the ground.
        "srfretrograde" -> Direction => marker(machine, Some(this), Marker::SurfaceRetrograde)?;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Orbitable {
    Body(BodyId),
    Vessel(VesselId),
}

impl From<Orbitable> for Target {
    fn from(orbitable: Orbitable) -> Self {
        match orbitable {
            Orbitable::Body(body) => Self::Body(body),
            Orbitable::Vessel(id) => Self::Vessel(id),
        }
    }
}

impl FromValue for Orbitable {
    const TYPE: Type = Type::Of(|| &ORBITABLE);

    fn from_value(value: Value) -> Option<Self> {
        VesselId::from_value(value)
            .map(Self::Vessel)
            .or_else(|| BodyId::from_value(value).map(Self::Body))
    }
}

/// Where something is, from the centre of the body that it orbits.
pub struct Whereabouts {
    pub body: BodyId,
    pub state: State,
}

impl Whereabouts {
    fn altitude(&self) -> f64 {
        self.state.position.length() - self.body.radius
    }

    fn surface_velocity(&self) -> Vec3 {
        self.state.velocity - self.body.ground_velocity(self.state.position)
    }

    pub fn velocities(&self, scene: &Scene) -> Velocities {
        Velocities {
            orbit: scene.raw(self.state.velocity),
            surface: scene.raw(self.surface_velocity()),
        }
    }
}

impl Scene<'_> {
    fn apsides(&self, target: Orbitable) -> Result<(f64, f64)> {
        match target {
            Orbitable::Vessel(id) => Ok(self.vessel(id)?.apsides()),
            Orbitable::Body(body) => {
                orbit::of_body(body).map(|orbit| (orbit.periapsis(), orbit.apoapsis()))
            }
        }
    }

    #[inline]
    pub fn whereabouts(&self, target: Orbitable) -> Result<Whereabouts> {
        match target {
            Orbitable::Vessel(id) => self.vessel(id).map(|vessel| Whereabouts {
                body: vessel.body(),
                state: residues::state(vessel),
            }),
            Orbitable::Body(body) => orbit::of_body(body).map(|orbit| Whereabouts {
                body: orbit.body,
                state: body.state_at(self.time()),
            }),
        }
    }
}

fn name(scene: &Scene, target: Orbitable) -> Result<String> {
    match target {
        Orbitable::Vessel(id) => Ok(scene.vessel(id)?.name.clone()),
        Orbitable::Body(body) => Ok(body.name.to_owned()),
    }
}

pub fn velocities(scene: &Scene, target: Orbitable) -> Result<Velocities> {
    match target {
        Orbitable::Body(body) => Ok(body_velocities(scene, body)),
        Orbitable::Vessel(_) => Ok(scene.whereabouts(target)?.velocities(scene)),
    }
}

fn body_velocities(scene: &Scene, body: BodyId) -> Velocities {
    let (_, orbit, surface) = motion_of_body(scene, body);
    Velocities {
        orbit: scene.raw(orbit),
        surface: scene.raw(surface),
    }
}

/// The way from a body's parent to it, and its two velocities. The game measures those from the
/// body that the active vessel orbits. If that is the Sun, kOS measures the Sun's from the ship.
fn motion_of_body(scene: &Scene, body: BodyId) -> (Vec3, Vec3, Vec3) {
    let velocity = body
        .state_from(scene.active().body(), scene.time())
        .velocity;
    match body.parent() {
        Some(parent) => {
            let position = body.state_at(scene.time()).position;
            (
                position,
                velocity,
                velocity - parent.ground_velocity(position),
            )
        }
        None if scene.ship().body() == body => {
            let velocity = -scene.ship().state().velocity;
            (Vec3::ZERO, velocity, velocity)
        }
        None => (Vec3::ZERO, velocity, velocity),
    }
}

fn geoposition(scene: &Scene, target: Orbitable) -> Result<GeoCoordinates> {
    if let Orbitable::Vessel(id) = target {
        return Ok(scene.place_under(scene.vessel(id)?));
    }
    if target == Orbitable::Body(BodyId::SUN) {
        return Ok(GeoCoordinates::new(BodyId::SUN, 0.0, 0.0));
    }
    let Whereabouts { body, state } = scene.whereabouts(target)?;
    Ok(GeoCoordinates {
        body,
        coordinates: body.coordinates(state.position, scene.time()),
    })
}

/// A mark on the navball.
#[derive(Clone, Copy)]
pub enum Marker {
    Up,
    North,
    Prograde,
    Retrograde,
    SurfacePrograde,
    SurfaceRetrograde,
}

impl Marker {
    pub(crate) const COUNT: usize = Self::SurfaceRetrograde as usize + 1;
}

/// The direction of a marker for a body or vessel, or else for the ship.
#[inline]
pub fn marker(
    machine: &mut Machine,
    target: Option<Orbitable>,
    marker: Marker,
) -> Result<Direction> {
    let scene = machine.scene()?;
    let target = target.unwrap_or(Orbitable::Vessel(scene.ship().id));
    let (readings, revision) = scene.readings();
    let known = &readings.markers[marker as usize];
    if let Some(rotation) = known.get((revision, target)) {
        return Ok(rotation.into());
    }
    let direction = marker_of(&scene, target, marker)?;
    known.insert((revision, target), direction.rotation);
    Ok(direction)
}

#[inline(never)]
fn marker_of(scene: &Scene, target: Orbitable, marker: Marker) -> Result<Direction> {
    let (up, orbit, surface) = match target {
        Orbitable::Body(body) => motion_of_body(scene, body),
        Orbitable::Vessel(_) => {
            let here = scene.whereabouts(target)?;
            (
                here.state.position,
                here.state.velocity,
                here.surface_velocity(),
            )
        }
    };
    Ok(match marker {
        Marker::Up => scene.look(up, Vec3::Y),
        Marker::North => scene.look(Vec3::Y.without(up), Vec3::Y),
        Marker::Prograde => scene.look(orbit, up),
        Marker::Retrograde => scene.look(-orbit, up),
        Marker::SurfacePrograde => scene.look(surface, up),
        Marker::SurfaceRetrograde => scene.look(-surface, up),
    })
}

/// In the scripts' axes.
#[derive(Clone, Copy, Trace)]
pub struct Velocities {
    pub orbit: Vec3,
    pub surface: Vec3,
}

impl Velocities {
    /// The Sun has no orbit, so kOS measures it from the ship's body.
    pub fn of_the_sun(scene: &Scene, time: f64) -> Self {
        let velocity = scene.raw(BodyId::SUN.state_from(scene.ship().body(), time).velocity);
        Self {
            orbit: velocity,
            surface: velocity,
        }
    }
}

structure! { Velocities: ORBITABLE_VELOCITY,
    fn describe(&self, machine: &mut Machine, _: Value) -> Result<String> {
        let [orbit, surface] = [self.orbit, self.surface].map(|velocity| velocity.into_value(machine));
        let orbit = machine.describe(orbit)?;
        let surface = machine.describe(surface)?;
        Ok(format!("OrbitableVelocity(\n  :orbit={orbit},\n  :surface={surface}\n)"))
    }
}
taken_by_value!(Velocities);

class! {
    /// A velocity in its two frames.
    pub ORBITABLE_VELOCITY = "OrbitableVelocity": STRUCTURE, |machine, this: Velocities| {
        /// From the body's centre.
        "obt" | "orbit" -> Vec3 => this.orbit;
        /// Over the ground.
        "surface" -> Vec3 => this.surface;
    }
}
