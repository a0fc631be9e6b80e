//! Kepler's equation for every kind of conic, in the orbit's own plane.
//!
//! The universal anomaly χ is zero at the periapsis, and time is scaled by √μ. Then time is
//! `q·χ + e·χ³·S(χ²/a)`, where S is a Stumpff function: odd, rising and convex up to the apoapsis.

use std::f64::consts::{PI, TAU};

use super::State;
use crate::math::elementary::{asin, asinh, atan2, cube, exp, sin_cos, square};

/// Only an absurd orbit needs more than a few rounds of Kepler's equation.
const MOST_ROUNDS: usize = 60;

/// A step this short, as a share of the anomaly over which the orbit bends, leaves an error of its
/// fourth power, which is lost in the rounding.
const LAST_STEP_SQUARED: f64 = 1e-8;

/// A conic's size and shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Conic {
    pub eccentricity: f64,
    /// One over the semi-major axis.
    pub inverse_axis: f64,
    /// The semi-latus rectum.
    pub latus: f64,
    /// The distance from the focus to the periapsis.
    pub periapsis: f64,
    /// These follow from the others, and save each point some roots and divisions.
    axis: f64,
    root_inverse_axis: f64,
    root_latus: f64,
}

/// A point of a conic, with x towards the periapsis. The slopes are by the universal anomaly.
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
    pub x_slope: f64,
    pub y_slope: f64,
    pub radius: f64,
    pub scaled_time: f64,
}

/// Battin's universal functions of an anomaly, and its time. With `a = 1`, `u1` is the sine of the
/// anomaly, and `u2` is one less its cosine.
#[derive(Clone, Copy)]
struct UniversalFunctions {
    u1: f64,
    u2: f64,
    scaled_time: f64,
}

impl UniversalFunctions {
    /// Applies the addition theorems for a very short step. The time is left as it was.
    #[inline]
    fn moved_by(self, step: f64, inverse_axis: f64) -> Self {
        let u0 = 1.0 - inverse_axis * self.u2;
        let step_u2 = 0.5 * step * step;
        let step_u1 = step * (1.0 - inverse_axis * step_u2 * (1.0 / 3.0));
        Self {
            u1: self.u1 + (u0 * step_u1 - inverse_axis * self.u1 * step_u2),
            u2: self.u2 + (self.u1 * step_u1 + u0 * step_u2),
            ..self
        }
    }
}

impl Conic {
    #[inline]
    pub fn new(eccentricity: f64, inverse_axis: f64, latus: f64) -> Self {
        Self {
            eccentricity,
            inverse_axis,
            latus,
            periapsis: latus / (1.0 + eccentricity),
            axis: 1.0 / inverse_axis,
            root_inverse_axis: inverse_axis.abs().sqrt(),
            root_latus: latus.sqrt(),
        }
    }

    /// The conic through a state.
    #[inline]
    pub fn through(State { position, velocity }: State, mu: f64) -> Self {
        let radius = position.length();
        let inverse_axis = 2.0 / radius - velocity.length_squared() / mu;
        let latus = position.cross(velocity).length_squared() / mu;
        // Of two equal forms, the first keeps its precision near a circle.
        let square = if inverse_axis > 0.0 {
            square(1.0 - radius * inverse_axis) + square(position.dot(velocity)) * inverse_axis / mu
        } else {
            1.0 - latus * inverse_axis
        };
        Self::new(square.sqrt(), inverse_axis, latus)
    }

    /// The distance from the focus to the apoapsis: negative on a hyperbola.
    pub fn apoapsis(&self) -> f64 {
        (1.0 + self.eccentricity) / self.inverse_axis
    }

    /// In radians a second.
    pub fn mean_motion(&self, mu: f64) -> f64 {
        (mu * cube(self.inverse_axis.abs())).sqrt()
    }

    /// Infinite if the conic is open.
    pub fn period(&self, mu: f64) -> f64 {
        if self.inverse_axis > 0.0 {
            TAU / self.mean_motion(mu)
        } else {
            f64::INFINITY
        }
    }

