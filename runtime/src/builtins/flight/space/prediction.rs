//! Where things will be, and orbits made to order.
//!
//! As in kOS, the body whose sphere of influence something is in now is held where it is; only a
//! patch round one of its moons is carried to where that moon will be. kOS does not count the
//! planets as moons of the Sun.

use kerbo_physics::orbit::{Elements, Transition};
use kerbo_physics::{BodyId, Orbit, Patch, State};

use super::orbit::{self, Nameless, OrbitValue, swap_y_and_z};
use super::orbitable::{Orbitable, Velocities, Whereabouts};
use crate::builtins::flight::Scene;
use crate::builtins::prelude::*;
use crate::builtins::structures::time::Seconds;

functions! { pub FUNCTIONS: World, |machine| {
    /// The position of a body or vessel at a time, if its nodes are flown.
    "positionat"(what: Orbitable, time: Seconds) -> Vec3 => {
        let scene = machine.scene()?;
        match what {
            Orbitable::Body(BodyId::SUN) => scene.position_of(what.into())?,
            _ => forecast(&scene, what, time.count).map(|then| scene.position_near(then.body, then.state.position))?,
        }
    };
    /// The velocity of a body or vessel at a time, if its nodes are flown.
    "velocityat"(what: Orbitable, time: Seconds) -> Velocities => {
        let scene = machine.scene()?;
        match what {
            Orbitable::Body(BodyId::SUN) => Velocities::of_the_sun(&scene, time.count),
            _ => forecast(&scene, what, time.count)?.velocities(&scene),
        }
    };
    /// The patch that a body or vessel will be on at a time, if its nodes are flown.
    "orbitat"(what: Orbitable, time: Seconds) -> Nameless => Nameless(match what {
        Orbitable::Vessel(id) => OrbitValue::Patch(machine.scene()?.vessel(id)?.patch_at(time.count), 0),
        Orbitable::Body(_) => OrbitValue::of(what)?,
    });
    /// An orbit from (inclination, eccentricity, axis, LAN, argument, mean anomaly, epoch, body),
    /// or from (position, velocity, body, time) with Y and Z swapped.
    "createorbit"(arguments: Varargs) -> OrbitValue => {
        let scene = machine.scene()?;
        OrbitValue::Patch(Patch::endless(create_orbit(&scene, arguments)?, scene.time()), 0)
    };
}}

fn forecast(scene: &Scene, what: Orbitable, time: f64) -> Result<Whereabouts> {
    let vessel = match what {
        Orbitable::Vessel(id) => scene.vessel(id)?,
        Orbitable::Body(body) => {
            return orbit::of_body(body).map(|orbit| Whereabouts {
                body: orbit.body,
                state: body.state_at(time),
            });
        }
    };
    let orbit = vessel.patch_at(time).orbit;
    let is_further_in = std::iter::successors(orbit.body.parent(), |body| body.parent())
        .any(|it| it == vessel.body() && it != BodyId::SUN);
    let centre = orbit
        .body
        .parent()
        .filter(|_| is_further_in)
        .unwrap_or(orbit.body);
    Ok(Whereabouts {
        body: centre,
        state: orbit.state_at(time) + orbit.body.state_from(centre, time),
    })
}

fn create_orbit(scene: &Scene, arguments: &[Value]) -> Result<Orbit> {
    let orbit = match *arguments {
        [position, velocity, body, time] => from_vectors(scene, [position, velocity], body, time),
        [ref numbers @ .., body] => from_elements(numbers, body),
        [] => None,
    };
    orbit.ok_or_else(|| {
        Stop::error("these arguments of CREATEORBIT describe no orbit").help(
            "give (inclination, e, axis, lan, argument, mean anomaly, epoch, body) or (position, velocity, body, time)",
        )
    })
}

fn body_of(value: Value) -> Option<BodyId> {
    BodyId::from_value(value).or_else(|| BodyId::named(&String::from_value(value)?))
}

fn from_vectors(scene: &Scene, vectors: [Value; 2], body: Value, time: Value) -> Option<Orbit> {
    let [position, velocity] =
        vectors.map(|vector| Some(scene.inertial(swap_y_and_z(Vec3::from_value(vector)?))));
    let state = State {
        position: position?,
        velocity: velocity?,
    };
    Some(Orbit::from_state(
        body_of(body)?,
        state,
        Seconds::from_value(time)?.count,
    ))
    .filter(Orbit::is_sound)
}

fn from_elements(numbers: &[Value], body: Value) -> Option<Orbit> {
    let numbers: Vec<f64> = numbers
        .iter()
        .map(|&value| Some(Seconds::from_value(value)?.count))
        .collect::<Option<_>>()?;
    let [
        inclination,
        eccentricity,
        axis,
        ascending_node,
        argument_of_periapsis,
        mean_anomaly,
        epoch,
    ] = numbers.try_into().ok()?;
    let elements = Elements {
        semi_major_axis: axis.copysign(1.0 - eccentricity),
        eccentricity,
        inclination,
        ascending_node,
        argument_of_periapsis,
        mean_anomaly: mean_anomaly.to_radians(),
        epoch,
    };
    Orbit::from_elements(body_of(body)?, &elements)
}

/// The first patch of the ship's flight plan that begins with an encounter.
pub fn encounter(scene: &Scene) -> Option<OrbitValue> {
    if !scene.is_ship_active() {
        return None;
    }
    let patch = scene
        .ship()
        .flight_plan()
        .into_iter()
        .find(|patch| patch.begins_with == Transition::Encounter)?;
    Some(OrbitValue::Patch(patch, 1))
}
