//! Conic orbits, and paths patched together from them.
//!
//! An orbit is kept in universal variables measured from the periapsis, so that circles, parabolas
//! and straight falls need no cases of their own.

mod elements;
mod encounter;
mod ephemeris;
mod kepler;
mod patch;
mod stored;

use std::f64::consts::PI;
use std::ops::{Add, Sub};

pub(crate) use encounter::{Crossing, EncounterSearch};
use kepler::Conic;
pub use patch::{Patch, Transition};

use crate::math::elementary::atan2;
use crate::math::{Vec3, nearest_whole};
use crate::solar_system::BodyId;
pub use crate::solar_system::elements::Elements;

/// A position and a velocity.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct State {
    pub position: Vec3,
    pub velocity: Vec3,
}

impl Add for State {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            position: self.position + other.position,
            velocity: self.velocity + other.velocity,
        }
    }
}

impl Sub for State {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self {
            position: self.position - other.position,
            velocity: self.velocity - other.velocity,
        }
    }
}

impl State {
    /// The altitudes of the periapsis and apoapsis, for much less work than the whole orbit.
    #[inline]
    pub fn apsides(self, body: BodyId) -> (f64, f64) {
        let conic = Conic::through(self, body.mu);
        (
            conic.periapsis - body.radius,
            conic.apoapsis() - body.radius,
        )
    }

    /// The unit vectors radial-out, normal and prograde, along which a manoeuvre is measured.
    pub fn maneuver_axes(&self) -> [Vec3; 3] {
        let Self { position, velocity } = *self;
        [
            position.without(velocity),
            velocity.cross(position),
            velocity,
        ]
        .map(Vec3::normalized)
    }
}

/// A conic round one body.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Orbit {
    pub body: BodyId,
    conic: Conic,
    /// The unit vector to the periapsis.
    to_periapsis: Vec3,
    /// The direction of travel at the periapsis.
    onward: Vec3,
    /// Radians east to the ascending node, for an equatorial orbit, whose plane does not say.
    equatorial_node: f64,
    /// The moment at which the orbit was measured.
    pub epoch: f64,
    /// Seconds from the periapsis to the epoch.
    since_periapsis: f64,
    /// These follow from the body and the conic.
    period: f64,
    root_mu: f64,
}

impl Orbit {
    /// The orbit through a position and velocity.
    pub fn from_state(body: BodyId, state: State, epoch: f64) -> Self {
        let State { position, velocity } = state;
        let radius = position.length();
        let outward = position / radius;
        let across = velocity.without(outward);
        let root_mu = body.mu.sqrt();
        let conic = Conic::through(state, body.mu);

        // A straight fall has no plane, and any will do.
        let across = if conic.latus > 1e-20 * radius {
            across.normalized()
        } else {
            outward.any_perpendicular()
        };
        let point = conic.point(conic.anomaly(radius, position.dot(velocity) / root_mu));
        let cos = point.x / point.radius;
        let sin = point.y / point.radius;
        Self {
            body,
            conic,
            to_periapsis: outward * cos - across * sin,
            onward: outward * sin + across * cos,
            equatorial_node: 0.0,
            epoch,
            since_periapsis: point.scaled_time / root_mu,
            period: conic.period(body.mu),
            root_mu,
        }
    }

    pub fn state_at(&self, time: f64) -> State {
        let point = self
            .conic
            .point_at(self.time_since_periapsis(time) * self.root_mu);
        State {
            position: self.to_periapsis * point.x + self.onward * point.y,
            velocity: (self.to_periapsis * point.x_slope + self.onward * point.y_slope)
                * (self.root_mu / point.radius),
        }
    }

    /// Whether its figures are within what `f64` can compute with.
    pub fn is_sound(&self) -> bool {
        let State { position, velocity } = self.state_at(self.epoch);
        position.is_finite() && velocity.is_finite()
    }

    /// Whether this is an ellipse.
    pub fn is_closed(&self) -> bool {
        self.conic.inverse_axis > 0.0
    }

    pub fn eccentricity(&self) -> f64 {
        self.conic.eccentricity
    }

    /// Negative on a hyperbola.
    pub fn semi_major_axis(&self) -> f64 {
        1.0 / self.conic.inverse_axis
    }