    /// The anomaly of the point at `radius` where the radius grows by `climb` per unit of anomaly.
    pub fn anomaly(&self, radius: f64, climb: f64) -> f64 {
        let root = self.root_inverse_axis;
        match self.inverse_axis {
            0.0 => climb,
            0.0.. => atan2(climb * root, 1.0 - radius * self.inverse_axis) / root,
            _ => asinh(climb * root / self.eccentricity) / root,
        }
    }

    pub fn point(&self, anomaly: f64) -> Point {
        self.point_of(self.universal_functions(anomaly))
    }

    #[inline(always)]
    fn universal_functions(&self, anomaly: f64) -> UniversalFunctions {
        let square = anomaly * anomaly;
        let z = self.inverse_axis * square;
        if z.abs() < 0.1 {
            // The closed forms cancel here.
            let (c, s) = stumpff_series(z);
            return UniversalFunctions {
                u1: anomaly * (1.0 - z * s),
                u2: square * c,
                scaled_time: anomaly * (self.periapsis + self.eccentricity * square * s),
            };
        }
        let angle = anomaly * self.root_inverse_axis;
        let (sin, cos) = if z > 0.0 {
            sin_cos(angle)
        } else {
            sinh_cosh(angle)
        };
        let u1 = sin * (self.root_inverse_axis * self.axis.abs());
        UniversalFunctions {
            u1,
            u2: (1.0 - cos) * self.axis,
            scaled_time: anomaly * self.periapsis
                + (anomaly - u1) * (self.eccentricity * self.axis),
        }
    }

    #[inline]
    fn point_of(&self, functions: UniversalFunctions) -> Point {
        let UniversalFunctions {
            u1,
            u2,
            scaled_time,
        } = functions;
        Point {
            x: self.periapsis - u2,
            y: self.root_latus * u1,
            x_slope: -u1,
            y_slope: self.root_latus * (1.0 - self.inverse_axis * u2),
            radius: self.periapsis + self.eccentricity * u2,
            scaled_time,
        }
    }

    /// The point at a time within half a period of the periapsis.
    ///
    /// Started above the root of a convex function, Newton's method cannot overshoot. Once it is
    /// near, Danby's correction of the fourth order takes over, so two rounds are usually enough.
    #[inline]
    pub fn point_at(&self, scaled_time: f64) -> Point {
        let goal = scaled_time.abs();
        let bound = self.anomaly_bound(goal);
        let mut anomaly = bound;
        let mut here = self.universal_functions(anomaly);
        for _ in 0..MOST_ROUNDS {
            let u0 = 1.0 - self.inverse_axis * here.u2;
            let radius = self.periapsis + self.eccentricity * here.u2;
            let per_radius = 1.0 / radius;
            // These are the second and third terms of the time's Taylor series, over its slope.
            let second = 0.5 * self.eccentricity * here.u1 * per_radius;
            let third = (1.0 / 6.0) * self.eccentricity * u0 * per_radius;
            let newton = (goal - here.scaled_time) * per_radius;
            let curvature = self.inverse_axis.abs() + self.eccentricity * per_radius;
            if newton * newton * curvature < LAST_STEP_SQUARED {
                // The inverse of the series is as good as Danby's here, and needs no division.
                let correction = newton * (2.0 * second * second - third) - second;
                here = here.moved_by(newton + newton * newton * correction, self.inverse_axis);
                break;
            }
            let step = if (newton * second).abs() + (newton * newton * third).abs() < 0.4 {
                let halley = newton / (1.0 + newton * second);
                newton / (1.0 + halley * (second + halley * third))
            } else {
                newton
            };
            if step.is_nan() {
                break;
            }
            anomaly = (anomaly + step).max(0.0).min(bound);
            here = self.universal_functions(anomaly);
        }
        self.point_of(UniversalFunctions {
            u1: here.u1 * scaled_time.signum(),
            u2: here.u2,
            scaled_time,
        })
    }

