//! The reliefs that are made of noise alone.
//!
//! The figures of the game's five are from `Kopernicus/kittopia-dumps` (WTFPL), and the meaning of
//! their layers from `Phantomical/BurstPQS` (MIT).

use super::noise::{Ridges, Simplex};
use crate::math::Vec3;
use crate::solar_system::{BodyId, Surface};

/// The stand-in's lands are up to this high. Its hills rise or sink by up to `HILL_HEIGHT` more, and
/// the largest are about `HILL_WIDTH` across.
const LAND_HEIGHT: f64 = 5000.0;
const HILL_HEIGHT: f64 = 250.0;
const HILL_WIDTH: f64 = 3000.0;

#[derive(Clone, Copy, Debug)]
pub(super) enum Formula {
    Minmus,
    Gilly,
    Ike,
    Bop,
    Pol,
    /// Made-up ground, for any other body.
    StandIn,
}

impl Formula {
    pub fn of_the_game(body: BodyId) -> Option<Self> {
        Some(match body.name {
            "Minmus" => Self::Minmus,
            "Gilly" => Self::Gilly,
            "Ike" => Self::Ike,
            "Bop" => Self::Bop,
            "Pol" => Self::Pol,
            _ => return None,
        })
    }

    /// A little more than its highest peak.
    pub fn highest(self) -> f64 {
        match self {
            Self::Minmus => 5750.0,
            Self::Gilly => 6450.0,
            Self::Ike => 12_800.0,
            Self::Bop => 21_800.0,
            Self::Pol => 4950.0,
            Self::StandIn => LAND_HEIGHT + HILL_HEIGHT,
        }
    }

    /// The height along a unit vector.
    pub fn height(self, body: BodyId, direction: Vec3) -> f64 {
        match self {
            Self::Minmus => minmus(direction),
            Self::Gilly => gilly(direction),
            Self::Ike => ike(direction),
            Self::Bop => bop(direction),
            Self::Pol => pol(direction),
            Self::StandIn => stand_in(body, direction),
        }
    }
}

/// The ridges of all but Minmus differ only in these.
fn ridges(seed: u32, octaves: u32, point: Vec3) -> f64 {
    Ridges {
        seed,
        octaves,
        lacunarity: 2.5,
        is_smooth: false,
    }
    .at(point)
}

fn gilly(direction: Vec3) -> f64 {
    static SHAPE: Simplex = Simplex::new(12);
    8000.0 * SHAPE.positive(direction * 0.5, 3, 0.5)
        + 150.0 * ridges(111_111_112, 6, direction * 4.0)
}

fn ike(direction: Vec3) -> f64 {
    static SHAPE: Simplex = Simplex::new(2297);
    static HILLS: Simplex = Simplex::new(56_899_452);
    12_000.0 * SHAPE.positive(direction, 2, 0.5)
        + 1600.0 * ridges(8_893_284, 8, direction * 3.0)
        + 100.0 * HILLS.signed(direction * 12.0, 8, 0.5)
}

fn bop(direction: Vec3) -> f64 {
    static SHAPE: Simplex = Simplex::new(3_339_066);
    24_000.0 * SHAPE.positive(direction * f64::from(0.8f32), 3, 0.5)
        + 600.0 * ridges(45_756, 8, direction * 5.0)
}

fn pol(direction: Vec3) -> f64 {
    static SHAPE: Simplex = Simplex::new(2312);
    static HILLS: Simplex = Simplex::new(5_645_667);
    (2600.0 * ridges(546_345, 4, direction * 1.5)).max(1.0)
        + 3000.0 * SHAPE.positive(direction * 2.0, 6, 0.5)
        + 800.0 * HILLS.positive(direction * 6.0, 8, 0.5)
        - 700.0
}

fn minmus(direction: Vec3) -> f64 {
    static CONTINENTS: Simplex = Simplex::new(23_123);
    static RUGGEDNESS: Simplex = Simplex::new(23_124);
    static SHARPNESS: Simplex = Simplex::new(23_127);
    const RIDGES: Ridges = Ridges {
        seed: 23_126,
        octaves: 4,
        lacunarity: 0.5,
        is_smooth: true,
    };

    // The continents are summed twice, with different weights for the same octaves.
    let octaves: [f64; 10] =
        std::array::from_fn(|octave| CONTINENTS.octave(direction * f64::from(1 << octave)));
    let continents = |persistence: f64| {
        let sum = octaves
            .iter()
            .rev()
            .fold(0.0, |sum, octave| sum * persistence + octave);
        let weights = octaves.iter().fold(0.0, |sum, _| sum * persistence + 1.0);
        f64::midpoint(sum / weights, 1.0)
    };
    let outline = continents(0.4);
    let ridge = f64::midpoint(RIDGES.at(direction * 0.5), 1.0);
    let ridge = ridge * 0.001 * (1.0 - 0.45 * (outline + ridge));
    let sharpness =
        50.0 * (SHARPNESS.positive(direction * 1.5, 4, 0.55).clamp(0.4, 1.0) - 0.4) / 0.6;
    let land = (continents(0.4 - 0.04 * outline) + ridge * (1.0 + sharpness)) / 1.05;
    if land < 0.0 {
        // These are the flats.
        return 0.0;
    }
    let rise = f64::midpoint(
        land,
        land * land * RUGGEDNESS.positive(direction * 0.5, 4, 0.5 * land),
    );
    5000.0 * rise * (2.0 + rise * (1.0 - 2.0 * rise))
}

/// A body with an ocean is half under it.
fn stand_in(body: BodyId, direction: Vec3) -> f64 {
    static NOISE: Simplex = Simplex::new(1);
    let own_place = Vec3::X * (10.0 * body.index() as f64);
    let land = NOISE.signed(direction * 2.0 + own_place, 4, 0.5);
    let land = if body.surface == Surface::Ocean {
        land
    } else {
        f64::midpoint(land, 1.0)
    };
    LAND_HEIGHT * land + HILL_HEIGHT * NOISE.signed(direction * (body.radius / HILL_WIDTH), 5, 0.5)
}
