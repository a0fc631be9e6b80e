//! The ground: a smooth sphere at sea level, with a plateau for the space centre.
//!
//! There is no map of coasts, so a body with an ocean is all sea, but for that plateau and for an
//! island under each vessel that starts landed.

use super::{BodyId, Surface};
use crate::math::Vec3;
use crate::math::elementary::{atan2, hypot, sin_cos};

/// The launch pad on Kerbin.
pub const LAUNCH_PAD: Coordinates = Coordinates {
    latitude: -0.0972077945,
    longitude: -74.5576753879,
};
const PAD_HEIGHT: f64 = 72.4;
const ISLAND_RADIUS: f64 = 5000.0;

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

/// The surface at one place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ground {
    /// Above sea level.
    pub height: f64,
    pub surface: Surface,
}

/// The ground of all bodies.
#[derive(Clone, Debug)]
pub struct Terrain {
    islands: Vec<Island>,
}

#[derive(Clone, Debug)]
struct Island {
    body: BodyId,
    direction: Vec3,
    height: f64,
}

impl Default for Terrain {
    fn default() -> Self {
        Self {
            islands: vec![Island {
                body: BodyId::KERBIN,
                direction: LAUNCH_PAD.direction(),
                height: PAD_HEIGHT,
            }],
        }
    }
}

impl Terrain {
    /// No ground is higher than this.
    pub(crate) const HIGHEST: f64 = PAD_HEIGHT;

    /// The ground under a point given in the body's own axes.
    pub fn ground(&self, body: BodyId, point: Vec3) -> Ground {
        self.ground_under(body, || point)
    }

    /// The same, for a point that is worked out only if the body has islands.
    #[inline]
    pub(crate) fn ground_under(&self, body: BodyId, point: impl Fn() -> Vec3) -> Ground {
        let mut direction = None;
        let covers = |island: &&Island| {
            let direction = *direction.get_or_insert_with(|| point().normalized());
            (island.direction - direction).length() * body.radius < ISLAND_RADIUS
        };
        match self
            .islands
            .iter()
            .filter(|island| island.body == body)
            .find(covers)
        {
            Some(island) => Ground {
                height: island.height,
                surface: Surface::Land,
            },
            None => Ground {
                height: 0.0,
                surface: body.surface,
            },
        }
    }

    /// Makes sure that there is no sea at these coordinates.
    pub(crate) fn drain(&mut self, body: BodyId, coordinates: Coordinates) {
        let direction = coordinates.direction();
        if self.ground(body, direction).surface == Surface::Ocean {
            self.islands.push(Island {
                body,
                direction,
                height: 0.0,
            });
        }
    }
}