    /// An anomaly no smaller than the one at `scaled_time`.
    #[inline]
    fn anomaly_bound(&self, scaled_time: f64) -> f64 {
        let root = self.root_inverse_axis;
        let mean_anomaly = scaled_time * cube(root);
        let mut bound = scaled_time / self.periapsis;
        if self.eccentricity > 0.5 {
            bound = bound.min(cube_root_bound(scaled_time * PI * PI / self.eccentricity));
        }
        if self.inverse_axis > 0.0 {
            bound.min((mean_anomaly + self.eccentricity).min(PI) * (root * self.axis))
        } else {
            bound.min(asinh((mean_anomaly + bound * root) / self.eccentricity) / root)
        }
    }

    /// The time from the periapsis out to `radius`, or to the apoapsis if that comes first.
    pub fn scaled_time_to_radius(&self, radius: f64) -> f64 {
        let half_chord = ((radius - self.periapsis) / (2.0 * self.eccentricity)).sqrt();
        let root = self.root_inverse_axis;
        let half_anomaly = match self.inverse_axis {
            0.0 => half_chord,
            0.0.. => asin((half_chord * root).min(1.0)) / root,
            _ => asinh(half_chord * root) / root,
        };
        self.point(2.0 * half_anomaly).scaled_time
    }
}

/// A number a little above the cube root.
#[inline]
fn cube_root_bound(x: f64) -> f64 {
    // A third of the exponent is within 6%, and a round of Newton's method lands above the root.
    let guess = f64::from_bits(x.to_bits() / 3 + 1_f64.to_bits() / 3 * 2);
    (2.0 * guess + x / (guess * guess)) * (1.0 / 3.0)
}

/// The Stumpff functions C and S, for a small `z`.
#[inline]
fn stumpff_series(z: f64) -> (f64, f64) {
    let z2 = z * z;
    // Each term is a power of `-z` over a factorial.
    let series = |factorials: [f64; 7]| {
        let pair = |index: usize| 1.0 / factorials[index] - z * (1.0 / factorials[index + 1]);
        (pair(0) + z2 * pair(2)) + z2 * z2 * (pair(4) + z2 * (1.0 / factorials[6]))
    };
    (
        series([
            2.0,
            24.0,
            720.0,
            40_320.0,
            3_628_800.0,
            479_001_600.0,
            87_178_291_200.0,
        ]),
        series([
            6.0,
            120.0,
            5040.0,
            362_880.0,
            39_916_800.0,
            6_227_020_800.0,
            1_307_674_368_000.0,
        ]),
    )
}

/// The angle must not be small.
#[inline]
fn sinh_cosh(angle: f64) -> (f64, f64) {
    let rising = 0.5 * exp(angle);
    let falling = 0.25 / rising;
    (rising - falling, rising + falling)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_point_at_a_time_is_the_point_with_that_time() {
        let eccentricities = [
            0.0,
            1e-9,
            0.01,
            0.3,
            0.5,
            0.51,
            0.9,
            0.999,
            1.0 - 1e-9,
            1.0,
            1.0 + 1e-9,
            1.01,
            2.0,
            1e3,
        ];
        for eccentricity in eccentricities {
            let inverse_axis = (1.0 - eccentricity) / 7e5;
            let conic = Conic::new(eccentricity, inverse_axis, 7e5 * (1.0 + eccentricity));
            let half_turn = PI / inverse_axis.abs().max(1e-20).sqrt();
            let reach = if inverse_axis > 0.0 { 1.0 } else { 4.0 };
            for index in -2000..=2000 {
                let anomaly = half_turn * reach * cube(f64::from(index) / 2000.0);
                let expected = conic.point(anomaly);
                let found = conic.point_at(expected.scaled_time);
                let gap = (found.x - expected.x).abs() + (found.y - expected.y).abs();
                assert!(
                    gap < 5e-14 * expected.radius,
                    "{eccentricity}, {index}: {gap}"
                );
            }
        }
    }
}
