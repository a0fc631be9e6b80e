//! The two kinds of noise that the game's reliefs are made of: Gustavson's simplex noise, and
//! libnoise's ridged gradient noise.

use super::gradients::GRADIENTS;
use crate::math::elementary::square;
use crate::math::{Vec3, lerp};

/// Simplex noise of one seed.
pub(super) struct Simplex([u8; 256]);

/// The middles of a cube's edges.
const EDGES: [[f64; 3]; 12] = [
    [1.0, 1.0, 0.0],
    [-1.0, 1.0, 0.0],
    [1.0, -1.0, 0.0],
    [-1.0, -1.0, 0.0],
    [1.0, 0.0, 1.0],
    [-1.0, 0.0, 1.0],
    [1.0, 0.0, -1.0],
    [-1.0, 0.0, -1.0],
    [0.0, 1.0, 1.0],
    [0.0, -1.0, 1.0],
    [0.0, 1.0, -1.0],
    [0.0, -1.0, -1.0],
];

/// `f64::floor` is a call into the C library on older processors.
#[inline]
pub(super) fn floor(number: f64) -> i32 {
    let whole = number as i32;
    whole.wrapping_sub(i32::from(f64::from(whole) > number))
}

impl Simplex {
    /// The game fills its table from Unity's xorshift128. Values repeat, since it is no shuffle.
    pub const fn new(seed: u32) -> Self {
        let mut state = [seed; 4];
        let mut word = 1;
        while word < 4 {
            state[word] = state[word - 1].wrapping_mul(1_812_433_253).wrapping_add(1);
            word += 1;
        }
        let mut table = [180; 256];
        let mut entry = 0;
        while entry < 255 {
            let mixed = state[0] ^ (state[0] << 11);
            let draw = state[3] ^ (state[3] >> 19) ^ mixed ^ (mixed >> 8);
            state = [state[1], state[2], state[3], draw];
            table[entry] = (draw % 255) as u8;
            entry += 1;
        }
        Self(table)
    }

    /// From -1 to 1. Each octave has twice the frequency of the last, and `persistence` times its
    /// weight.
    pub fn signed(&self, point: Vec3, octaves: u32, persistence: f64) -> f64 {
        let mut point = point;
        let mut weight = 1.0;
        let mut weights = 0.0;
        let mut sum = 0.0;
        for _ in 0..octaves {
            sum += weight * self.octave(point);
            weights += weight;
            weight *= persistence;
            point = point * 2.0;
        }
        sum / weights
    }

    /// The same from 0 to 1.
    pub fn positive(&self, point: Vec3, octaves: u32, persistence: f64) -> f64 {
        f64::midpoint(self.signed(point, octaves, persistence), 1.0)
    }

    #[inline]
    pub fn octave(&self, point: Vec3) -> f64 {
        const UNSKEW: f64 = 1.0 / 6.0;
        let point = point.to_array();
        let skew = (point[0] + point[1] + point[2]) * (1.0 / 3.0);
        let cell = point.map(|part| floor(part + skew));
        let origin = cell.map(f64::from);
        let unskew = (origin[0] + origin[1] + origin[2]) * UNSKEW;
        let [x, y, z] = std::array::from_fn(|axis| point[axis] - (origin[axis] - unskew));
        // The simplex's corners are reached by a step along each axis, in the order of the offsets.
        let second = [x >= y && x >= z, y > x && y >= z, z > x && z > y];
        let third = [x >= y || x >= z, y > x || y >= z, z > x || z > y];
        let mut sum = 0.0;
        for (steps, corner) in [[false; 3], second, third, [true; 3]].into_iter().zip(0..) {
            let shift = f64::from(corner) * UNSKEW;
            let offset = Vec3::new(x + shift, y + shift, z + shift) - steps.map(f64::from).into();
            let mut hash = 0u8;
            for axis in [2, 1, 0] {
                let index = (cell[axis] as u8)
                    .wrapping_add(steps[axis].into())
                    .wrapping_add(hash);
                hash = self.0[usize::from(index)];
            }
            let kernel = (0.6 - offset.length_squared()).max(0.0);
            sum += square(square(kernel)) * offset.dot(EDGES[usize::from(hash % 12)].into());
        }
        32.0 * sum
    }
}

/// Ridged multifractal noise.
pub(super) struct Ridges {
    pub seed: u32,
    pub octaves: u32,
    /// The factor from one octave's frequency to the next's.
    pub lacunarity: f64,
    /// Whether the corners of a cell are blended by a quintic, and not linearly.
    pub is_smooth: bool,
}

impl Ridges {
    pub fn at(&self, point: Vec3) -> f64 {
        let mut frequency = 1.0;
        let mut weight = 1.0;
        let mut sum = 0.0;
        for octave in 0..self.octaves {
            let ridge =
                weight * square(1.0 - self.octave(point * frequency, self.seed + octave).abs());
            sum += ridge / frequency;
            weight = f64::min(2.0 * ridge, 1.0);
            frequency *= self.lacunarity;
        }
        1.25 * sum - 1.0
    }

    #[inline]
    fn octave(&self, point: Vec3, seed: u32) -> f64 {
        let cell = point.to_array().map(floor);
        let offset = point - cell.map(f64::from).into();
        let corner = |steps: [u32; 3]| {
            let mut hash = seed.wrapping_mul(1013);
            for (axis, factor) in [1619, 31_337, 6971].into_iter().enumerate() {
                hash = hash.wrapping_add(
                    cell[axis]
                        .cast_unsigned()
                        .wrapping_add(steps[axis])
                        .wrapping_mul(factor),
                );
            }
            let gradient = GRADIENTS[usize::from((hash ^ (hash >> 8)) as u8)];
            Vec3::from(gradient.map(f64::from)).dot(offset - steps.map(f64::from).into())
        };
        let blend = if self.is_smooth {
            offset.map(|t| t * t * t * (t * (6.0 * t - 15.0) + 10.0))
        } else {
            offset
        };
        let edge = |y, z| lerp(corner([0, y, z]), corner([1, y, z]), blend.x);
        let face = |z| lerp(edge(0, z), edge(1, z), blend.y);
        2.12 * lerp(face(0), face(1), blend.z)
    }
}

#[cfg(test)]
mod tests {
    use super::Simplex;

    #[test]
    fn the_table_of_a_seed_is_the_games() {
        assert_eq!(Simplex::new(12).0[..8], [129, 139, 87, 50, 15, 39, 8, 133]);
    }
}
