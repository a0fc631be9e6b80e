//! The way from the classical elements to an orbit, and back.

use super::{Conic, Elements, Orbit};
use crate::math::elementary::{atan2, sin_cos};
use crate::math::{Vec3, wrap_360};
use crate::solar_system::BodyId;

impl Orbit {
    /// The orbit with these elements. None if the axis and the eccentricity describe no conic.
    pub fn from_elements(body: BodyId, elements: &Elements) -> Option<Self> {
        let Elements {
            semi_major_axis,
            eccentricity,
            epoch,
            ..
        } = *elements;
        let latus = semi_major_axis * (1.0 - eccentricity) * (1.0 + eccentricity);
        let equatorial_node = elements.ascending_node.to_radians();
        let node = direction_east(equatorial_node);
        let (north, level) = sin_cos(elements.inclination.to_radians());
        let beyond_node = node.cross(Vec3::Y) * level + Vec3::Y * north;
        let (sin, cos) = sin_cos(elements.argument_of_periapsis.to_radians());
        let conic = Conic::new(eccentricity, 1.0 / semi_major_axis, latus);
        let orbit = Self {
            body,
            conic,
            to_periapsis: node * cos + beyond_node * sin,
            onward: beyond_node * cos - node * sin,
            equatorial_node,
            epoch,
            since_periapsis: elements.mean_anomaly / conic.mean_motion(body.mu),
            period: conic.period(body.mu),
            root_mu: body.mu.sqrt(),
        };
        (latus > 0.0 && eccentricity >= 0.0 && orbit.is_sound()).then_some(orbit)
    }

    /// The equatorial, eastward orbit that is at `radius` on +X at `epoch`, and at `opposite` half
    /// a turn later.
    pub fn from_apsides(body: BodyId, radius: f64, opposite: f64, epoch: f64) -> Self {
        let speed = (2.0 * body.mu * opposite / (radius * (radius + opposite))).sqrt();
        Self::from_state(
            body,
            super::State {
                position: Vec3::X * radius,
                velocity: Vec3::Z * speed,
            },
            epoch,
        )
    }

    /// This orbit, unless it is rounder than any in the game. Then it is one through the same place
    /// at `time` whose apsides are at most 10 cm from the circle.
    pub(crate) fn roughened(self, time: f64) -> Self {
        let mut state = self.state_at(time);
        let eccentricity = (0.1 / state.position.length()).min(1e-7);
        if self.eccentricity() >= eccentricity / 2.0 {
            return self;
        }
        state.velocity += state.position.normalized() * (state.velocity.length() * eccentricity);
        Self {
            equatorial_node: self.equatorial_node,
            ..Self::from_state(self.body, state, time)
        }
    }

    pub fn elements(&self) -> Elements {
        let node = direction_east(self.ascending_node().to_radians());
        let argument = atan2(-node.dot(self.onward), node.dot(self.to_periapsis));
        Elements {
            semi_major_axis: self.semi_major_axis(),
            eccentricity: self.eccentricity(),
            inclination: self.inclination(),
            ascending_node: self.ascending_node(),
            argument_of_periapsis: wrap_360(argument.to_degrees()),
            mean_anomaly: self.since_periapsis * self.mean_motion(),
            epoch: self.epoch,
        }
    }

    /// The unit normal of the orbit's plane: +Y for an eastward, equatorial orbit.
    pub fn normal(&self) -> Vec3 {
        self.onward.cross(self.to_periapsis)
    }

    /// In degrees.
    pub fn inclination(&self) -> f64 {
        self.normal().angle_to(Vec3::Y).to_degrees()
    }

    /// Degrees east from the solar prime vector to the ascending node.
    pub fn ascending_node(&self) -> f64 {
        let node = self.normal().cross(Vec3::Y);
        let radians = if node.length() > 1e-12 {
            atan2(node.z, node.x)
        } else {
            self.equatorial_node
        };
        wrap_360(radians.to_degrees())
    }
}

/// The point of the equator `radians` east of the solar prime vector.
fn direction_east(radians: f64) -> Vec3 {
    let (sin, cos) = sin_cos(radians);
    Vec3::new(cos, 0.0, sin)
}
