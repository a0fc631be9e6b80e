//! What each stage can do, found by burning a copy of the vessel at full throttle from one empty tank to the next.

use std::collections::BTreeMap;

use super::{Assembly, Mixture, Part};
use crate::ONE_ATMOSPHERE;
use crate::math::Vec3;

/// One stage's burn.
#[derive(Clone, Copy, Debug, Default)]
pub struct StageFigures {
    pub number: u32,
    /// The vessel's mass and its thrust as the burn begins.
    pub mass: f64,
    pub thrust_vacuum: f64,
    pub thrust_sea_level: f64,
    pub delta_v_vacuum: f64,
    /// At one atmosphere.
    pub delta_v_sea_level: f64,
    /// At the pressure that was asked for.
    pub delta_v: f64,
    pub burn_time: f64,
}

/// Lit engines that draw from the same tanks.
struct Burner {
    parts: Vec<usize>,
    mixture: Mixture,
    mass_flow: f64,
}

impl Assembly {
    /// The figures of stage `current`, if it has been fired, and of those still to come, in that order.
    pub fn stage_figures(
        &self,
        current: u32,
        pressure: f64,
    ) -> impl Iterator<Item = StageFigures> + use<> {
        let mut parts = self.clone();
        let has_begun = current < self.stage_count() || self.iter().any(Part::is_burning);
        (0..current + u32::from(has_begun))
            .rev()
            .map(move |number| {
                if number < current {
                    parts.apply(&parts.staging_actions(number));
                }
                parts.burn_stage(number, pressure)
            })
    }

    fn flying_mass(&self) -> f64 {
        self.flying().map(|(_, part)| part.mass()).sum()
    }

    fn burn_stage(&mut self, number: u32, pressure: f64) -> StageFigures {
        let mut burners = self.burners();
        let mut stage = StageFigures {
            number,
            mass: self.flying_mass(),
            ..StageFigures::default()
        };
        loop {
            burners.retain(|burner| burner.mixture.reserve(self) > 0.0);
            let rates = self.drain_rates(&burners);
            if rates.is_empty() || self.is_time_to_stage(number, &burners) {
                return stage;
            }
            let [vacuum, sea_level, here] =
                [0.0, ONE_ATMOSPHERE, pressure].map(|at| self.total_thrust(&burners, at));
            if stage.burn_time == 0.0 {
                (stage.thrust_vacuum, stage.thrust_sea_level) = (vacuum, sea_level);
            }
            let mass_before = self.flying_mass();
            stage.burn_time += self.drain_until_a_tank_is_empty(&rates);
            let mass_flow: f64 = burners.iter().map(|burner| burner.mass_flow).sum();
            let delta_v_per_thrust = (mass_before / self.flying_mass()).ln() / mass_flow;
            stage.delta_v_vacuum += vacuum * delta_v_per_thrust;
            stage.delta_v_sea_level += sea_level * delta_v_per_thrust;
            stage.delta_v += here * delta_v_per_thrust;
        }
    }

    fn burners(&self) -> Vec<Burner> {
        let mass_flow = |&index: &usize| self[index].full_mass_flow();
        let burner = |(mixture, mut parts): (Mixture, Vec<usize>)| {
            parts.retain(|index| mass_flow(index) > 0.0);
            Burner {
                mixture,
                mass_flow: parts.iter().map(mass_flow).sum(),
                parts,
            }
        };
        self.engine_clusters()
            .into_iter()
            .map(burner)
            .filter(|burner| !burner.parts.is_empty())
            .collect()
    }

    fn total_thrust(&self, burners: &[Burner], pressure: f64) -> f64 {
        let thrust =
            |part: &Part| part.facing().fore() * part.thrust_at(1.0, part.engine.limiter, pressure);
        burners
            .iter()
            .flat_map(|burner| &burner.parts)
            .map(|&index| thrust(&self[index]))
            .sum::<Vec3>()
            .length()
    }

    /// Units a second, by the indices of part and tank.
    fn drain_rates(&self, burners: &[Burner]) -> BTreeMap<(usize, usize), f64> {
        let mut rates = BTreeMap::new();
        for burner in burners {
            for (feed, units) in &burner.mixture.feeds {
                for (part, tank, share) in feed.shares(self).filter(|&(_, _, share)| share > 0.0) {
                    *rates.entry((part, tank)).or_default() += burner.mass_flow * units * share;
                }
            }
        }
        rates
    }

    /// Returns the seconds that it took.
    fn drain_until_a_tank_is_empty(&mut self, rates: &BTreeMap<(usize, usize), f64>) -> f64 {
        let lasts =
            |(&(part, tank), rate): (&(usize, usize), &f64)| self[part].tanks[tank].amount / rate;
        let seconds = rates.iter().map(lasts).fold(f64::INFINITY, f64::min);
        for (&(part, tank), rate) in rates {
            let amount = &mut self[part].tanks[tank].amount;
            let left = *amount - rate * seconds;
            *amount = if left > 1e-9 * *amount { left } else { 0.0 };
        }
        seconds
    }

    /// Whether the next stage drops spent engines or tanks, and none that are still of use.
    fn is_time_to_stage(&self, number: u32, burners: &[Burner]) -> bool {
        let is_dropped = |part: &Part| number > 0 && part.dropped_in == Some(number - 1);
        let in_use = |burner: &Burner| {
            let mut draining = burner
                .mixture
                .feeds
                .iter()
                .flat_map(|(feed, _)| feed.shares(self));
            burner.parts.iter().any(|&index| is_dropped(&self[index]))
                || draining.any(|(part, _, share)| share > 0.0 && is_dropped(&self[part]))
        };
        let drops_something = self
            .iter()
            .any(|part| is_dropped(part) && part.kind.decoupler.is_none());
        drops_something && !burners.iter().any(in_use)
    }
}
