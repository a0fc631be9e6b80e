//! What a part has beyond the fields of [`Part`], which cannot gain any. An assembly keeps one of
//! these beside each part.

use std::sync::Arc;

use super::{Assembly, Part, PartId};
use crate::math::{Quat, Vec3};
use crate::parts::PartFile;

#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Details {
    pub file: Arc<PartFile>,
    /// Whether an engine gets a shroud when something is stacked under it.
    pub allows_shroud: bool,
    /// Whether its fairing ends on another part, and not in a tip.
    pub is_interstage: bool,
    /// The share of its force that a decoupler uses.
    pub ejection: f64,
    /// The share of its range that a control surface uses, up to 1.5.
    pub surface_authority: f64,
    /// Whether that surface answers to pitch, yaw and roll.
    pub surface_axes: [bool; 3],
    pub wheel_mode: WheelMode,
    /// For a part that [has a lamp as well](PartFile::has_extra_lamp).
    pub is_lamp_on: bool,
    pub is_hibernating: bool,
    /// Whether its engine is out for good.
    pub has_failed: bool,
    /// From the way that a command part steers by to its own axes.
    pub control_turn: Quat,
}

/// Whom a reaction wheel obeys.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WheelMode {
    Normal,
    SasOnly,
    PilotOnly,
}

impl WheelMode {
    /// In the order of the game's numbers for them.
    pub const ALL: [Self; 3] = [Self::Normal, Self::SasOnly, Self::PilotOnly];
}

impl Details {
    pub(crate) fn new(file: Arc<PartFile>) -> Self {
        Self {
            file,
            allows_shroud: true,
            is_interstage: false,
            ejection: 1.0,
            surface_authority: 1.0,
            surface_axes: [true; 3],
            wheel_mode: WheelMode::Normal,
            is_lamp_on: false,
            is_hibernating: false,
            has_failed: false,
            control_turn: Quat::IDENTITY,
        }
    }
}

impl Assembly {
    /// The details of the part at an index.
    #[doc(hidden)]
    #[inline]
    pub fn details(&self, index: usize) -> &Details {
        &self.details[index]
    }

    #[doc(hidden)]
    pub fn details_of(&self, id: PartId) -> Option<&Details> {
        self.details.get(self.index_of(id)?)
    }

    #[doc(hidden)]
    pub fn part_and_details_mut(&mut self, id: PartId) -> Option<(&mut Part, &mut Details)> {
        let index = self.index_of(id)?;
        Some((&mut self.parts[index], &mut self.details[index]))
    }

    pub(crate) fn switch_extra_lamps(&mut self, is_on: bool) {
        for details in &mut self.details {
            details.is_lamp_on = is_on && details.file.has_extra_lamp();
        }
    }

    /// Where the thrust of the part at `index` acts, and the way that it pushes; both in the
    /// vessel's axes. A nozzle that is not known is at the part's lower end.
    pub(crate) fn nozzle(&self, index: usize) -> (Vec3, Vec3) {
        let part = &self[index];
        let (place, direction) = self.details[index].file.nozzle.unwrap_or_else(|| {
            let (centre, half) = part.kind.bounds();
            (centre - Vec3::Y * half.y, Vec3::Y)
        });
        let direction = if direction == Vec3::Y {
            part.facing().fore()
        } else {
            part.rotation * direction
        };
        (part.locate(place), direction)
    }

    /// The facing that the vessel has when it is steered from a part, in its present axes.
    pub(crate) fn control_axes(&self, id: PartId) -> Quat {
        let Some(index) = self.index_of(id) else {
            return Quat::IDENTITY;
        };
        let part = &self[index];
        let turn = self.details[index].control_turn;
        match part.port_pose() {
            Some((_, facing)) if part.kind.command.is_none() => facing,
            _ if turn == Quat::IDENTITY => part.facing(),
            _ => part.rotation * turn * part.rotation.inverse() * part.facing(),
        }
    }
}
