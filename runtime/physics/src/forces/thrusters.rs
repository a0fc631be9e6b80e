//! RCS: each nozzle fires as far as it helps the wanted turn and translation.

use super::{Demand, Load};
use crate::assembly::{Assembly, Mixture, Part, Plumbing, RcsSettings, axis_mask};
use crate::math::Vec3;
use crate::time::STEP;

/// A nozzle that is set to full thrust opens fully when more than this share is wanted of it.
const FULL_THRUST_THRESHOLD: f64 = 0.2;

#[derive(Clone, Debug, Default)]
pub struct Thrusters {
    clusters: Vec<Cluster>,
}

/// Blocks that draw from the same tanks.
#[derive(Clone, Debug)]
struct Cluster {
    mixture: Mixture,
    blocks: Vec<Block>,
}

#[derive(Clone, Debug)]
struct Block {
    part: usize,
    position: Vec3,
    /// Through one nozzle, with the limiter counted.
    mass_flow: f64,
    /// The way that each nozzle pushes.
    pushes: Vec<Vec3>,
}

impl Thrusters {
    pub fn new(parts: &Assembly) -> Self {
        let clusters = Plumbing::new(parts).clusters(|index| {
            let part = &parts[index];
            if part.kind.rcs.is_none() || !part.rcs.is_enabled || parts.is_shielded(part) {
                return None;
            }
            let mixture = &parts.details(index).file.rcs_mixture;
            Some(
                mixture
                    .iter()
                    .map(|(name, ratio)| (name.as_str(), *ratio))
                    .collect(),
            )
        });
        let cluster = |(mixture, members): (Mixture, Vec<usize>)| Cluster {
            mixture,
            blocks: members
                .into_iter()
                .filter_map(|index| Block::new(index, &parts[index]))
                .collect(),
        };
        Self {
            clusters: clusters.into_iter().map(cluster).collect(),
        }
    }

    /// The torque about each axis that the nozzles can give: the mean of the two senses.
    pub fn authority(&self, parts: &[Part], centre: Vec3, pressure: f64) -> Vec3 {
        let of_block = |block: &Block| {
            let part = &parts[block.part];
            let levers: Vec3 = block
                .pushes
                .iter()
                .map(|&push| (block.position - centre).cross(push).map(f64::abs))
                .sum();
            levers.scale(axis_mask(part.rcs.rotation)) * (block.thrust(part, pressure) / 2.0)
        };
        let fuelled = self
            .clusters
            .iter()
            .filter(|cluster| !cluster.mixture.is_spent(parts));
        fuelled
            .flat_map(|cluster| &cluster.blocks)
            .map(of_block)
            .sum()
    }

    /// Fires for one step, and returns the load and the tonnes spent.
    pub fn fire(
        &self,
        parts: &mut [Part],
        centre: Vec3,
        demand: &Demand,
        pressure: f64,
    ) -> (Load, f64) {
        let mut load = Load::default();
        let mut tonnes = 0.0;
        for Cluster { mixture, blocks } in &self.clusters {
            let reserve = mixture.powered_up_to(parts, mixture.reserve_up_to(parts, f64::INFINITY));
            let mut spent = 0.0;
            for block in blocks {
                if spent < reserve {
                    spent += block.fire(&parts[block.part], centre, demand, pressure, &mut load);
                }
            }
            if spent > 0.0 {
                mixture.burn(parts, spent);
                tonnes += spent.min(reserve);
            }
        }
        (load, tonnes)
    }
}

impl Block {
    fn new(index: usize, part: &Part) -> Option<Self> {
        let rcs = part.kind.rcs.as_ref()?;
        Some(Self {
            part: index,
            position: part.locate(rcs.hub),
            mass_flow: rcs.max_mass_flow() * part.rcs.limiter,
            pushes: rcs
                .nozzles
                .iter()
                .map(|&nozzle| -(part.rotation * Vec3::from(nozzle)).normalized())
                .collect(),
        })
    }

    /// Adds its push to `load`, and returns the tonnes that this takes.
    fn fire(
        &self,
        part: &Part,
        centre: Vec3,
        demand: &Demand,
        pressure: f64,
        load: &mut Load,
    ) -> f64 {
        let arm = self.position - centre;
        let mut push_sum = Vec3::ZERO;
        let mut level_sum = 0.0;
        for (push, level) in self.levels(&part.rcs, arm, demand) {
            push_sum += push * level;
            level_sum += level;
        }
        if level_sum > 0.0 {
            load.push(push_sum * self.thrust(part, pressure), arm);
        }
        level_sum * self.mass_flow * STEP
    }

    fn thrust(&self, part: &Part, pressure: f64) -> f64 {
        part.kind
            .rcs
            .as_ref()
            .map_or(0.0, |rcs| self.mass_flow * rcs.exhaust_speed(pressure))
    }

    /// Each nozzle's push, and how far it opens.
    fn levels(
        &self,
        settings: &RcsSettings,
        arm: Vec3,
        demand: &Demand,
    ) -> impl Iterator<Item = (Vec3, f64)> {
        let heeded = |input: Vec3, axes| {
            input
                .map(|it| {
                    if it.abs() > settings.deadband {
                        it
                    } else {
                        0.0
                    }
                })
                .scale(axis_mask(axes))
        };
        let fore = Vec3::Z
            * if settings.follows_throttle {
                demand.throttle
            } else {
                0.0
            };
        let translation = heeded(demand.translation + fore, settings.translation);
        let torque = heeded(demand.torque, settings.rotation);
        let turning = torque.cross(arm.without(torque).normalized());
        self.pushes.iter().map(move |&push| {
            let level = (push.dot(turning).max(0.0) + push.dot(translation).max(0.0)).min(1.0);
            (
                push,
                if settings.is_full_thrust && level > FULL_THRUST_THRESHOLD {
                    1.0
                } else {
                    level
                },
            )
        })
    }
}
