//! The stock solar system: bodies on fixed ellipses, each spinning eastward about +Y.

mod atmosphere;
mod coordinates;
pub(crate) mod elements;
mod stock_air;
mod stock_bodies;
mod terrain;

use std::f64::consts::TAU;
use std::ops::Deref;

pub use atmosphere::{Air, Atmosphere};
pub use coordinates::Coordinates;
use elements::Elements;
use stock_bodies::BODIES;
pub use terrain::{Ground, LAUNCH_PAD, Terrain};
#[doc(hidden)]
pub use terrain::{HeightMap, Picture, TerrainKind};

use crate::config::Value;
use crate::math::elementary::{asin, sin_cos};
use crate::math::{Quat, Vec3};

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
    pub(crate) path: Option<(BodyId, Elements)>,
}

impl BodyId {
    pub(crate) const COUNT: usize = BODIES.len();

    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u8).map(Self)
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
}

impl Value for BodyId {
    fn text(&self) -> String {
        self.name.to_owned()
    }

    fn parse(text: &str) -> Option<Self> {
        Self::named(text)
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
        let turns = time / self.rotation_period;
        let whole_turns = if turns.abs() < 1e18 {
            turns as i64 as f64
        } else {
            turns
        };
        self.initial_rotation.to_radians() + TAU * (turns - whole_turns)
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

    /// The distance from the centre below which the scripts' axes turn. A round orbit at the game's
    /// very threshold, such as 100 km, is taken to be above it, whichever way its rounding falls.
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
            .then(|| atmosphere.air(altitude, asin(position.y / distance).to_degrees()))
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
    let (sin, cos) = sin_cos(radians / 2.0);
    Quat::new(0.0, -sin, 0.0, cos)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parents_come_before_their_satellites() {
        assert!(BodyId::all().all(|body| body.parent().is_none_or(|parent| parent.0 < body.0)));
    }
}
