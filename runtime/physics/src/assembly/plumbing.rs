//! Which tanks each consumer can draw from.
//!
//! Parts between which fuel passes freely make a zone, and fuel lines lead one way from zone to
//! zone. Consumers that reach the same tanks share one [`Feed`], so that the work does not grow as
//! engines times tanks.

use std::collections::{BTreeMap, BTreeSet};

use super::{Assembly, Feed, Mixture, Part, Tank};
use crate::parts::{ELECTRIC_CHARGE, Flow, Resource};

/// Goes by the index of its first part.
type Zone = usize;

/// Numbers the feeds that one [`Plumbing`] has made.
type FeedId = usize;

pub struct Plumbing<'a> {
    parts: &'a Assembly,
    zone_of: Vec<Zone>,
    /// For each zone that fuel lines lead to, those that they come from.
    upstream: BTreeMap<Zone, Vec<Zone>>,
    stores: BTreeMap<&'a str, Store<'a>>,
    feeds: Vec<Feed>,
}

/// The tanks of one resource.
struct Store<'a> {
    resource: &'a Resource,
    /// The indices of part and tank of the open ones, by their pool.
    pools: BTreeMap<Pool, Vec<(usize, usize)>>,
    /// The feeds so far, by the pools that their consumers are in, and by all that they reach from
    /// there.
    by_inlets: BTreeMap<Vec<Pool>, FeedId>,
    by_reach: BTreeMap<Vec<Pool>, FeedId>,
}

/// Where a resource moves freely: by its flow a part's index, a zone, or zero for the whole vessel.
type Pool = usize;

impl<'a> Plumbing<'a> {
    pub fn new(parts: &'a Assembly) -> Self {
        let mut zone_of = Vec::with_capacity(parts.len());
        for (index, part) in parts.iter().enumerate() {
            let open_parent = part
                .parent
                .filter(|&parent| part.crossfeed && parts[parent].crossfeed);
            zone_of.push(open_parent.map_or(index, |parent| zone_of[parent]));
        }
        let mut upstream = BTreeMap::<Zone, Vec<Zone>>::new();
        for (from, to) in parts
            .iter()
            .filter_map(|line| Some((line.parent?, parts.index_of(line.feeds?)?)))
        {
            upstream.entry(zone_of[to]).or_default().push(zone_of[from]);
        }
        let mut plumbing = Self {
            parts,
            zone_of,
            upstream,
            stores: BTreeMap::new(),
            feeds: Vec::new(),
        };
        for (index, part) in parts.iter().enumerate() {
            for (number, tank) in part.tanks.iter().enumerate() {
                plumbing.add_tank(index, number, tank);
            }
        }
        plumbing
    }

    fn add_tank(&mut self, part: usize, number: usize, tank: &'a Tank) {
        let pool = self.pool_of(part, tank.resource.flow);
        let store = self
            .stores
            .entry(&tank.resource.name)
            .or_insert_with(|| Store {
                resource: &tank.resource,
                pools: BTreeMap::new(),
                by_inlets: BTreeMap::new(),
                by_reach: BTreeMap::new(),
            });
        if tank.is_open {
            store.pools.entry(pool).or_default().push((part, number));
        }
    }

    fn pool_of(&self, part: usize, flow: Flow) -> Pool {
        match flow {
            Flow::OwnPart => part,
            Flow::Crossfeed => self.zone_of[part],
            Flow::WholeVessel => 0,
        }
    }

    /// The pools that a consumer draws from directly. One that passes no fuel on still takes it
    /// from its neighbours.
    fn inlets(&self, consumer: usize, flow: Flow) -> Vec<Pool> {
        let mut inlets = vec![self.pool_of(consumer, flow)];
        if flow == Flow::Crossfeed && !self.parts[consumer].crossfeed {
            let neighbours = self.parts[consumer]
                .parent
                .into_iter()
                .chain(self.parts.children(consumer));
            inlets.extend(
                neighbours
                    .filter(|&other| self.parts[other].crossfeed)
                    .map(|other| self.zone_of[other]),
            );
        }
        inlets
    }

    /// These pools, and all that fuel lines lead to them from.
    fn reach(&self, mut pending: Vec<Pool>, flow: Flow) -> BTreeSet<Pool> {
        let mut reached = BTreeSet::new();
        while let Some(pool) = pending.pop() {
            if reached.insert(pool) && flow == Flow::Crossfeed {
                pending.extend(self.upstream.get(&pool).into_iter().flatten());
            }
        }
        reached
    }

