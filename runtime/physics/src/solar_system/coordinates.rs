//! Places on a body.

use crate::math::Vec3;
use crate::math::elementary::{atan2, hypot, sin_cos};

/// Latitude and longitude in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coordinates {
    pub latitude: f64,
    pub longitude: f64,
}

impl Coordinates {
    /// The coordinates under a point given in the body's own axes.
    pub fn of(point: Vec3) -> Self {
        let latitude = atan2(point.y, hypot(point.x, point.z)).to_degrees();
        Self {
            latitude,
            longitude: atan2(point.z, point.x).to_degrees(),
        }
    }

    /// The unit vector this way, in the body's own axes.
    pub fn direction(self) -> Vec3 {
        let (north, level) = sin_cos(self.latitude.to_radians());
        let (sin, cos) = sin_cos(self.longitude.to_radians());
        Vec3::new(level * cos, north, level * sin)
    }
}
