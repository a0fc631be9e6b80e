//! Plumbing: which tanks a consumer draws from, and in what order.

use std::collections::{BTreeMap, BTreeSet};

use super::{Assembly, Part, Tank};
use crate::parts::{Flow, Resource};

/// Less than this is rounding error, and a tank that holds no more is empty.
const DREGS: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Source {
    part: usize,
    tank: usize,
    priority: i64,
}

/// The tanks of one resource that a consumer reaches. Those of the highest priority drain first,
/// together and in proportion to what they hold.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Feed {
    sources: Vec<Source>,
}

impl Feed {
    pub fn holds(&self, parts: &[Part]) -> f64 {
        total(&self.sources, parts)
    }

    /// Takes `wanted` units, or all that there are.
    pub fn draw(&self, parts: &mut [Part], mut wanted: f64) {
        for tier in self.tiers() {
            let held = total(tier, parts);
            let share_left = if held - wanted > DREGS { 1.0 - wanted / held } else { 0.0 };
            for source in tier {
                parts[source.part].tanks[source.tank].amount *= share_left;
            }
            wanted -= held;
            if wanted <= 0.0 {
                break;
            }
        }
    }

    /// The part, the tank and the share of the flow, for each tank that is draining now.
    pub fn shares(&self, parts: &[Part]) -> impl Iterator<Item = (usize, usize, f64)> {
        let draining = self.tiers().find(|tier| total(tier, parts) > 0.0).unwrap_or_default();
        let held = total(draining, parts);
        draining.iter().map(move |source| (source.part, source.tank, source.amount(parts) / held))
    }

    fn tiers(&self) -> impl Iterator<Item = &[Source]> {
        self.sources.chunk_by(|left, right| left.priority == right.priority)
    }
}

impl Source {
    fn amount(&self, parts: &[Part]) -> f64 {
        parts[self.part].tanks[self.tank].amount
    }
}

fn total(sources: &[Source], parts: &[Part]) -> f64 {
    sources.iter().map(|source| source.amount(parts)).sum()
}

/// An engine's feeds, each with the units that it gives to a tonne of exhaust.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mixture {
    pub feeds: Vec<(Feed, f64)>,
}

impl Mixture {
    /// The tonnes that can still be burnt.
    pub fn reserve(&self, parts: &[Part]) -> f64 {
        self.feeds.iter().map(|(feed, units)| feed.holds(parts) / units).reduce(f64::min).unwrap_or(0.0)
    }

    pub fn burn(&self, parts: &mut [Part], tonnes: f64) {
        for (feed, units) in &self.feeds {
            feed.draw(parts, tonnes * units);
        }
    }
}

impl Assembly {
    /// The feed of a resource to the part at `consumer`.
    pub(crate) fn feed(&self, consumer: usize, resource: &Resource) -> Feed {
        let mut sources = Vec::new();
        for part in self.suppliers(consumer, resource.flow) {
            let supplies = |tank: &Tank| tank.is_open && tank.resource.name == resource.name;
            if let Some(tank) = self[part].tanks.iter().position(supplies) {
                sources.push(Source { part, tank, priority: self[part].flow_priority() });
            }
        }
        sources.sort_by_key(|source| -source.priority);
        Feed { sources }
    }

    /// The feeds of an engine's propellants. It has none if the vessel has no tank for one of them.
    pub(crate) fn mixture(&self, consumer: usize, ratios: &BTreeMap<String, f64>) -> Mixture {
        let propellant = |(name, &ratio): (&String, &f64)| Some((self.resource(name)?, ratio));
        let propellants: Vec<_> = ratios.iter().map(propellant).collect::<Option<_>>().unwrap_or_default();
        let tonnes: f64 = propellants.iter().map(|(resource, ratio)| resource.density * ratio).sum();
        let feed = |&(resource, ratio): &(&Resource, f64)| (self.feed(consumer, resource), ratio / tonnes);
        Mixture { feeds: propellants.iter().map(feed).collect() }
    }

    /// The resource of this name, if there is a tank for it.
    pub fn resource(&self, name: &str) -> Option<&Resource> {
        self.iter().flat_map(|part| &part.tanks).map(|tank| &tank.resource).find(|resource| resource.is_named(name))
    }

    /// The indices of the parts from which something that flows this way can come to `consumer`.
    pub fn suppliers(&self, consumer: usize, flow: Flow) -> Vec<usize> {
        match flow {
            Flow::OwnPart => vec![consumer],
            Flow::WholeVessel => (0..self.len()).collect(),
            Flow::Crossfeed => self.crossfeed_reach(consumer),
        }
    }

    fn crossfeed_reach(&self, consumer: usize) -> Vec<usize> {
        let mut is_reached = vec![false; self.len()];
        is_reached[consumer] = true;
        let inflows = self.inflows(consumer);
        let mut pending = vec![consumer];
        while let Some(index) = pending.pop() {
            pending.extend(inflows[index].iter().filter(|&&other| !std::mem::replace(&mut is_reached[other], true)));
        }
        (0..self.len()).filter(|&index| is_reached[index]).collect()
    }

    /// For each part, those that pass fuel straight to it on the way to `consumer`, by a joint or a fuel line.
    fn inflows(&self, consumer: usize) -> Vec<Vec<usize>> {
        let mut inflows = vec![Vec::new(); self.len()];
        for (index, part) in self.iter().enumerate() {
            let Some(parent) = part.parent else { continue };
            for (from, to) in [(index, parent), (parent, index)] {
                if self[from].crossfeed && (self[to].crossfeed || to == consumer) {
                    inflows[to].push(from);
                }
            }
            if let Some(target) = part.feeds.and_then(|target| self.index_of(target)) {
                inflows[target].push(parent);
            }
        }
        inflows
    }

    /// The tanks that count as `STAGE`'s, by the indices of part and tank: those that a lit engine can draw from
    /// and that the next decoupler to fire will drop.
    pub(crate) fn stage_tanks(&self, stage: u32) -> Vec<(usize, usize)> {
        let next_drop = self.iter().filter(|part| !part.kind.is_clamp()).filter_map(|part| part.dropped_in);
        let next_drop = next_drop.filter(|&drop| drop < stage).max();
        let is_active = |part: &Part| part.engine.is_ignited || part.fires_in.is_some_and(|fired| fired >= stage);
        let mut reached = [Flow::OwnPart, Flow::Crossfeed, Flow::WholeVessel].map(|flow| (flow, BTreeSet::new()));
        for index in (0..self.len()).filter(|&index| is_active(&self[index])) {
            reached.iter_mut().for_each(|(flow, parts)| parts.extend(self.suppliers(index, *flow)));
        }
        let is_reached = |index: usize, tank: &Tank| {
            reached.iter().any(|(flow, parts)| *flow == tank.resource.flow && parts.contains(&index))
        };
        let dropped = self.iter().enumerate().filter(|(_, part)| next_drop.is_none() || part.dropped_in >= next_drop);
        let tanks = dropped.flat_map(|(index, part)| (0..part.tanks.len()).map(move |tank| (index, tank)));
        tanks.filter(|&(index, tank)| is_reached(index, &self[index].tanks[tank])).collect()
    }
}
