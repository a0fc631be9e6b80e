//! The state that a part's outside is in, and which parts the air does not reach.

use super::{Assembly, Part};
use crate::math::Vec3;
use crate::math::elementary::square;

impl Assembly {
    /// The place, among its kind's, of the drag cube that the part at `index` shows now.
    pub(crate) fn present_cube(&self, index: usize) -> Option<usize> {
        let part = &self[index];
        let details = self.details(index);
        let is_shrouded = details.allows_shroud && self.stacked_on(index, "bottom").is_some();
        let shroud = if is_shrouded { "Fairing" } else { "Clean" };
        // `A` is the end of an animation, and `B` its start.
        let doors = if part.is_deployed == details.file.starts_open() {
            "B"
        } else {
            "A"
        };
        let states = if part.is_deployed {
            [shroud, doors, "Deployed", "EXTENDED_A"]
        } else {
            [shroud, doors, "Retracted", "PACKED"]
        };
        let cubes = &part.kind.cubes;
        let named = |state: &str| {
            cubes
                .iter()
                .position(|cube| cube.name.eq_ignore_ascii_case(state))
        };
        // A parachute's canopy has its own model, and its `DEPLOYED` cube is that canopy.
        let state = if part.kind.parachute.is_some() {
            named("PACKED")
        } else {
            states.into_iter().find_map(named)
        };
        state.or((!cubes.is_empty()).then_some(0))
    }

    /// The centre and the half sizes of the box round the part at `index`, in its own axes.
    pub(crate) fn outline(&self, index: usize) -> (Vec3, Vec3) {
        let boxes = &self.details(index).file.boxes;
        let drawn = self.present_cube(index).and_then(|cube| boxes.get(cube));
        drawn.copied().unwrap_or_else(|| self[index].kind.bounds())
    }

    /// Whether a closed fairing or bay keeps the air off a part. As in the game, its middle decides.
    pub fn is_shielded(&self, part: &Part) -> bool {
        if self.index.shelters.is_empty() {
            return false;
        }
        let middle = match self.index_of(part.id) {
            Some(index) => part.locate(self.outline(index).0),
            None => part.position,
        };
        let shelters = |&index: &usize| self[index].id != part.id && self.encloses(index, middle);
        self.index.shelters.iter().any(shelters)
    }

    /// Whether a point, in the vessel's axes, is within the fairing or the closed bay at `index`.
    fn encloses(&self, index: usize, point: Vec3) -> bool {
        let shelter = &self[index];
        let point = shelter.rotation.inverse() * (point - shelter.position);
        if let Some(fairing) = &shelter.fairing {
            return fairing.encloses(point);
        }
        if !shelter.is_bay() || shelter.is_deployed {
            return false;
        }
        // A bay is taken for the round tube that fills its box.
        let (centre, half) = self.outline(index);
        let offset = point - centre;
        offset.y.abs() < half.y && square(offset.x / half.x) + square(offset.z / half.z) < 1.0
    }
}

impl Part {
    pub(super) fn is_bay(&self) -> bool {
        self.kind.fairing.is_none() && self.kind.has_module("ModuleCargoBay")
    }
}