    pub fn semi_minor_axis(&self) -> f64 {
        (self.conic.latus / self.conic.inverse_axis).abs().sqrt()
    }

    /// The distance from the body's centre at the periapsis.
    pub fn periapsis_radius(&self) -> f64 {
        self.conic.periapsis
    }

    /// The distance from the body's centre at the apoapsis. As in the game, it is negative on a
    /// hyperbola.
    pub fn apoapsis_radius(&self) -> f64 {
        self.conic.apoapsis()
    }

    /// The altitude of the periapsis.
    pub fn periapsis(&self) -> f64 {
        self.periapsis_radius() - self.body.radius
    }

    /// The altitude of the apoapsis.
    pub fn apoapsis(&self) -> f64 {
        self.apoapsis_radius() - self.body.radius
    }

    /// Infinite if the orbit is open.
    pub fn period(&self) -> f64 {
        self.period
    }

    /// In radians a second.
    pub fn mean_motion(&self) -> f64 {
        self.conic.mean_motion(self.body.mu)
    }

    /// The speed at some distance from the body's centre.
    pub fn speed_at_radius(&self, radius: f64) -> f64 {
        (self.body.mu * (2.0 / radius - self.conic.inverse_axis))
            .max(0.0)
            .sqrt()
    }

    /// Seconds since the nearest periapsis: negative on the way down.
    pub fn time_since_periapsis(&self, time: f64) -> f64 {
        self.laps(time).1
    }

    /// Seconds to the next periapsis. On an open orbit it is negative once the only one is past.
    pub fn time_to_periapsis(&self, time: f64) -> f64 {
        let since = self.time_since_periapsis(time);
        if since > 0.0 && self.is_closed() {
            self.period() - since
        } else {
            -since
        }
    }

    /// Seconds to the next apoapsis, if there is one.
    pub fn time_to_apoapsis(&self, time: f64) -> Option<f64> {
        self.is_closed()
            .then(|| self.period() / 2.0 - self.time_since_periapsis(time))
    }

    /// Radians from the periapsis, in `-π..=π`.
    pub fn true_anomaly(&self, time: f64) -> f64 {
        let position = self.state_at(time).position;
        atan2(position.dot(self.onward), position.dot(self.to_periapsis)).clamp(-PI, PI)
    }

    /// The next time at which the orbit falls through `radius`, or `time` if it is already falling
    /// below it.
    pub fn next_descent(&self, radius: f64, time: f64) -> Option<f64> {
        let span = self.half_span_below(radius)?;
        let since = self.time_since_periapsis(time);
        let wait = if since > 0.0 {
            self.period() - since - span
        } else {
            -since - span
        };
        wait.is_finite().then(|| time + wait.max(0.0))
    }

    /// The next time at which the orbit rises through `radius`, or `time` if it is already rising
    /// above it.
    pub fn next_ascent(&self, radius: f64, time: f64) -> Option<f64> {
        let reaches = radius.is_finite() && (!self.is_closed() || self.apoapsis_radius() > radius);
        let span = self.half_span_below(radius).unwrap_or(0.0);
        reaches.then(|| time + (span - self.time_since_periapsis(time)).max(0.0))
    }

    /// Seconds from the periapsis to `radius` (to the apoapsis, if that is lower). None if the
    /// orbit stays above.
    pub(crate) fn half_span_below(&self, radius: f64) -> Option<f64> {
        (radius > self.conic.periapsis)
            .then(|| self.conic.scaled_time_to_radius(radius) / self.root_mu)
    }

    /// The time spent within `half_span` seconds of a periapsis, between the epoch and `time`.
    pub(crate) fn time_near_periapsis(&self, half_span: f64, time: f64) -> f64 {
        let total = |(laps, since): (f64, f64)| {
            laps * 2.0 * half_span + since.max(-half_span).min(half_span)
        };
        total(self.laps(time)) - total(self.laps(self.epoch))
    }

    /// Whole periods, and the seconds left over, from the epoch's periapsis to `time`.
    #[inline]
    fn laps(&self, time: f64) -> (f64, f64) {
        let since = time - self.epoch + self.since_periapsis;
        let period = self.period();
        if since.abs() <= period / 2.0 {
            return (0.0, since);
        }
        let laps = nearest_whole(since / period);
        (laps, since - laps * period)
    }
}
