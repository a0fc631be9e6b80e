//! Height maps, as `Kopernicus/kittopia-dumps` lays them out: grey pictures of a body's finished
//! ground, with west to the right.

use std::fmt;
use std::sync::OnceLock;

use super::noise::floor;
use crate::math::{Vec3, lerp};
use crate::solar_system::{BodyId, Coordinates};

/// The metres that white stands for. They are fitted to known heights; the last four to peaks alone.
const TOPS: [(&str, f64); 9] = [
    ("Kerbin", 9000.0),
    ("Mun", 9000.0),
    ("Duna", 10_500.0),
    ("Dres", 8000.0),
    ("Eve", 10_000.0),
    ("Moho", 8000.0),
    ("Vall", 20_000.0),
    ("Tylo", 16_000.0),
    ("Eeloo", 6000.0),
];

/// Grey levels, row by row from the top left.
#[derive(Default)]
pub struct Picture {
    pub width: usize,
    pub levels: Vec<u8>,
}

type Decoder = Box<dyn Fn() -> Result<Picture, String> + Send + Sync>;

/// A map that is decoded when it is first needed, since that takes longer than most flights.
pub struct HeightMap {
    top: f64,
    decode: Decoder,
    picture: OnceLock<Result<Picture, String>>,
}

impl HeightMap {
    /// The bodies that can take a map, each with the metres that white stands for.
    pub fn scales() -> impl Iterator<Item = (BodyId, f64)> {
        TOPS.into_iter()
            .filter_map(|(name, top)| Some((BodyId::named(name)?, top)))
    }

    pub fn new(top: f64, decode: Decoder) -> Self {
        Self {
            top,
            decode,
            picture: OnceLock::new(),
        }
    }

    pub(super) fn top(&self) -> f64 {
        self.top
    }

    pub(super) fn failure(&self) -> Option<&str> {
        self.picture.get()?.as_ref().err().map(String::as_str)
    }

    /// A map that cannot be read is at sea level everywhere.
    pub(super) fn height(&self, direction: Vec3) -> f64 {
        match self.picture.get_or_init(&self.decode) {
            Ok(picture) => self.top * picture.level(Coordinates::of(direction)) / 255.0,
            Err(_) => 0.0,
        }
    }
}

impl Picture {
    fn level(&self, place: Coordinates) -> f64 {
        let Some(height) = self
            .levels
            .len()
            .checked_div(self.width)
            .filter(|&rows| rows > 0)
        else {
            return 0.0;
        };
        let x = (450.0 - place.longitude) / 360.0 * self.width as f64;
        let y = ((90.0 - place.latitude) / 180.0 * height as f64 - 1.0).max(0.0);
        let left = floor(x) as usize;
        let upper = floor(y) as usize;
        let along_row = |row: usize| {
            let start = row.min(height - 1) * self.width;
            let [first, second] =
                [left, left + 1].map(|column| self.levels[start + column % self.width]);
            lerp(first.into(), second.into(), x - left as f64)
        };
        lerp(along_row(upper), along_row(upper + 1), y - upper as f64)
    }
}

impl fmt::Debug for HeightMap {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("HeightMap")
    }
}
