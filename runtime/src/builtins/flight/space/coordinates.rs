//! Places on a body's surface, and compass directions.

use kerbo_physics::math::elementary::{atan2, sin_cos};
use kerbo_physics::math::{wrap_180, wrap_360};
use kerbo_physics::solar_system::Coordinates;
use kerbo_physics::{BodyId, Vessel};

use super::orbitable::Velocities;
use crate::builtins::flight::{Scene, structure, taken_by_value};
use crate::builtins::prelude::*;
use crate::builtins::structures::direction::Direction;
use crate::builtins::structures::serial::{Field, Record};
use crate::vm::ops::printing::number;

functions! { pub FUNCTIONS: World, |machine| {
    /// The place with these coordinates on the ship's body.
    "latlng"(latitude: f64, longitude: f64) -> GeoCoordinates =>
        GeoCoordinates::new(machine.scene()?.ship().body(), latitude, longitude);
    /// The direction with this compass heading, pitch above the horizon and roll.
    "heading"(heading: f64, pitch: f64, roll: Option<f64>) -> Direction => {
        let scene = machine.scene()?;
        let level = aim(scene.raw(scene.ship().up()), heading, pitch);
        roll.map_or(level, |roll| level * Quat::from_axis_angle(Vec3::Z, roll.to_radians())).into()
    };
}}

/// East and north, where this unit vector is up.
fn horizon(up: Vec3) -> (Vec3, Vec3) {
    let east = up.cross(Vec3::Y);
    let east = if east == Vec3::ZERO {
        Vec3::X
    } else {
        east.normalized()
    };
    (east, east.cross(up))
}

/// The facing with this heading and pitch, and its wings level.
fn aim(up: Vec3, heading: f64, pitch: f64) -> Quat {
    let (east, north) = horizon(up);
    let (eastward, northward) = sin_cos(heading.to_radians());
    let (rise, run) = sin_cos(pitch.to_radians());
    let ahead = north * northward + east * eastward;
    Quat::from_axes(
        east * northward - north * eastward,
        up * run - ahead * rise,
        ahead * run + up * rise,
    )
}

/// The compass heading of an inertial vector, at a vessel.
pub fn compass(vessel: &Vessel, vector: Vec3) -> f64 {
    let (east, north) = horizon(vessel.up());
    wrap_360(atan2(vector.dot(east), vector.dot(north)).to_degrees())
}

impl Scene<'_> {
    pub(crate) fn place_under(&self, vessel: &Vessel) -> GeoCoordinates {
        GeoCoordinates {
            body: vessel.body(),
            coordinates: self.coordinates(vessel),
        }
    }

    /// The compass heading from the ship to a script's position.
    pub fn heading_to(&self, position: Vec3) -> f64 {
        compass(self.ship(), self.inertial(position))
    }

    /// The degrees to starboard from the ship's own heading to that one.
    pub fn bearing_to(&self, position: Vec3) -> f64 {
        wrap_180(self.heading_to(position) - compass(self.ship(), self.ship().facing().fore()))
    }
}

#[derive(Clone, Copy, Trace)]
pub struct GeoCoordinates {
    pub body: BodyId,
    pub coordinates: Coordinates,
}

impl GeoCoordinates {
    pub const SAVED_AS: &str = "kOS.Suffixed.GeoCoordinates";

    pub fn new(body: BodyId, latitude: f64, longitude: f64) -> Self {
        Self {
            body,
            coordinates: Coordinates {
                latitude: wrap_180(latitude),
                longitude: wrap_180(longitude),
            },
        }
    }

    pub fn under(vessel: &Vessel) -> Self {
        Self {
            body: vessel.body(),
            coordinates: vessel.coordinates(),
        }
    }

    pub fn terrain_height(self, scene: &Scene) -> f64 {
        scene
            .terrain()
            .height(self.body, self.coordinates.direction())
    }

    /// From the body's centre, at an altitude or else on the ground.
    fn offset(self, scene: &Scene, altitude: Option<f64>) -> Vec3 {
        self.body.position_at(
            self.coordinates,
            altitude.unwrap_or_else(|| self.terrain_height(scene)),
            scene.time(),
        )
    }

    /// The scripts' position, at an altitude or else on the ground.
    pub fn position(self, scene: &Scene, altitude: Option<f64>) -> Vec3 {
        scene.position_near(self.body, self.offset(scene, altitude))
    }

    /// As in kOS, the surface velocity is measured from the ground under the ship.
    fn velocities(self, scene: &Scene, altitude: Option<f64>) -> Velocities {
        let velocity = self.body.ground_velocity(self.offset(scene, altitude));
        let under_ship = scene
            .ship()
            .body()
            .ground_velocity(scene.ship().state().position);
        Velocities {
            orbit: scene.raw(velocity),
            surface: scene.raw(velocity - under_ship),
        }
    }
}

structure! { GeoCoordinates: GEO_COORDINATES,
    fn record(&self) -> Option<Record> {
        let Coordinates { latitude, longitude } = self.coordinates;
        let body = Field::Nested(self.body.record()?);
        let fields = [("lat", Field::Number(latitude)), ("lng", Field::Number(longitude)), ("body", body)];
        Some(Record::of_fields(Self::SAVED_AS, fields))
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        let Coordinates { latitude, longitude } = self.coordinates;
        Ok(format!("{}:GEOPOSITIONLATLNG({},{})", self.body.name, number(latitude), number(longitude)))
    }
}
taken_by_value!(GeoCoordinates);

class! {
    /// A place on a body.
    pub GEO_COORDINATES = "GeoCoordinates": STRUCTURE, |machine, this: GeoCoordinates| {
        /// Its latitude.
        "lat" -> f64 => this.coordinates.latitude;
        /// Its longitude.
        "lng" -> f64 => this.coordinates.longitude;
        /// The body that it is on.
        "body" -> BodyId => this.body;
        /// The height of the land or the sea floor. A body whose [ground](../terrain.md) is not known gives zero.
        "terrainheight" -> f64 => this.terrain_height(&machine.scene()?);
        /// The way from the ship to the ground there.
        "position" -> Vec3 => this.position(&machine.scene()?, None);
        /// The way from the ship to an altitude over it.
        "altitudeposition"(altitude: f64) -> Vec3 => this.position(&machine.scene()?, Some(altitude));
        /// How far it is from the ship, in a straight line.
        "distance" -> f64 => this.position(&machine.scene()?, None).length();
        /// The compass heading from the ship to it.
        "heading" -> f64 => {
            let scene = machine.scene()?;
            scene.heading_to(this.position(&scene, None))
        };
        /// The degrees to starboard from the ship's heading to it.
        "bearing" -> f64 => {
            let scene = machine.scene()?;
            scene.bearing_to(this.position(&scene, None))
        };
        /// The velocity of the ground there.
        "velocity" -> Velocities => this.velocities(&machine.scene()?, None);
        /// The velocity of a point fixed at an altitude over it.
        "altitudevelocity"(altitude: f64) -> Velocities => this.velocities(&machine.scene()?, Some(altitude));
    }
}
