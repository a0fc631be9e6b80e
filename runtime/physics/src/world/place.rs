//! Where a vessel starts.

use super::World;
use crate::assembly::{ActionGroup, Assembly};
use crate::design::Design;
use crate::orbit::Orbit;
use crate::solar_system::{BodyId, Coordinates, LAUNCH_PAD};
use crate::vessel::{Vessel, VesselId};

/// Off the pad, a vessel starts with its first stage lit and its throttle closed.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    Pad,
    Orbit(Orbit),
    /// Upright and still, with its legs out, on the ground or some height above it.
    Ground {
        body: BodyId,
        coordinates: Coordinates,
        height: f64,
    },
}

impl World {
    /// Adds a vessel.
    pub fn launch(&mut self, design: &Design, place: Place) -> VesselId {
        let mut parts = design.parts.clone();
        parts.shift_ids(self.parts_made);
        let body = if let Place::Ground { body, .. } = place {
            body
        } else {
            BodyId::KERBIN
        };
        let mut vessel = self.enlist(design.name.clone(), parts, body);
        let has_legs_out = vessel
            .parts()
            .iter()
            .any(|part| part.kind.is_leg() && part.is_deployed);
        vessel.controls.switch(ActionGroup::Gear, has_legs_out);
        match place {
            Place::Pad => vessel.place_upright(LAUNCH_PAD, 0.0, &self.terrain),
            Place::Orbit(orbit) => {
                vessel.skip_launch();
                vessel.place_in_orbit(orbit.roughened(self.time()), &self.terrain);
            }
            Place::Ground {
                coordinates,
                height,
                ..
            } => {
                self.terrain.drain(body, coordinates.direction());
                vessel.skip_launch();
                vessel.stand_on_legs();
                vessel.place_upright(coordinates, height, &self.terrain);
            }
        }
        self.vessels.push_mut(vessel).id
    }

    /// Makes the next vessel, with a kerbal in each seat and no place yet.
    pub(super) fn enlist(&mut self, name: String, mut parts: Assembly, body: BodyId) -> Vessel {
        let id = VesselId(self.vessels_made);
        self.vessels_made += 1;
        self.parts_made += parts.len() as u32;
        for part in parts.iter_mut() {
            part.first_kerbal = self.kerbals_hired;
            self.kerbals_hired = self.kerbals_hired.saturating_add(part.kind.seats);
        }
        Vessel::new(id, name, parts, self.clock, body)
    }
}
