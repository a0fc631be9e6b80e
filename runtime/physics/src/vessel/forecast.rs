//! How long a vessel can be left unwatched.

use super::Vessel;
use super::motion::Motion;
use crate::assembly::ActionGroup;
use crate::solar_system::Terrain;
use crate::time::STEP;

/// More than gravity and any engine give, in m/s².
pub(crate) const FIERCEST: f64 = 500.0;

/// A vessel that is not on a conic is foreseen for no more seconds than this.
const LONGEST_FALL: f64 = 60.0;

/// What it takes to advance a vessel while its controls are left alone, cheapest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effort {
    /// Any span passes at once.
    None,
    /// Its orbit has to be searched for encounters.
    Search,
    Steps,
}

/// The fewest seconds in which `distance` can be covered from `speed`.
pub(crate) fn least_time(distance: f64, speed: f64, acceleration: f64) -> f64 {
    ((speed * speed + 2.0 * acceleration * distance).sqrt() - speed) / acceleration
}

impl Vessel {
    pub(crate) fn effort(&self, is_on_rails: bool) -> Effort {
        match &self.motion {
            _ if !self.is_passive(is_on_rails) => Effort::Steps,
            Motion::Coasting(coast) if !coast.search.get().is_clear_for_ever() => Effort::Search,
            _ => Effort::None,
        }
    }

    /// A number of steps, at most `most`, in which the vessel surely keeps off the ground if its
    /// controls are left alone.
    pub(crate) fn safe_steps(&self, most: u64, is_on_rails: bool, terrain: &Terrain) -> u64 {
        let is_passive = self.is_passive(is_on_rails);
        let is_unpushed =
            is_passive || !(self.is_thrusting() || self.controls.is_on(ActionGroup::Rcs));
        match &self.motion {
            Motion::Resting(_) if is_passive => most,
            Motion::Resting(_) => 0,
            Motion::Coasting(_) if is_unpushed && self.steps_on_conic(most) > 0 => {
                self.steps_on_conic(most)
            }
            _ => {
                let height =
                    (self.altitude() - terrain.ceiling(self.body) - self.systems.radius).max(0.0);
                let seconds = least_time(height, self.state().velocity.length(), FIERCEST);
                let below_peaks = self.airborne_until.saturating_sub(self.clock.step + 1);
                ((seconds.min(LONGEST_FALL) / STEP) as u64)
                    .max(below_peaks)
                    .min(most)
            }
        }
    }

    /// The steps, up to `most`, that are left before the present conic ends. A vessel at rest has
    /// no end.
    pub(crate) fn steps_on_conic(&self, most: u64) -> u64 {
        let coast = match &self.motion {
            Motion::Resting(_) => return most,
            Motion::Free { .. } => return 0,
            Motion::Coasting(coast) => coast,
        };
        let end = coast.last_step.min(self.clock.step.saturating_add(most));
        let crossing =
            coast.with_search(|search| search.crossing_by(&coast.orbit, self.clock.time_of(end)));
        let end = crossing.map_or(end, |crossing| {
            end.min(self.clock.step_before(crossing.time) + 1)
        });
        end.saturating_sub(self.clock.step)
    }
}
