//! What is aboard in each stage and what feeds its engines, found by staging a copy of the vessel.
//!
//! None of it depends on what the tanks hold or on the engines' limiters, so a vessel keeps its
//! plan until its parts change.

use std::ops::Range;

use crate::assembly::{Assembly, Mixture, Part};

#[derive(Debug)]
pub(crate) struct StagingPlan {
    /// The present stage, and then each that is to come.
    pub(super) stages: Vec<Stage>,
    /// The density of what each tank holds. Tanks are numbered through the whole vessel.
    pub(super) densities: Vec<f64>,
    /// The index in the vessel of each part that has an engine.
    pub(super) engines: Vec<usize>,
}

#[derive(Debug)]
pub(super) struct Stage {
    pub number: u32,
    pub dry_mass: f64,
    /// The parts that are still aboard. The clusters go by their indices in this list.
    pub parts: Vec<StagedPart>,
    /// The tanks that leave the ground.
    pub flying_tanks: Vec<usize>,
    pub clusters: Vec<Cluster>,
    /// Whether the next stage drops anything but decouplers.
    pub next_drops_parts: bool,
}

#[derive(Debug)]
pub(super) struct StagedPart {
    pub tanks: Range<usize>,
    /// Its place in [`StagingPlan::engines`], if it has an engine.
    pub engine: Option<usize>,
    pub is_dropped_next: bool,
}

/// Lit engines that draw from the same tanks.
#[derive(Debug)]
pub(super) struct Cluster {
    pub mixture: Mixture,
    pub parts: Vec<usize>,
}

impl StagingPlan {
    pub fn new(vessel: &Assembly, current: u32) -> Self {
        let mut densities = Vec::new();
        let mut first_tanks = Vec::with_capacity(vessel.len());
        for part in vessel.iter() {
            first_tanks.push(densities.len());
            densities.extend(part.tanks.iter().map(|tank| tank.resource.density));
        }
        let has_engine = |&index: &usize| vessel[index].kind.engine.is_some();
        let engines: Vec<_> = (0..vessel.len()).filter(has_engine).collect();

        let mut aboard = vessel.clone();
        let mut stages = Vec::new();
        for number in (0..=current).rev() {
            if number < current {
                aboard.apply(&aboard.staging_actions(number));
            }
            let staged = |part: &Part| {
                let index = vessel.index_of(part.id).unwrap_or_default();
                StagedPart {
                    tanks: first_tanks[index]..first_tanks[index] + part.tanks.len(),
                    engine: engines.binary_search(&index).ok(),
                    is_dropped_next: number > 0 && part.dropped_in == Some(number - 1),
                }
            };
            let parts = aboard.iter().map(staged).collect();
            stages.push(Stage::new(number, &aboard, parts));
        }
        Self {
            stages,
            densities,
            engines,
        }
    }

    /// The stage that the vessel was in when the plan was made.
    pub fn current_stage(&self) -> u32 {
        self.stages[0].number
    }
}

impl Stage {
    fn new(number: u32, aboard: &Assembly, parts: Vec<StagedPart>) -> Self {
        let tanks_of = |(index, _): (usize, _)| parts[index].tanks.clone();
        let is_lost = |(staged, part): (&StagedPart, &Part)| {
            staged.is_dropped_next && part.kind.decoupler.is_none()
        };
        let clusters = aboard.engine_clusters().into_iter();
        Self {
            number,
            dry_mass: aboard.flying().map(|(_, part)| part.dry_mass()).sum(),
            flying_tanks: aboard.flying().flat_map(tanks_of).collect(),
            clusters: clusters
                .map(|(mixture, parts)| Cluster { mixture, parts })
                .collect(),
            next_drops_parts: parts.iter().zip(aboard.iter()).any(is_lost),
            parts,
        }
    }
}
