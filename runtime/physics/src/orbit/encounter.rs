//! The search for an orbit's next change of sphere of influence.
//!
//! Escape has a closed form. Encounters are found by conservative advancement: each stride is too
//! short for any satellite to come within reach. The strides do not depend on how far the search is
//! asked to go, so a prediction and the flight itself find the same crossing.

use super::Orbit;
use crate::math::Vec3;
use crate::solar_system::BodyId;

/// A graze shallower than about this fraction of a sphere's radius may be missed.
const SHORTEST_STRIDE: f64 = 0.002;

/// A passage into another body's sphere of influence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crossing {
    pub time: f64,
    pub into: BodyId,
}

impl Crossing {
    /// The orbit that `orbit` becomes.
    pub fn apply(&self, orbit: &Orbit) -> Orbit {
        let state = orbit.state_at(self.time) + orbit.body.state_from(self.into, self.time);
        Orbit::from_state(self.into, state, self.time)
    }
}

/// A search along one orbit, which can be taken up again.
#[derive(Clone, Copy, Debug)]
pub struct EncounterSearch {
    /// There is no encounter before this time.
    clear_until: f64,
    /// The start of the stride that ends at `clear_until`.
    previous: f64,
    /// The earliest crossing known.
    crossing: Option<Crossing>,
}

impl EncounterSearch {
    pub fn new(orbit: &Orbit, start: f64) -> Self {
        let escape = orbit
            .next_ascent(orbit.body.sphere_of_influence, start)
            .zip(orbit.body.parent());
        Self {
            clear_until: start,
            previous: start,
            crossing: escape.map(|(time, into)| Crossing { time, into }),
        }
    }

    /// The first crossing, if it comes by `horizon`.
    #[inline]
    pub fn crossing_by(&mut self, orbit: &Orbit, horizon: f64) -> Option<Crossing> {
        while self.previous
            < self
                .crossing
                .map_or(horizon, |crossing| crossing.time.min(horizon))
        {
            self.stride(orbit);
        }
        self.crossing.filter(|crossing| crossing.time <= horizon)
    }

    /// Whether the search has shown that the orbit never leaves its sphere of influence.
    pub fn is_clear_for_ever(&self) -> bool {
        self.crossing.is_none() && self.clear_until == f64::INFINITY
    }

    #[inline(never)]
    fn stride(&mut self, orbit: &Orbit) {
        let time = self.clear_until;
        let mut clear_until = f64::INFINITY;
        let mut position = None;
        for approach in orbit
            .body
            .satellites()
            .filter_map(|(body, path)| Approach::possible(orbit, body, path))
        {
            let position = *position.get_or_insert_with(|| orbit.state_at(time).position);
            let gap = approach.gap(position, time);
            if gap < 0.0 && time > self.previous {
                let entry = Crossing {
                    time: approach.entry(self.previous, time),
                    into: approach.body,
                };
                self.crossing = self
                    .crossing
                    .filter(|known| known.time < entry.time)
                    .or(Some(entry));
            }
            clear_until = clear_until.min(approach.clear_until(position.length(), gap, time));
        }
        // At an absurd time or speed, a stride could be lost in the rounding.
        self.previous = time;
        self.clear_until = clear_until.max(time + 1e-3 + 1e-12 * time.abs());
    }
}

/// An orbit and a satellite whose sphere of influence it might enter.
struct Approach<'a> {
    orbit: &'a Orbit,
    body: BodyId,
    path: &'a Orbit,
    /// The sphere sweeps the ring between these two radii.
    inner: f64,
    outer: f64,
}

impl<'a> Approach<'a> {
    fn possible(orbit: &'a Orbit, body: BodyId, path: &'a Orbit) -> Option<Self> {
        let inner = path.periapsis_radius() - body.sphere_of_influence;
        let outer = path.apoapsis_radius() + body.sphere_of_influence;
        let overlaps = orbit.periapsis_radius() < outer
            && (!orbit.is_closed() || orbit.apoapsis_radius() > inner);
        overlaps.then_some(Self {
            orbit,
            body,
            path,
            inner,
            outer,
        })
    }

    /// The distance to the sphere: negative inside it.
    fn gap(&self, position: Vec3, time: f64) -> f64 {
        let offset = position - self.path.state_at(time).position;
        offset.length() - self.body.sphere_of_influence
    }

    /// A later time before which the sphere cannot be entered.
    fn clear_until(&self, radius: f64, gap: f64, time: f64) -> f64 {
        let orbit = self.orbit;
        let top_speed = orbit.speed_at_radius(self.inner.max(orbit.periapsis_radius()))
            + self.path.speed_at_radius(self.path.periapsis_radius());
        let clear = if radius < self.inner {
            orbit.next_ascent(self.inner, time)
        } else if radius > self.outer {
            orbit.next_descent(self.outer, time)
        } else {
            // The bound on speed holds only as far down as the ring goes.
            Some(
                (time + gap / top_speed).min(
                    orbit
                        .next_descent(self.inner, time)
                        .unwrap_or(f64::INFINITY),
                ),
            )
        };
        clear
            .unwrap_or(f64::INFINITY)
            .max(time + SHORTEST_STRIDE * self.body.sphere_of_influence / top_speed)
    }

    /// The moment of entry, by bisection.
    fn entry(&self, mut outside: f64, mut inside: f64) -> f64 {
        for _ in 0..24 {
            let middle = f64::midpoint(outside, inside);
            if self.gap(self.orbit.state_at(middle).position, middle) < 0.0 {
                inside = middle;
            } else {
                outside = middle;
            }
        }
        inside
    }
}
