//! Patched conics: a predicted path, one sphere of influence at a time.

use super::{Crossing, EncounterSearch, Orbit};
use crate::memo::Memo;
use crate::solar_system::BodyId;

/// Predictions stop following crossings after this many, since a path may have no last one.
const MOST_PATCHES: usize = 8;

/// How far ahead an open orbit round the Sun is searched: about a century of Kerbin's years.
const LONGEST_SEARCH: f64 = 1e9;

thread_local! {
    /// A search takes many strides, and a script asks about the same few patches again and again.
    /// These are the latest to be followed from a time, and the latest to be found beyond crossings.
    static FOLLOWED: Memo<(f64, Orbit, Transition), Patch, 4> = const { Memo::new() };
    static BEYOND: Memo<(Crossing, Orbit), Patch, MOST_PATCHES> = const { Memo::new() };
}

/// How a patch begins or ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transition {
    Initial,
    Final,
    Encounter,
    Escape,
    Maneuver,
}

/// The stretch of an orbit from some moment to its next crossing, or for one period if it has none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Patch {
    pub orbit: Orbit,
    pub start: f64,
    pub end: f64,
    pub begins_with: Transition,
    pub ends_with: Transition,
    next_body: Option<BodyId>,
}

impl Patch {
    /// Follows `orbit` from `start`.
    pub fn new(orbit: Orbit, start: f64, begins_with: Transition) -> Self {
        let search = || Self::searched(orbit, start, begins_with);
        FOLLOWED.with(|known| known.get_or((start, orbit, begins_with), search))
    }

    fn searched(orbit: Orbit, start: f64, begins_with: Transition) -> Self {
        Self::found_by(
            &mut EncounterSearch::new(&orbit, start),
            orbit,
            start,
            begins_with,
        )
    }

    /// A whole orbit that nothing disturbs, such as a body's.
    pub fn endless(orbit: Orbit, start: f64) -> Self {
        let end = start + orbit.period();
        Self {
            orbit,
            start,
            end,
            begins_with: Transition::Initial,
            ends_with: Transition::Final,
            next_body: None,
        }
    }

    pub(crate) fn found_by(
        search: &mut EncounterSearch,
        orbit: Orbit,
        start: f64,
        begins_with: Transition,
    ) -> Self {
        let whole = Self {
            begins_with,
            ..Self::endless(orbit, start)
        };
        let Some(Crossing { time, into }) =
            search.crossing_by(&orbit, whole.end.min(start + LONGEST_SEARCH))
        else {
            return whole;
        };
        let ends_with = if orbit.body.parent() == Some(into) {
            Transition::Escape
        } else {
            Transition::Encounter
        };
        Self {
            end: time,
            ends_with,
            next_body: Some(into),
            ..whole
        }
    }

    /// This patch, cut short by a burn at `time`.
    pub fn until_maneuver(self, time: f64) -> Self {
        Self {
            end: time,
            ends_with: Transition::Maneuver,
            next_body: None,
            ..self
        }
    }

    /// The patch beyond this one's crossing.
    pub fn next(&self) -> Option<Self> {
        let crossing = Crossing {
            time: self.end,
            into: self.next_body?,
        };
        let search = || Self::searched(crossing.apply(&self.orbit), self.end, self.ends_with);
        let patch = BEYOND.with(|known| known.get_or((crossing, self.orbit), search));
        Some(Self {
            begins_with: self.ends_with,
            ..patch
        })
    }

    /// This patch and those that follow it.
    pub fn onward(self) -> impl Iterator<Item = Self> {
        // Unlike `successors`, this does not search a patch before it is asked for.
        let mut last: Option<Self> = None;
        let patches = std::iter::from_fn(move || {
            last = Some(last.map_or(Some(self), |patch| patch.next())?);
            last
        });
        patches.take(MOST_PATCHES)
    }

    /// The patch that holds `time`: this one or one that follows.
    pub fn at(self, time: f64) -> Self {
        let mut holder = self;
        for _ in 1..MOST_PATCHES {
            if time < holder.end {
                break;
            }
            let Some(next) = holder.next() else { break };
            holder = next;
        }
        holder
    }
}
