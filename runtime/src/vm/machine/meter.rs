//! Measurements of a run, for profiles and coverage. Taking them costs the script no opcodes.

use rustc_hash::FxHashMap;

use super::{Machine, Priority};
use crate::vm::program::{SiteId, SlotId};

#[derive(Default)]
pub struct Meter {
    /// The sums of what instrumented code has counted at each site.
    pub tallies: FxHashMap<SiteId, u64>,
    /// By the trigger's function. `None` stands for the library's own triggers.
    pub triggers: FxHashMap<Option<SlotId>, Costs>,
    /// What all triggers together cost in each tick in which any began.
    ticks: Costs,
    /// The latest of those ticks, which is not yet in `ticks`, and its cost so far.
    open_tick: Option<(u64, u64)>,
    in_triggers: u64,
}

/// Opcodes spent on a number of occasions.
#[derive(Clone, Copy, Default)]
pub struct Costs {
    pub occasions: u64,
    pub total: u64,
    pub greatest: u64,
}

impl Costs {
    fn plus(self, opcodes: u64) -> Self {
        Self {
            occasions: self.occasions + 1,
            total: self.total + opcodes,
            greatest: self.greatest.max(opcodes),
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.occasions += other.occasions;
        self.total += other.total;
        self.greatest = self.greatest.max(other.greatest);
    }

    pub fn mean(self) -> f64 {
        self.total as f64 / self.occasions.max(1) as f64
    }
}

/// The meter as a trigger begins.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    function: Option<SlotId>,
    tick: u64,
    outside_triggers: i64,
}

impl Meter {
    pub fn triggers_per_tick(&self) -> Costs {
        self.open_tick
            .map_or(self.ticks, |(_, opcodes)| self.ticks.plus(opcodes))
    }

    pub(super) fn read(&self, function: Option<SlotId>, tick: u64, counter: i64) -> Reading {
        Reading {
            function,
            tick,
            outside_triggers: counter - self.in_triggers.cast_signed(),
        }
    }

    /// A trigger is charged with the functions that it calls, but not with the triggers that
    /// interrupt it.
    pub(super) fn end_trigger(&mut self, start: Reading, counter: i64) {
        let opcodes =
            u64::try_from(counter - self.in_triggers.cast_signed() - start.outside_triggers)
                .unwrap_or(0);
        self.in_triggers += opcodes;
        let costs = self.triggers.entry(start.function).or_default();
        *costs = costs.plus(opcodes);
        match &mut self.open_tick {
            Some((tick, so_far)) if *tick >= start.tick => *so_far += opcodes,
            _ => {
                self.ticks = self.triggers_per_tick();
                self.open_tick = Some((start.tick, opcodes));
            }
        }
    }
}

impl Machine {
    /// What runs off the clock, as `--until` does, is not the script's doing.
    pub(crate) fn tally(&mut self, site: SiteId, count: u64) {
        if let Some(meter) = &mut self.meter
            && self.scheduler.priority() != Priority::Uninterrupted
        {
            *meter.tallies.entry(site).or_default() += count;
        }
    }
}
