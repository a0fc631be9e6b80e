//! The ground: each body's relief, the space centre on Kerbin's, and the sites where vessels stand.

mod facets;
mod formulas;
mod gradients;
mod map;
mod noise;
mod sites;
mod space_centre;

use std::sync::Arc;

use formulas::Formula;
#[doc(hidden)]
pub use map::{HeightMap, Picture};
use sites::Site;
pub use space_centre::LAUNCH_PAD;
use space_centre::SpaceCentre;

use super::{BodyId, Surface};
use crate::config::{Fields, LoadError};
use crate::math::Vec3;

/// A slope is measured over this many metres.
const SLOPE_BASELINE: f64 = 1.0;

/// The surface at one place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ground {
    /// Above sea level. At sea it is that of the water.
    pub height: f64,
    pub surface: Surface,
}

/// What the ground is made of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TerrainKind {
    /// The game's ground where it is known, and else a sphere.
    #[default]
    Game,
    /// The game's ground where it is known, and else made-up hills.
    Rough,
    /// Spheres everywhere.
    Smooth,
}

/// The ground of all bodies.
#[derive(Clone, Debug)]
pub struct Terrain {
    kind: TerrainKind,
    /// In the order of the bodies.
    landscapes: Vec<Landscape>,
    space_centre: SpaceCentre,
}

#[derive(Clone, Debug)]
struct Landscape {
    relief: Relief,
    sites: Vec<Site>,
    /// No ground is higher than this.
    ceiling: f64,
}

#[derive(Clone, Debug)]
enum Relief {
    Sphere,
    Formula(Formula),
    Map(Arc<HeightMap>),
}

impl Landscape {
    fn new(relief: Relief) -> Self {
        Self {
            ceiling: relief.highest(),
            relief,
            sites: Vec::new(),
        }
    }
}

impl Relief {
    fn highest(&self) -> f64 {
        match self {
            Self::Sphere => space_centre::PAD_HEIGHT,
            Self::Formula(formula) => formula.highest(),
            Self::Map(map) => map.top(),
        }
    }
}

impl Default for Terrain {
    fn default() -> Self {
        Self::new(TerrainKind::Game)
    }
}

impl Terrain {
    /// No slope is taken to rise more than this for each metre.
    pub(crate) const STEEPEST: f64 = 3.0;

    #[doc(hidden)]
    pub fn new(kind: TerrainKind) -> Self {
        let relief = |body: BodyId| match (kind, Formula::of_the_game(body)) {
            (TerrainKind::Smooth, _) => Relief::Sphere,
            (_, Some(formula)) => Relief::Formula(formula),
            (TerrainKind::Rough, None) if body.surface != Surface::Gas => {
                Relief::Formula(Formula::StandIn)
            }
            (_, None) => Relief::Sphere,
        };
        Self {
            kind,
            landscapes: BodyId::all()
                .map(|body| Landscape::new(relief(body)))
                .collect(),
            space_centre: SpaceCentre::new(),
        }
    }

    /// Gives a body its ground from a map, unless all are to be smooth.
    #[doc(hidden)]
    pub fn set_map(&mut self, body: BodyId, map: Arc<HeightMap>) {
        if self.kind != TerrainKind::Smooth {
            self.landscapes[body.index()] = Landscape::new(Relief::Map(map));
        }
    }

    /// Whether the real ground was wanted under a point in the body's axes, and a sphere stands in.
    #[doc(hidden)]
    pub fn is_missing(&self, body: BodyId, point: Vec3) -> bool {
        let is_space_centre =
            body == BodyId::KERBIN && self.space_centre.is_on_plateau(point.normalized());
        self.kind == TerrainKind::Game
            && matches!(self.landscapes[body.index()].relief, Relief::Sphere)
            && body.surface != Surface::Gas
            && !is_space_centre
    }

    /// Why those maps that were needed could not be read.
    #[doc(hidden)]
    pub fn map_failures(&self) -> impl Iterator<Item = &str> {
        self.landscapes
            .iter()
            .filter_map(|landscape| match &landscape.relief {
                Relief::Map(map) => map.failure(),
                _ => None,
            })
    }

    /// No ground of the body is higher than this.
    #[inline]
    pub(crate) fn ceiling(&self, body: BodyId) -> f64 {
        self.landscapes[body.index()].ceiling
    }

    /// The ground under a point given in the body's own axes.
    pub fn ground(&self, body: BodyId, point: Vec3) -> Ground {
        self.ground_under(body, || point)
    }

