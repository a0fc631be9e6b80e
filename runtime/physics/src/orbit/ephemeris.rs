//! Where the bodies are at any time.

use std::sync::LazyLock;

use super::{Orbit, State};
use crate::memo::Memo;
use crate::solar_system::BodyId;

/// The orbit of each body, by its index.
static ORBITS: LazyLock<Vec<Option<Orbit>>> = LazyLock::new(|| {
    let orbit = |body: BodyId| {
        let (parent, elements) = body.path.as_ref()?;
        Orbit::from_elements(*parent, elements)
    };
    BodyId::all().map(orbit).collect()
});

/// The satellites of each body, by its index.
static SATELLITES: LazyLock<Vec<Vec<(BodyId, &Orbit)>>> = LazyLock::new(|| {
    let satellites = |parent| {
        BodyId::all()
            .filter(|body| body.parent() == Some(parent))
            .filter_map(|body| Some((body, body.orbit()?)))
            .collect()
    };
    BodyId::all().map(satellites).collect()
});

thread_local! {
    /// Each body's state at two times, since a prediction asks for the present and for one other.
    static STATES: [Memo<u64, State, 2>; BodyId::COUNT] =
        const { [const { Memo::new() }; BodyId::COUNT] };
}

impl BodyId {
    /// The orbits of the bodies that circle this one.
    pub fn satellites(self) -> impl Iterator<Item = (Self, &'static Orbit)> {
        SATELLITES[self.index()].iter().copied()
    }

    /// The orbit round the parent. The Sun has none.
    pub fn orbit(self) -> Option<&'static Orbit> {
        ORBITS[self.index()].as_ref()
    }

    /// The position and velocity from the parent. The Sun stands still.
    #[doc(hidden)]
    pub fn state_at(self, time: f64) -> State {
        let solve = || {
            self.orbit()
                .map(|orbit| orbit.state_at(time))
                .unwrap_or_default()
        };
        STATES.with(|states| states[self.index()].get_or(time.to_bits(), solve))
    }

    /// This body's position and velocity as seen from another.
    #[inline]
    pub fn state_from(self, observer: Self, time: f64) -> State {
        if self == observer {
            State::default()
        } else {
            self.state_from_another(observer, time)
        }
    }

    fn state_from_another(self, observer: Self, time: f64) -> State {
        // Climbing only to the common ancestor keeps the Sun's distance out of the rounding.
        // Parents come before their satellites in the table, so the later body is never the
        // ancestor.
        if self.index() > observer.index()
            && let Some(orbit) = self.orbit()
        {
            self.state_at(time) + orbit.body.state_from(observer, time)
        } else if self.index() < observer.index()
            && let Some(orbit) = observer.orbit()
        {
            self.state_from(orbit.body, time) - observer.state_at(time)
        } else {
            State::default()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn relative_states_add_up() {
        let from = |body: BodyId, observer| body.state_from(observer, 5e6).position;
        let by_way_of_the_sun = from(BodyId::IKE, BodyId::SUN) - from(BodyId::MUN, BodyId::SUN);
        assert!((from(BodyId::IKE, BodyId::MUN) - by_way_of_the_sun).length() < 1e-3);
    }
}
