//! Mass, centre of mass and moments of inertia, with each part a solid box.

use super::{Assembly, Part};
use crate::math::Vec3;

/// In the vessel's axes. Products of inertia are left out.
#[derive(Clone, Copy, Debug, Default)]
pub struct MassProperties {
    pub mass: f64,
    pub centre: Vec3,
    /// About the centre, for pitch, yaw and roll, in t·m².
    pub inertia: Vec3,
    /// The share of that which is each part's inertia about itself.
    pub(crate) own_inertia: Vec3,
}

/// Where each part's mass lies, which stays true as tanks drain.
#[derive(Clone, Debug, Default)]
pub struct MassModel {
    elements: Vec<MassElement>,
}

#[derive(Clone, Debug)]
struct MassElement {
    part: usize,
    centre: Vec3,
    /// The inertia of each tonne about that centre.
    gyration: Vec3,
}

impl MassModel {
    /// Clamps are left out: the ground carries them.
    pub fn new(parts: &Assembly) -> Self {
        let element = |(index, part): (usize, &Part)| {
            let carrier = match part.parent {
                Some(parent) if part.kind.physicsless => &parts[parent],
                _ => part,
            };
            MassElement {
                part: index,
                centre: carrier.locate(carrier.kind.com_offset),
                gyration: gyration(carrier),
            }
        };
        Self {
            elements: parts.flying().map(element).collect(),
        }
    }

    pub fn properties(&self, parts: &[Part]) -> MassProperties {
        let mut mass = 0.0;
        let mut moment = Vec3::ZERO;
        let mut squares = Vec3::ZERO;
        let mut own_inertia = Vec3::ZERO;
        for element in &self.elements {
            let part_mass = parts[element.part].mass();
            mass += part_mass;
            moment += element.centre * part_mass;
            squares += element.centre.scale(element.centre) * part_mass;
            own_inertia += element.gyration * part_mass;
        }
        let centre = moment / mass;
        let inertia = own_inertia + about_axes(squares - centre.scale(centre) * mass);
        MassProperties {
            mass,
            centre,
            inertia,
            own_inertia,
        }
    }
}

/// Turns the mean squares of x, y and z into those of the distances from the three axes.
fn about_axes(squares: Vec3) -> Vec3 {
    Vec3::new(
        squares.y + squares.z,
        squares.x + squares.z,
        squares.x + squares.y,
    )
}

fn gyration(part: &Part) -> Vec3 {
    let (_, half) = part.kind.bounds();
    let edges = [Vec3::X * half.x, Vec3::Y * half.y, Vec3::Z * half.z];
    about_axes(
        edges
            .into_iter()
            .map(|edge| (part.rotation * edge).map(|length| length * length / 3.0))
            .sum(),
    )
}