    /// The resource of this name, if there is a tank for it.
    fn resource(&self, name: &str) -> Option<&'a Resource> {
        self.stores
            .values()
            .map(|store| store.resource)
            .find(|resource| resource.is_named(name))
    }

    /// The open tanks of a resource that the part at `consumer` can draw from.
    pub fn tanks_within_reach(
        &self,
        consumer: usize,
        resource: &Resource,
    ) -> impl Iterator<Item = &'a Tank> {
        let parts = self.parts;
        let store = self.stores.get(&*resource.name);
        let pools = self.reach(self.inlets(consumer, resource.flow), resource.flow);
        let tanks = pools
            .into_iter()
            .filter_map(move |pool| store?.pools.get(&pool))
            .flatten();
        tanks.map(move |&(part, tank)| &parts[part].tanks[tank])
    }

    fn feed(&mut self, consumer: usize, resource: &Resource) -> Option<FeedId> {
        let store = self.stores.get(&*resource.name)?;
        let mut inlets = self.inlets(consumer, resource.flow);
        inlets.retain(|pool| store.pools.contains_key(pool) || self.upstream.contains_key(pool));
        if let Some(&known) = store.by_inlets.get(&inlets) {
            return Some(known);
        }
        let reached = self.reach(inlets.clone(), resource.flow);
        let store = self.stores.get_mut(&*resource.name)?;
        let holding = reached
            .into_iter()
            .filter(|pool| store.pools.contains_key(pool))
            .collect();
        let id = *store.by_reach.entry(holding).or_insert_with_key(|pools| {
            self.feeds.push(Feed::new(
                self.parts,
                pools.iter().flat_map(|pool| &store.pools[pool]).copied(),
            ));
            self.feeds.len() - 1
        });
        store.by_inlets.insert(inlets, id);
        Some(id)
    }

    /// Each propellant's feed, and the units that it gives to a tonne of exhaust. None if one has
    /// no tank.
    fn recipe(&mut self, consumer: usize, ratios: &[(&str, f64)]) -> Option<Vec<(FeedId, f64)>> {
        let propellant = |&(name, ratio): &(&str, f64)| Some((self.resource(name)?, ratio));
        let propellants: Vec<_> = ratios.iter().map(propellant).collect::<Option<_>>()?;
        let tonnes: f64 = propellants
            .iter()
            .map(|(resource, ratio)| resource.density * ratio)
            .sum();
        propellants
            .into_iter()
            .map(|(resource, ratio)| Some((self.feed(consumer, resource)?, ratio / tonnes)))
            .collect()
    }

    /// Groups the consumers that burn the same mixture from the same tanks, by their indices.
    /// `propellants` gives the names and ratios of the part at an index, if it is a consumer.
    pub(crate) fn clusters(
        mut self,
        propellants: impl Fn(usize) -> Option<Vec<(&'a str, f64)>>,
    ) -> Vec<(Mixture, Vec<usize>)> {
        let mut clusters = Vec::new();
        let mut positions = BTreeMap::new();
        for index in 0..self.parts.len() {
            let Some(ratios) = propellants(index) else {
                continue;
            };
            let recipe = self.recipe(index, &ratios).unwrap_or_default();
            let key: Vec<_> = recipe
                .iter()
                .map(|&(feed, units)| (feed, units.to_bits()))
                .collect();
            let position = *positions.entry(key).or_insert_with(|| {
                let mut feeds: Vec<_> = recipe
                    .iter()
                    .map(|&(feed, units)| (self.feeds[feed].clone(), units))
                    .collect();
                let charge = ratios
                    .iter()
                    .take(feeds.len())
                    .position(|&(name, _)| name == ELECTRIC_CHARGE);
                let charge = charge.map(|position| feeds.remove(position));
                clusters.push((Mixture { feeds, charge }, Vec::new()));
                clusters.len() - 1
            });
            clusters[position].1.push(index);
        }
        clusters
    }
}

impl Assembly {
    /// The resource of this name, if there is a tank for it.
    pub fn resource(&self, name: &str) -> Option<&Resource> {
        self.iter()
            .flat_map(|part| &part.tanks)
            .map(|tank| &tank.resource)
            .find(|resource| resource.is_named(name))
    }

    /// The lit engines, grouped by what they burn from where.
    pub(crate) fn engine_clusters(&self) -> Vec<(Mixture, Vec<usize>)> {
        Plumbing::new(self).clusters(|index| {
            let part = &self[index];
            let engine = part.kind.engine.as_ref()?;
            if !part.engine.is_ignited {
                return None;
            }
            Some(
                engine
                    .propellants
                    .iter()
                    .map(|(name, &ratio)| (name.as_str(), ratio))
                    .collect(),
            )
        })
    }

    /// The tanks that count as `STAGE`'s, by the indices of part and tank: those that an active
    /// part can draw from and that the next decoupler to fire will drop.
    pub(crate) fn stage_tanks(&self, stage: u32) -> Vec<(usize, usize)> {
        let plumbing = Plumbing::new(self);
        let is_active = |part: &Part| {
            part.engine.is_ignited || part.fires_in.is_some_and(|fired| fired >= stage)
        };
        let reached = [Flow::OwnPart, Flow::Crossfeed, Flow::WholeVessel].map(|flow| {
            let active = (0..self.len()).filter(|&index| is_active(&self[index]));
            (
                flow,
                plumbing.reach(
                    active
                        .flat_map(|index| plumbing.inlets(index, flow))
                        .collect(),
                    flow,
                ),
            )
        });
        let is_reached = |&(part, tank): &(usize, usize)| {
            let flow = self[part].tanks[tank].resource.flow;
            reached.iter().any(|(other, pools)| {
                *other == flow && pools.contains(&plumbing.pool_of(part, flow))
            })
        };

        let next_drop = self
            .flying()
            .filter_map(|(_, part)| part.dropped_in)
            .filter(|&drop| drop < stage)
            .max();
        let dropped = self
            .iter()
            .enumerate()
            .filter(|(_, part)| part.dropped_in >= next_drop);
        let tanks =
            dropped.flat_map(|(index, part)| (0..part.tanks.len()).map(move |tank| (index, tank)));
        tanks.filter(is_reached).collect()
    }
}
