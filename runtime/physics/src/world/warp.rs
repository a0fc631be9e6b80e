//! Time warp: how many physics steps a tick lasts.
//!
//! The rules are stated for one tick. Ticks are batched only as far as the rules must give the same
//! answer.

use super::World;
use crate::time::STEP;
use crate::vessel::Vessel;

pub const RAILS_RATES: [u64; 8] = [1, 5, 10, 50, 100, 1000, 10_000, 100_000];
pub const PHYSICS_RATES: [u64; 4] = [1, 2, 3, 4];

/// The ticks that a change of rate takes.
const SETTLING_TICKS: u64 = 25;

/// Warping to a time slows down when fewer ticks than this are left at the present rate.
const BRAKING_TICKS: u64 = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum WarpMode {
    /// Vessels follow their conics, and the controls do nothing.
    #[default]
    Rails,
    Physics,
}

impl WarpMode {
    pub fn rates(self) -> &'static [u64] {
        match self {
            Self::Rails => &RAILS_RATES,
            Self::Physics => &PHYSICS_RATES,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Warp {
    /// The mode that was asked for, and the one in force, which is physics while the vessel is in
    /// the air.
    wanted_mode: WarpMode,
    mode: WarpMode,
    index: usize,
    rate: u64,
    /// The ticks until the rate is that of the index.
    settling: u64,
    /// The step that is being warped to.
    destination: Option<u64>,
}

impl Default for Warp {
    fn default() -> Self {
        Self {
            wanted_mode: WarpMode::Rails,
            mode: WarpMode::Rails,
            index: 0,
            rate: 1,
            settling: 0,
            destination: None,
        }
    }
}

impl Warp {
    pub fn mode(&self) -> WarpMode {
        self.mode
    }

    /// The place of the rate in its mode's list.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The steps in a tick.
    pub fn rate(&self) -> u64 {
        self.rate
    }

    pub fn is_settled(&self) -> bool {
        self.settling == 0
    }

    pub fn is_on_rails(&self) -> bool {
        self.mode == WarpMode::Rails && self.rate > 1
    }

    /// Whether every tick is one step until something is asked for.
    pub fn is_off(&self) -> bool {
        self.highest_rate() == 1
    }

    /// Whether it is off and settled, so that there are no rules to apply.
    #[inline]
    pub(super) fn is_at_rest(&self) -> bool {
        self.index == 0 && self.rate == 1 && self.settling == 0 && self.destination.is_none()
    }

    /// No coming tick has more steps than this.
    fn highest_rate(&self) -> u64 {
        let [.., fastest] = RAILS_RATES;
        if self.destination.is_some() {
            fastest
        } else {
            self.rate.max(self.mode.rates()[self.index])
        }
    }

    fn jump_to(&mut self, index: usize) {
        self.index = index;
        self.rate = self.mode.rates()[index];
        self.settling = 0;
    }

    fn enter(&mut self, mode: WarpMode) {
        if self.mode != mode {
            self.mode = mode;
            self.jump_to(0);
        }
    }

    fn settle_by_one_tick(&mut self) {
        let goal = self.mode.rates()[self.index];
        let change = self.rate.abs_diff(goal) / self.settling;
        self.rate = if goal > self.rate {
            self.rate + change
        } else {
            self.rate - change
        };
        self.settling -= 1;
    }
}

impl World {
    pub fn warp(&self) -> &Warp {
        &self.warp
    }

    /// A change of mode stops the warp.
    pub fn set_warp_mode(&mut self, mode: WarpMode) {
        self.warp.wanted_mode = mode;
        self.warp.enter(mode);
    }

    /// Asks for a rate by its index. It is lowered to what the vessel's height allows.
    pub fn set_warp_index(&mut self, index: usize) {
        self.warp.destination = None;
        if index > 0 {
            self.warp.enter(if is_in_the_air(self.active()) {
                WarpMode::Physics
            } else {
                self.warp.wanted_mode
            });
        }
        let index = index.min(self.warp.mode.rates().len() - 1);
        if index != self.warp.index {
            self.warp.index = index;
            self.warp.settling = SETTLING_TICKS;
        }
    }

    /// Warps on rails, as fast as is allowed, until `time`.
    pub fn warp_to(&mut self, time: f64) {
        let destination = self.clock.step_reaching(time);
        if destination > self.clock.step {
            self.set_warp_mode(WarpMode::Rails);
            self.warp.destination = Some(destination);
        }
    }

    /// The steps in the next tick, and for how many ticks that holds: at least one, and no more
    /// than `ticks` or than it takes to pass `steps`.
    pub(super) fn pace(&mut self, ticks: u64, steps: u64) -> (u64, u64) {
        let was_steady = self.warp.is_settled();
        let was_on_rails = self.warp.is_on_rails();
        if !was_steady {
            self.warp.settle_by_one_tick();
        }
        if self.warp.mode == WarpMode::Rails {
            self.obey_limits(was_on_rails);
        }
        let rate = self.warp.rate;
        let most = if was_steady {
            ticks.min(steps.div_ceil(rate))
        } else {
            1
        };
        if self.warp.mode == WarpMode::Physics {
            return (rate, most);
        }
        if rate == 1 {
            return (1, 1);
        }
        for vessel in &mut self.vessels {
            vessel.stop_rotation();
        }
        // A tick ends early with its conic, so that the limits of the next are heeded at once.
        let on_conic = self.active().steps_on_conic(rate * most);
        (
            rate.min(on_conic),
            (on_conic.min(self.steps_within_limits()) / rate).max(1),
        )
    }

    /// Lowers the rails rate to what is allowed, or picks it if there is a destination.
    fn obey_limits(&mut self, was_on_rails: bool) {
        let is_under_power = !was_on_rails && self.active().is_thrusting();
        if !is_under_power && !self.warp.is_off() {
            self.vessels[self.active].take_to_conic(&self.terrain);
        }
        let vessel = self.active();
        let is_barred = is_under_power || vessel.steps_on_conic(1) == 0;
        let allowed = if is_barred {
            0
        } else {
            highest_index_at_its_height(vessel)
        };
        if let Some(destination) = self.warp.destination {
            let fitting = self.highest_index_that_stops_by(destination);
            self.warp.jump_to(fitting.min(allowed));
            if fitting == 0 {
                self.warp.destination = None;
            }
        } else if is_under_power && !self.warp.is_settled() {
            // A throttle that was closed along with the request takes a tick or two to reach the
            // engines.
            self.warp.rate = 1;
        } else if self.warp.highest_rate() > RAILS_RATES[allowed] {
            self.warp.index = self.warp.index.min(allowed);
            self.warp.rate = self.warp.rate.min(RAILS_RATES[allowed]);
        }
    }

    fn highest_index_that_stops_by(&self, destination: u64) -> usize {
        let left = destination.saturating_sub(self.clock.step);
        RAILS_RATES
            .iter()
            .rposition(|rate| rate * BRAKING_TICKS <= left)
            .unwrap_or(0)
    }

    /// Steps in which the ticks surely keep their present length.
    pub(super) fn steps_at_this_rate(&self) -> u64 {
        let vessel = self.active();
        let warp = &self.warp;
        if warp.is_off() || (warp.is_settled() && warp.mode == WarpMode::Physics) {
            return u64::MAX;
        }
        let allowed = highest_index_at_its_height(vessel);
        let wanted = warp
            .destination
            .map_or(warp.index, |end| self.highest_index_that_stops_by(end));
        let is_steady =
            warp.is_on_rails() && warp.is_settled() && warp.index == wanted.min(allowed);
        if is_steady && vessel.steps_on_conic(1) > 0 {
            self.steps_within_limits()
        } else {
            0
        }
    }

    /// Steps in which the limits surely pick the same rate as now.
    fn steps_within_limits(&self) -> u64 {
        let vessel = self.active();
        let warp = &self.warp;
        let now = self.time();
        let braking = warp
            .destination
            .map(|end| end.saturating_sub(self.clock.step + warp.rate * BRAKING_TICKS));
        if vessel.is_resting() {
            return braking.unwrap_or(u64::MAX);
        }
        let orbit = vessel.orbit();
        let body = vessel.body();
        let limit = |index: usize| Some(body.radius + body.warp_altitudes.get(index)?);
        let slows = limit(warp.index).and_then(|radius| orbit.next_descent(radius, now));
        let next_limit = braking.and(limit(highest_index_at_its_height(vessel) + 1));
        let quickens = next_limit.and_then(|radius| orbit.next_ascent(radius, now));
        let steps_to = |time: f64| (((time - now) / STEP) as u64).saturating_sub(1);
        [slows.map(steps_to), quickens.map(steps_to), braking]
            .into_iter()
            .flatten()
            .min()
            .unwrap_or(u64::MAX)
    }
}

fn is_in_the_air(vessel: &Vessel) -> bool {
    !vessel.is_resting() && vessel.pressure() > 0.0
}

fn highest_index_at_its_height(vessel: &Vessel) -> usize {
    let altitude = if vessel.is_resting() {
        f64::INFINITY
    } else {
        vessel.altitude()
    };
    vessel
        .body()
        .warp_altitudes
        .iter()
        .rposition(|&lowest| altitude >= lowest)
        .unwrap_or(0)
}