    /// The same, for a point that is worked out only if it matters.
    #[inline]
    pub(crate) fn ground_under(&self, body: BodyId, point: impl Fn() -> Vec3) -> Ground {
        if self.is_level(body) {
            return Ground {
                height: 0.0,
                surface: body.surface,
            };
        }
        let solid = self.solid_ground(body, point());
        match solid.surface {
            Surface::Ocean => Ground {
                height: 0.0,
                ..solid
            },
            _ => solid,
        }
    }

    /// The height of the land or of the sea floor. Spheres and maps have no floor, and give zero.
    #[doc(hidden)]
    pub fn height(&self, body: BodyId, point: Vec3) -> f64 {
        self.solid_ground(body, point).height
    }

    /// The unit normal of the land or water under a point. Both are in the body's own axes.
    #[doc(hidden)]
    pub fn normal(&self, body: BodyId, point: Vec3) -> Vec3 {
        let up = point.normalized();
        let here = self.ground(body, up).height;
        let across = up.any_perpendicular().normalized();
        let mut gradient = Vec3::ZERO;
        for way in [across, up.cross(across)] {
            let there = self
                .ground(body, up + way * (SLOPE_BASELINE / body.radius))
                .height;
            gradient += way * ((there - here) / SLOPE_BASELINE);
        }
        // The edge of a plateau or of an island is a step, which is no slope to stand on.
        if gradient.length() > Self::STEEPEST {
            up
        } else {
            (up - gradient).normalized()
        }
    }

    #[inline]
    fn is_level(&self, body: BodyId) -> bool {
        let landscape = &self.landscapes[body.index()];
        matches!(landscape.relief, Relief::Sphere)
            && landscape.sites.is_empty()
            && body != BodyId::KERBIN
    }

    fn solid_ground(&self, body: BodyId, point: Vec3) -> Ground {
        let direction = point.normalized();
        let lift = sites::lift(&self.landscapes[body.index()].sites, direction);
        let height = self.natural_height(body, direction) + lift.metres;
        let is_dry = body.surface == Surface::Ocean && (height > 0.0 || lift.is_on_a_site);
        Ground {
            height,
            surface: if is_dry { Surface::Land } else { body.surface },
        }
    }

    /// The height along a unit vector, before any site is counted.
    fn natural_height(&self, body: BodyId, direction: Vec3) -> f64 {
        let relief = &self.landscapes[body.index()].relief;
        let height = match relief {
            Relief::Sphere => 0.0,
            Relief::Formula(formula) => facets::height(*formula, body, direction),
            Relief::Map(map) => map.height(direction),
        };
        if body != BodyId::KERBIN {
            return height;
        }
        match relief {
            Relief::Sphere => self.space_centre.on_a_sphere(direction),
            Relief::Formula(_) => self.space_centre.among_hills(direction, height),
            Relief::Map(_) => self.space_centre.on_its_coast(direction, height),
        }
    }

    /// Makes sure that there is no sea along a unit vector.
    pub(crate) fn drain(&mut self, body: BodyId, direction: Vec3) {
        if self.ground(body, direction).surface == Surface::Ocean {
            self.add_site(body, direction, 0.0);
        }
    }

    /// Makes the ground along a unit vector dry and `height` high, unless a site is there already.
    pub(crate) fn add_site(&mut self, body: BodyId, direction: Vec3, height: f64) {
        let natural = self.natural_height(body, direction);
        let site = Site::new(body, direction, height, natural);
        let landscape = &mut self.landscapes[body.index()];
        if landscape.sites.iter().all(|other| !other.is_beside(&site)) {
            landscape.ceiling = landscape
                .ceiling
                .max(landscape.relief.highest() + height - natural);
            landscape.sites.push(site);
        }
    }

    /// Only the sites are stored. The reliefs are chosen anew for each run.
    pub(crate) fn exchange(&mut self, fields: &mut Fields) -> Result<(), LoadError> {
        let mut stored = Vec::new();
        for (body, landscape) in BodyId::all().zip(&self.landscapes) {
            stored.extend(
                landscape
                    .sites
                    .iter()
                    .map(|site| (body, (site.height, site.direction))),
            );
        }
        fields.list("site", &mut stored)?;
        for (body, (height, direction)) in stored {
            self.add_site(body, direction, height);
        }
        Ok(())
    }
}
