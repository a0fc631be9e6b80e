//! How long a vessel that is below the peaks will surely keep off the ground.
//!
//! One height and a bound on the slope give a safe span, at whose end the ground is looked at
//! again. So a low orbit stays on its conic, under warp too, and a descent need not ask for the
//! ground in every step.

use super::motion::Motion;
use super::{Vessel, least_time};
use crate::math::elementary::square;
use crate::solar_system::Terrain;
use crate::time::STEP;

/// A vessel leaves its conic within this many metres of the ground.
const LOWEST_COAST: f64 = 100.0;

impl Vessel {
    /// The steps in which the vessel cannot close a gap to the ground, with at most this
    /// acceleration in any direction.
    pub(super) fn steps_to_close(&self, gap: f64, acceleration: f64) -> u64 {
        let velocity = self.surface_velocity();
        let up = self.up();
        let closing =
            (-velocity.dot(up)).max(0.0) + Terrain::STEEPEST * velocity.without(up).length();
        (least_time(
            gap.max(0.0),
            closing,
            (1.0 + Terrain::STEEPEST) * acceleration,
        ) / STEP) as u64
    }

    /// The metres from the hull down to ground of this height, at the least.
    pub(super) fn gap_to(&self, height: f64) -> f64 {
        self.altitude() - height - 2.0 * self.systems.radius
    }

    /// The steps for which a vessel below its floor can still be left to gravity.
    pub(super) fn steps_clear_of_peaks(&self, terrain: &Terrain) -> u64 {
        if self.body.atmosphere.is_some() || self.systems.is_debris {
            return 0;
        }
        let gap = self.gap_to(self.ground(terrain).height);
        if gap < LOWEST_COAST {
            return 0;
        }
        // Twice the gravity leaves room for the turning of the body.
        self.steps_to_close(gap, 2.0 * self.body.mu / square(self.body.radius))
    }

    /// Lengthens a coast that has run out, if the ground allows.
    #[inline]
    pub(super) fn survey(&mut self, terrain: &Terrain) {
        if matches!(&self.motion, Motion::Coasting(coast) if self.clock.step >= coast.last_step) {
            self.lengthen_coast(terrain);
        }
    }

    #[inline(never)]
    fn lengthen_coast(&mut self, terrain: &Terrain) {
        let steps = self.steps_clear_of_peaks(terrain);
        let floor = self.floor(terrain);
        let is_above_peaks = self.state().position.length() > floor;
        let clock = self.clock;
        if let Motion::Coasting(coast) = &mut self.motion
            && steps > 0
        {
            coast.last_step = clock.step + steps;
            if is_above_peaks {
                let descent = coast.orbit.next_descent(floor, clock.time());
                coast.last_step = descent.map_or(u64::MAX, |time| {
                    clock.step_before(time).max(coast.last_step)
                });
            }
        }
    }

    /// Works out the end of a coast anew, after a change to the terrain.
    pub(crate) fn renew_coast(&mut self, terrain: &Terrain) {
        if let Motion::Coasting(coast) = &self.motion {
            self.set_coasting(coast.orbit, coast.axes_angle, terrain);
        }
    }
}
