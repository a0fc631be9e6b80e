//! How long a vessel can be left unwatched.

use super::Vessel;
use super::motion::Motion;
use crate::assembly::ActionGroup;
use crate::solar_system::Terrain;
use crate::time::STEP;

impl Vessel {
    /// A number of steps, at most `most`, in which the vessel surely keeps off the ground if its controls are left alone.
    pub(crate) fn safe_steps(&self, most: u64, is_on_rails: bool) -> u64 {
        let is_passive = self.is_passive(is_on_rails);
        let is_unpushed = is_passive || !(self.is_thrusting() || self.controls.is_on(ActionGroup::Rcs));
        match &self.motion {
            Motion::Resting(_) => {
                if is_passive {
                    most
                } else {
                    0
                }
            }
            Motion::Coasting(_) if is_unpushed && self.steps_on_conic(most) > 0 => self.steps_on_conic(most),
            _ => {
                /// More than gravity and any engine give, in m/s².
                const FIERCEST: f64 = 500.0;
                let height = (self.altitude() - Terrain::HIGHEST - self.systems.radius).max(0.0);
                let speed = self.state().velocity.length();
                let seconds = ((speed * speed + 2.0 * FIERCEST * height).sqrt() - speed) / FIERCEST;
                ((seconds.min(60.0) / STEP) as u64).min(most)
            }
        }
    }

    /// The steps, up to `most`, that are left before the present conic ends. A vessel at rest has no end.
    pub(crate) fn steps_on_conic(&self, most: u64) -> u64 {
        let coast = match &self.motion {
            Motion::Resting(_) => return most,
            Motion::Free { .. } => return 0,
            Motion::Coasting(coast) => coast,
        };
        let end = coast.last_step.min(self.clock.step.saturating_add(most));
        let crossing = coast.with_lookout(|lookout| lookout.crossing_by(&coast.orbit, self.clock.time_of(end)));
        let end = crossing.map_or(end, |crossing| end.min(self.clock.step_before(crossing.time) + 1));
        end.saturating_sub(self.clock.step)
    }
}
