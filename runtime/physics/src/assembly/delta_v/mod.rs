//! What each stage can do, found by burning at full throttle from one empty tank to the next.

mod plan;

use std::sync::Arc;

pub(crate) use plan::StagingPlan;
use plan::{Cluster, Stage};

use super::{Assembly, Part};
use crate::ONE_ATMOSPHERE;
use crate::math::Vec3;
use crate::math::elementary::ln;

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

impl Assembly {
    /// The figures of stage `current`, if it has been fired, and then of those still to come.
    pub fn stage_figures(
        &self,
        current: u32,
        pressure: f64,
    ) -> impl Iterator<Item = StageFigures> + use<> {
        self.planned_figures(Arc::new(StagingPlan::new(self, current)), pressure)
    }

    /// Like [`Assembly::stage_figures`], with a plan that was made for these parts.
    pub(crate) fn planned_figures(
        &self,
        plan: Arc<StagingPlan>,
        pressure: f64,
    ) -> impl Iterator<Item = StageFigures> + use<> {
        let has_begun =
            plan.current_stage() < self.stage_count() || self.iter().any(Part::is_burning);
        let mut amounts = Vec::with_capacity(plan.densities.len());
        for part in self.iter() {
            amounts.extend(part.tanks.iter().map(|tank| tank.amount));
        }
        let rating = |&index: &usize| Rating::of(&self[index], self.nozzle(index).1, pressure);
        let mut simulation = Simulation {
            ratings: plan.engines.iter().map(rating).collect(),
            rates: vec![0.0; amounts.len()],
            amounts,
        };
        let first = usize::from(!has_begun);
        (first..plan.stages.len())
            .map(move |index| simulation.burn(&plan.stages[index], &plan.densities))
    }
}

/// What some engines do at full throttle.
#[derive(Clone, Copy, Default)]
struct Rating {
    mass_flow: f64,
    /// The thrust in vacuum, at sea level, and at the pressure that was asked for.
    thrusts: [Vec3; 3],
}

impl Rating {
    fn of(part: &Part, direction: Vec3, pressure: f64) -> Self {
        Self {
            mass_flow: part.full_mass_flow(),
            thrusts: [0.0, ONE_ATMOSPHERE, pressure]
                .map(|pressure| direction * part.thrust_at(1.0, part.engine.limiter, pressure)),
        }
    }

    fn add(&mut self, other: &Self) {
        self.mass_flow += other.mass_flow;
        for (thrust, other) in self.thrusts.iter_mut().zip(other.thrusts) {
            *thrust += other;
        }
    }
}

/// A cluster with some engine that burns.
struct BurningCluster<'a> {
    cluster: &'a Cluster,
    rating: Rating,
    /// Whether the next stage drops one of those engines.
    is_dropped_next: bool,
}

/// The engines and the tanks go by their numbers in the plan.
struct Simulation {
    ratings: Vec<Rating>,
    amounts: Vec<f64>,
    /// The units a second that each tank gives.
    rates: Vec<f64>,
}

impl Simulation {
    fn burn(&mut self, stage: &Stage, densities: &[f64]) -> StageFigures {
        let mut clusters: Vec<_> = stage
            .clusters
            .iter()
            .filter_map(|cluster| self.burning(stage, cluster))
            .collect();
        let mut mass = self.mass(stage, densities);
        let mut figures = StageFigures {
            number: stage.number,
            mass,
            ..StageFigures::default()
        };
        loop {
            let amount = amounts_in(stage, &self.amounts);
            clusters.retain(|burning| !burning.cluster.mixture.is_spent_by(amount));
            let needs_dropped_parts = self.find_rates(stage, &clusters);
            let is_time_to_stage = stage.next_drops_parts && !needs_dropped_parts;
            if is_time_to_stage || !self.rates.iter().any(|&rate| rate > 0.0) {
                return figures;
            }
            let mut total = Rating::default();
            for burning in &clusters {
                total.add(&burning.rating);
            }
            let [vacuum, sea_level, here] = total.thrusts.map(Vec3::length);
            if figures.burn_time == 0.0 {
                figures.thrust_vacuum = vacuum;
                figures.thrust_sea_level = sea_level;
            }
            figures.burn_time += self.drain_until_a_tank_is_empty();
            let mass_before = std::mem::replace(&mut mass, self.mass(stage, densities));
            let delta_v_per_thrust = ln(mass_before / mass) / total.mass_flow;
            figures.delta_v_vacuum += vacuum * delta_v_per_thrust;
            figures.delta_v_sea_level += sea_level * delta_v_per_thrust;
            figures.delta_v += here * delta_v_per_thrust;
        }
    }

    fn burning<'a>(&self, stage: &Stage, cluster: &'a Cluster) -> Option<BurningCluster<'a>> {
        let mut burning = BurningCluster {
            cluster,
            rating: Rating::default(),
            is_dropped_next: false,
        };
        for part in cluster.parts.iter().map(|&index| &stage.parts[index]) {
            let rating = &self.ratings[part.engine?];
            if rating.mass_flow > 0.0 {
                burning.rating.add(rating);
                burning.is_dropped_next |= part.is_dropped_next;
            }
        }
        (burning.rating.mass_flow > 0.0).then_some(burning)
    }

    fn mass(&self, stage: &Stage, densities: &[f64]) -> f64 {
        let contents = |&tank: &usize| self.amounts[tank] * densities[tank];
        stage.dry_mass + stage.flying_tanks.iter().map(contents).sum::<f64>()
    }

    /// Returns whether the next stage would drop an engine or a tank that is in use.
    fn find_rates(&mut self, stage: &Stage, clusters: &[BurningCluster]) -> bool {
        self.rates.fill(0.0);
        let amount = amounts_in(stage, &self.amounts);
        let mut needs_dropped_parts = false;
        for burning in clusters {
            needs_dropped_parts |= burning.is_dropped_next;
            for (feed, units) in &burning.cluster.mixture.feeds {
                for (part, tank, share) in feed.shares(amount) {
                    let part = &stage.parts[part];
                    self.rates[part.tanks.start + tank] += burning.rating.mass_flow * units * share;
                    needs_dropped_parts |= part.is_dropped_next && share > 0.0;
                }
            }
        }
        needs_dropped_parts
    }

    /// Returns the seconds that it took.
    fn drain_until_a_tank_is_empty(&mut self) -> f64 {
        let mut seconds = f64::INFINITY;
        for (amount, &rate) in self.amounts.iter().zip(&self.rates) {
            if rate > 0.0 {
                seconds = seconds.min(amount / rate);
            }
        }
        for (amount, &rate) in self.amounts.iter_mut().zip(&self.rates) {
            if rate > 0.0 {
                let left = *amount - rate * seconds;
                *amount = if left > 1e-9 * *amount { left } else { 0.0 };
            }
        }
        seconds
    }
}

/// Looks up what a tank holds, by the indices of its part in the stage and of itself in the part.
fn amounts_in(stage: &Stage, amounts: &[f64]) -> impl Fn(usize, usize) -> f64 + Copy {
    |part, tank| amounts[stage.parts[part].tanks.start + tank]
}
