//! The stock solar system: spheres on fixed ellipses, each spinning eastward about +Y.

mod atmosphere;
mod stock_air;
mod stock_bodies;
mod terrain;

use std::f64::consts::TAU;
use std::ops::Deref;
use std::sync::LazyLock;

pub use atmosphere::{Air, Atmosphere};
use stock_bodies::BODIES;
pub use terrain::{Coordinates, Ground, LAUNCH_PAD, Terrain};

use crate::math::{Quat, Vec3};
use crate::orbit::{Elements, Orbit, State};

/// Names a body, and dereferences to its figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BodyId(u8);

/// What lies at a body's radius.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Surface {
    Land,
    Ocean,
    Gas,
}

/// A star, planet or moon.
#[derive(Debug)]
pub struct Body {
    pub name: &'static str,
    pub radius: f64,
    /// The gravitational parameter, in m³/s².
    pub mu: f64,
    /// In kilograms.
    pub mass: f64,
    /// The sidereal day.
    pub rotation_period: f64,
    /// Degrees from the solar prime vector to the prime meridian at time zero.
    initial_rotation: f64,
    pub sphere_of_influence: f64,
    pub surface: Surface,
    /// Below this altitude the axes that scripts see turn with the body.
    turning_axes_altitude: f64,
    /// The lowest altitude for each rate of rails warp.
    pub warp_altitudes: [f64; 8],
    pub atmosphere: Option<&'static Atmosphere>,
    /// The parent, and the orbit round it.
    path: Option<(BodyId, Elements)>,
}

impl BodyId {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..BODIES.len() as u8).map(Self)
    }

    /// The body of this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|body| body.name.eq_ignore_ascii_case(name))
    }

    /// The body's place in [`BodyId::all`].
    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn parent(self) -> Option<Self> {
        self.path.map(|(parent, _)| parent)
    }

    /// The orbits of the bodies that circle this one.
    pub fn satellites(self) -> impl Iterator<Item = (Self, &'static Orbit)> {
        Self::all()
            .filter(move |body| body.parent() == Some(self))
            .filter_map(|body| Some((body, body.orbit()?)))
    }

    /// The orbit round the parent. The Sun has none.
    pub fn orbit(self) -> Option<&'static Orbit> {
        static ORBITS: LazyLock<Vec<Option<Orbit>>> = LazyLock::new(|| {
            let orbit = |body: &Body| {
                body.path
                    .and_then(|(parent, elements)| Orbit::from_elements(parent, &elements))
            };
            BODIES.iter().map(orbit).collect()
        });
        ORBITS[self.index()].as_ref()
    }

    /// This body's position and velocity as seen from another.
    pub fn state_from(self, observer: Self, time: f64) -> State {
        // Climbing only to the common ancestor keeps the Sun's distance out of the rounding.
        // Parents come before their satellites in the table, so the later body is never the ancestor.
        match (self.orbit(), observer.orbit()) {
            (Some(orbit), _) if self.0 > observer.0 => {
                orbit.state_at(time) + orbit.body.state_from(observer, time)
            }
            (_, Some(orbit)) if self.0 < observer.0 => {
                self.state_from(orbit.body, time) - orbit.state_at(time)
            }
            _ => State::default(),
        }
    }
}

impl Deref for BodyId {
    type Target = Body;

    #[inline]
    fn deref(&self) -> &Body {
        &BODIES[self.index()]
    }
}

impl Body {
    /// In radians a second.
    #[inline]
    pub fn rotation_rate(&self) -> f64 {
        TAU / self.rotation_period
    }

    /// Eastward is from +X to +Z, which is a negative turn about +Y.
    #[inline]
    pub fn angular_velocity(&self) -> Vec3 {
        Vec3::new(0.0, -self.rotation_rate(), 0.0)
    }

    /// Radians east from the solar prime vector to the prime meridian.
    pub fn rotation_angle(&self, time: f64) -> f64 {
        self.initial_rotation.to_radians() + TAU * (time / self.rotation_period).fract()
    }

    /// The rotation from axes fixed in the body to inertial ones.
    pub fn rotation(&self, time: f64) -> Quat {
        eastward_turn(self.rotation_angle(time))
    }

    /// The velocity of ground and air at `position`.
    #[inline]
    pub fn ground_velocity(&self, position: Vec3) -> Vec3 {
        Vec3::new(-position.z, 0.0, position.x) * self.rotation_rate()
    }

    #[inline]
    pub fn gravity(&self, position: Vec3) -> Vec3 {
        let distance_squared = position.length_squared();
        position * (-self.mu / (distance_squared * distance_squared.sqrt()))
    }

    /// The distance from the centre below which the scripts' axes turn. A round orbit at the game's very threshold,
    /// such as 100 km, is taken to be above it, whichever way its rounding falls.
    #[inline]
    pub(crate) fn turning_axes_radius(&self) -> f64 {
        self.radius + self.turning_axes_altitude - 1.0
    }

    /// The altitude at which the air ends: zero if there is none.
    #[inline]
    pub fn atmosphere_depth(&self) -> f64 {
        self.atmosphere.map_or(0.0, |atmosphere| atmosphere.depth)
    }

    /// The air at `position`, if there is any.
    #[inline]
    pub fn air(&self, position: Vec3) -> Option<Air> {
        let atmosphere = self.atmosphere?;
        let distance = position.length();
        let altitude = distance - self.radius;
        (altitude < atmosphere.depth)
            .then(|| atmosphere.air(altitude, (position.y / distance).asin().to_degrees()))
    }

    /// The latitude and longitude under `position`.
    pub fn coordinates(&self, position: Vec3, time: f64) -> Coordinates {
        Coordinates::of(self.rotation(time).inverse() * position)
    }

    /// The point `altitude` above sea level at some coordinates.
    pub fn position_at(&self, coordinates: Coordinates, altitude: f64, time: f64) -> Vec3 {
        self.rotation(time) * coordinates.direction() * (self.radius + altitude)
    }
}

/// The rotation by `radians` to the east, about the polar axis.
#[inline]
pub fn eastward_turn(radians: f64) -> Quat {
    let (sin, cos) = (radians / 2.0).sin_cos();
    Quat::new(0.0, -sin, 0.0, cos)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parents_come_before_their_satellites() {
        assert!(BodyId::all().all(|body| body.parent().is_none_or(|parent| parent.0 < body.0)));
    }

    #[test]
    fn relative_states_add_up() {
        let from = |body: BodyId, observer| body.state_from(observer, 5e6).position;
        let by_way_of_the_sun = from(BodyId::IKE, BodyId::SUN) - from(BodyId::MUN, BodyId::SUN);
        assert!((from(BodyId::IKE, BodyId::MUN) - by_way_of_the_sun).length() < 1e-3);
    }
}
