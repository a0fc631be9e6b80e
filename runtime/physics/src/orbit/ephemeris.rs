//! Where the bodies are at any time.

use std::sync::LazyLock;

use super::{Orbit, State};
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

impl BodyId {
    /// The orbits of the bodies that circle this one.
    pub fn satellites(self) -> impl Iterator<Item = (Self, &'static Orbit)> {
        SATELLITES[self.index()].iter().copied()
    }

    /// The orbit round the parent. The Sun has none.
    pub fn orbit(self) -> Option<&'static Orbit> {
        ORBITS[self.index()].as_ref()
    }

    /// This body's position and velocity as seen from another.
    pub fn state_from(self, observer: Self, time: f64) -> State {
        // Climbing only to the common ancestor keeps the Sun's distance out of the rounding.
        // Parents come before their satellites in the table, so the later body is never the
        // ancestor.
        if self.index() > observer.index()
            && let Some(orbit) = self.orbit()
        {
            orbit.state_at(time) + orbit.body.state_from(observer, time)
        } else if self.index() < observer.index()
            && let Some(orbit) = observer.orbit()
        {
            self.state_from(orbit.body, time) - orbit.state_at(time)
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
