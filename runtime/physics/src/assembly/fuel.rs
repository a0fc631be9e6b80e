//! Drawing from tanks: in what order they drain, and how much is left.

use std::sync::Arc;

use super::Part;

/// Less than this is rounding error, and a tank that holds no more is empty.
const DREGS: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
struct Source {
    part: usize,
    tank: usize,
    priority: i64,
}

/// The tanks of one resource that a consumer reaches. Those of the highest priority drain first,
/// together and in proportion to what they hold.
#[derive(Clone, Debug)]
pub struct Feed {
    tiers: Arc<[Box<[Source]>]>,
}

impl Feed {
    /// Takes the indices of parts and tanks.
    pub(super) fn new(parts: &[Part], tanks: impl Iterator<Item = (usize, usize)>) -> Self {
        let source = |(part, tank): (usize, usize)| Source {
            part,
            tank,
            priority: parts[part].flow_priority(),
        };
        let mut sources: Vec<Source> = tanks.map(source).collect();
        sources.sort_unstable_by_key(|source| (-source.priority, source.part));
        Self {
            tiers: sources
                .chunk_by(|left, right| left.priority == right.priority)
                .map(Box::from)
                .collect(),
        }
    }

    /// Takes `wanted` units, or all that there are.
    pub fn draw(&self, parts: &mut [Part], mut wanted: f64) {
        for tier in self.tiers() {
            let held = total(tier, amounts_in(parts));
            let share_left = if held - wanted > DREGS {
                1.0 - wanted / held
            } else {
                0.0
            };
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
    pub(super) fn shares(&self, amount: impl Amounts) -> impl Iterator<Item = (usize, usize, f64)> {
        let (draining, held) = self
            .tiers()
            .map(|tier| (tier, total(tier, amount)))
            .find(|&(_, held)| held > 0.0)
            .unwrap_or_default();
        draining
            .iter()
            .map(move |&Source { part, tank, .. }| (part, tank, amount(part, tank) / held))
    }

    fn tiers(&self) -> impl Iterator<Item = &[Source]> {
        self.tiers.iter().map(|tier| &**tier)
    }

    /// The units that it holds, counted only until they pass `enough`.
    fn holds_up_to(&self, amount: impl Amounts, enough: f64) -> f64 {
        let mut held = 0.0;
        for tier in self.tiers() {
            for source in tier {
                held += amount(source.part, source.tank);
                if held > enough {
                    return held;
                }
            }
        }
        held
    }
}

/// Tells what a tank holds, from the indices of its part and of itself.
pub(super) trait Amounts: Fn(usize, usize) -> f64 + Copy {}

impl<F: Fn(usize, usize) -> f64 + Copy> Amounts for F {}

fn amounts_in(parts: &[Part]) -> impl Amounts {
    |part: usize, tank: usize| parts[part].tanks[tank].amount
}

fn total(sources: &[Source], amount: impl Amounts) -> f64 {
    sources.iter().map(|it| amount(it.part, it.tank)).sum()
}

/// An engine's feeds, each with the units that it gives to a tonne of exhaust.
#[derive(Clone, Debug)]
pub struct Mixture {
    pub feeds: Vec<(Feed, f64)>,
    /// The same for the charge that an ion engine needs. It comes back, so it never spends the engine.
    pub charge: Option<(Feed, f64)>,
}

impl Mixture {
    /// The tonnes that can still be burnt, or `most` if there are more.
    #[inline]
    pub fn reserve_up_to(&self, parts: &[Part], most: f64) -> f64 {
        self.reserve_by(amounts_in(parts), most)
    }

    /// The tonnes that there is charge for, or `most` if there is more or none is needed.
    #[inline]
    pub fn powered_up_to(&self, parts: &[Part], most: f64) -> f64 {
        match &self.charge {
            Some((feed, units)) => {
                most.min(feed.holds_up_to(amounts_in(parts), most * units) / units)
            }
            None => most,
        }
    }

    pub fn is_spent(&self, parts: &[Part]) -> bool {
        self.is_spent_by(amounts_in(parts))
    }

    pub(super) fn is_spent_by(&self, amount: impl Amounts) -> bool {
        self.reserve_by(amount, DREGS) <= 0.0
    }

    #[inline]
    fn reserve_by(&self, amount: impl Amounts, most: f64) -> f64 {
        let mut reserve = if self.feeds.is_empty() { 0.0 } else { most };
        for (feed, units) in &self.feeds {
            let enough = most * units;
            let held = feed.holds_up_to(amount, enough);
            if held <= enough {
                reserve = reserve.min(held / units);
            }
        }
        reserve
    }

    pub fn burn(&self, parts: &mut [Part], tonnes: f64) {
        for (feed, units) in &self.feeds {
            feed.draw(parts, tonnes * units);
        }
        if let Some((feed, units)) = &self.charge {
            feed.draw(parts, tonnes * units);
        }
    }
}
