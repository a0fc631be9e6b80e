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
    sources: Arc<[Source]>,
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
            sources: sources.into(),
        }
    }

    pub fn holds(&self, parts: &[Part]) -> f64 {
        total(&self.sources, parts)
    }

    /// Takes `wanted` units, or all that there are.
    pub fn draw(&self, parts: &mut [Part], mut wanted: f64) {
        for tier in self.tiers() {
            let held = total(tier, parts);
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
    pub fn shares(&self, parts: &[Part]) -> impl Iterator<Item = (usize, usize, f64)> {
        let draining = self
            .tiers()
            .find(|tier| total(tier, parts) > 0.0)
            .unwrap_or_default();
        let held = total(draining, parts);
        draining
            .iter()
            .map(move |source| (source.part, source.tank, source.amount(parts) / held))
    }

    fn tiers(&self) -> impl Iterator<Item = &[Source]> {
        self.sources
            .chunk_by(|left, right| left.priority == right.priority)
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
#[derive(Clone, Debug)]
pub struct Mixture {
    pub feeds: Vec<(Feed, f64)>,
}

impl Mixture {
    /// The tonnes that can still be burnt.
    pub fn reserve(&self, parts: &[Part]) -> f64 {
        self.feeds
            .iter()
            .map(|(feed, units)| feed.holds(parts) / units)
            .reduce(f64::min)
            .unwrap_or(0.0)
    }

    pub fn burn(&self, parts: &mut [Part], tonnes: f64) {
        for (feed, units) in &self.feeds {
            feed.draw(parts, tonnes * units);
        }
    }
}
