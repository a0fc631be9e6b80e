//! Kepler's equation for every kind of conic, in the orbit's own plane.
//!
//! The universal anomaly χ is zero at the periapsis, and time is scaled by √μ. Then time is
//! `q·χ + e·χ³·S(χ²/a)`, where S is a Stumpff function: odd, rising and convex up to the apoapsis.

use std::f64::consts::PI;

use super::State;

/// A conic's size and shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Shape {
    pub eccentricity: f64,
    /// One over the semi-major axis.
    pub inverse_axis: f64,
    /// The semi-latus rectum.
    pub latus: f64,
    /// The distance from the focus to the periapsis.
    pub periapsis: f64,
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

impl Shape {
    pub fn new(eccentricity: f64, inverse_axis: f64, latus: f64) -> Self {
        Self {
            eccentricity,
            inverse_axis,
            latus,
            periapsis: latus / (1.0 + eccentricity),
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
            (1.0 - radius * inverse_axis).powi(2)
                + position.dot(velocity).powi(2) * inverse_axis / mu
        } else {
            1.0 - latus * inverse_axis
        };
        Self::new(square.sqrt(), inverse_axis, latus)
    }

    /// The distance from the focus to the apoapsis: negative on a hyperbola.
    pub fn apoapsis(&self) -> f64 {
        (1.0 + self.eccentricity) / self.inverse_axis
    }

    /// The anomaly of the point at `radius` where the radius grows by `climb` per unit of anomaly.
    pub fn anomaly(&self, radius: f64, climb: f64) -> f64 {
        let root = self.inverse_axis.abs().sqrt();
        match self.inverse_axis {
            0.0 => climb,
            0.0.. => (climb * root).atan2(1.0 - radius * self.inverse_axis) / root,
            _ => (climb * root / self.eccentricity).asinh() / root,
        }
    }

    pub fn point(&self, anomaly: f64) -> Point {
        let square = anomaly * anomaly;
        let z = self.inverse_axis * square;
        let (c, s) = stumpff(z);
        let sine = anomaly * (1.0 - z * s);
        let root_latus = self.latus.sqrt();
        Point {
            x: self.periapsis - square * c,
            y: root_latus * sine,
            x_slope: -sine,
            y_slope: root_latus * (1.0 - z * c),
            radius: self.periapsis + self.eccentricity * square * c,
            scaled_time: anomaly * (self.periapsis + self.eccentricity * square * s),
        }
    }

    /// The point at a time within half a period of the periapsis.
    pub fn point_at(&self, scaled_time: f64) -> Point {
        // Started above the root of a convex function, Newton's method cannot overshoot.
        let mut anomaly = self.anomaly_bound(scaled_time.abs()).copysign(scaled_time);
        let mut point = self.point(anomaly);
        for _ in 0..60 {
            let correction = (point.scaled_time - scaled_time) / point.radius;
            if correction.is_nan() || correction.abs() <= 2e-15 * anomaly.abs() {
                break;
            }
            anomaly -= correction;
            point = self.point(anomaly);
        }
        point
    }

    /// An anomaly no smaller than the one at `scaled_time`.
    fn anomaly_bound(&self, scaled_time: f64) -> f64 {
        let root = self.inverse_axis.abs().sqrt();
        let mean_anomaly = scaled_time * root.powi(3);
        let mut bound = scaled_time / self.periapsis;
        if self.eccentricity > 0.5 {
            bound = bound.min((scaled_time * PI * PI / self.eccentricity).cbrt());
        }
        if self.inverse_axis > 0.0 {
            bound.min((mean_anomaly + self.eccentricity).min(PI) / root)
        } else {
            bound.min(((mean_anomaly + bound * root) / self.eccentricity).asinh() / root)
        }
    }

    /// The time from the periapsis out to `radius`, or to the apoapsis if that comes first.
    pub fn scaled_time_to_radius(&self, radius: f64) -> f64 {
        let half_chord = ((radius - self.periapsis) / (2.0 * self.eccentricity)).sqrt();
        let root = self.inverse_axis.abs().sqrt();
        let half_anomaly = match self.inverse_axis {
            0.0 => half_chord,
            0.0.. => (half_chord * root).min(1.0).asin() / root,
            _ => (half_chord * root).asinh() / root,
        };
        self.point(2.0 * half_anomaly).scaled_time
    }
}

/// The Stumpff functions C and S.
fn stumpff(z: f64) -> (f64, f64) {
    if z.abs() < 0.1 {
        // The closed forms cancel here. Each divisor takes a series from one term to the next.
        let series = |divisors: [f64; 6]| {
            divisors
                .iter()
                .rev()
                .fold(1.0, |tail, divisor| 1.0 - z * (1.0 / divisor) * tail)
        };
        let c = series([12.0, 30.0, 56.0, 90.0, 132.0, 182.0]) / 2.0;
        return (c, series([20.0, 42.0, 72.0, 110.0, 156.0, 210.0]) / 6.0);
    }
    let angle = z.abs().sqrt();
    let (sin, cos) = if z > 0.0 {
        angle.sin_cos()
    } else {
        (angle.sinh(), angle.cosh())
    };
    ((1.0 - cos) / z, (angle - sin) / (z * angle))
}
