//! The outside of a vessel, as a box for each part: what touches the ground.

use super::{Assembly, Part};
use crate::math::elementary::atan2;
use crate::math::{Quat, Vec3};

/// How far an extended leg reaches down and out from its mount, as shares of its length.
const LEG_DROP: f64 = 0.75;
const LEG_SPLAY: f64 = 0.4;

/// Boxes whose feet are within this of the lowest share the vessel's weight.
const STANCE_TOLERANCE: f64 = 0.3;

/// The boxes of all parts but clamps, in the vessel's axes.
#[derive(Clone, Debug, Default)]
pub struct Hull {
    boxes: Vec<PartBox>,
}

#[derive(Clone, Debug)]
struct PartBox {
    part: usize,
    centre: Vec3,
    half_edges: [Vec3; 3],
}

impl PartBox {
    fn of(index: usize, parts: &Assembly) -> Self {
        let part = &parts[index];
        let has_wheel = parts.details(index).file.has_wheel();
        let is_leg = part.kind.is_leg() && !has_wheel;
        // Stack nodes say best where a part ends. What has none may lie far to one side of its origin.
        let (centre, half) = if part.kind.nodes.is_empty() && !is_leg {
            parts.outline(index)
        } else {
            part.kind.bounds()
        };
        let half_edges =
            [Vec3::X * half.x, Vec3::Y * half.y, Vec3::Z * half.z].map(|edge| part.rotation * edge);
        if !is_leg {
            return Self {
                part: index,
                centre: part.locate(centre),
                half_edges,
            };
        }
        let foot = if part.is_deployed {
            foot(part, parts) * (2.0 * half.y)
        } else {
            Vec3::ZERO
        };
        Self {
            part: index,
            centre: part.position + foot / 2.0,
            half_edges: [foot / 2.0, Vec3::ZERO, Vec3::ZERO],
        }
    }

    fn reach(&self, direction: Vec3) -> f64 {
        self.centre.dot(direction)
            + self
                .half_edges
                .iter()
                .map(|edge| edge.dot(direction).abs())
                .sum::<f64>()
    }
}

/// The way from a leg's mount to its foot, for a leg of unit length.
fn foot(leg: &Part, parts: &Assembly) -> Vec3 {
    let up = leg.rotation.top();
    let outward = leg.parent.map_or(Vec3::ZERO, |parent| {
        (leg.position - parts[parent].position).without(up)
    });
    outward.normalized() * LEG_SPLAY - up * LEG_DROP
}

fn corners(reach: impl Fn(Vec3) -> f64) -> (Vec3, Vec3) {
    let corner =
        |sign: f64| Vec3::from([Vec3::X, Vec3::Y, Vec3::Z].map(|axis| sign * reach(axis * sign)));
    (corner(-1.0), corner(1.0))
}

impl Hull {
    pub(crate) fn new(parts: &Assembly) -> Self {
        Self {
            boxes: parts
                .flying()
                .map(|(index, _)| PartBox::of(index, parts))
                .collect(),
        }
    }

    /// How far the hull goes along a unit vector from the axes' origin, and the index of the part
    /// that goes furthest.
    pub fn reach(&self, direction: Vec3) -> (f64, usize) {
        let reaches = self
            .boxes
            .iter()
            .map(|part_box| (part_box.reach(direction), part_box.part));
        reaches
            .max_by(|left, right| left.0.total_cmp(&right.0))
            .unwrap_or_default()
    }

    /// The lowest and the highest corner of the box that holds the hull.
    pub fn corners(&self) -> (Vec3, Vec3) {
        corners(|direction| self.reach(direction).0)
    }

    /// The same for one part, by its index, along other axes.
    pub fn part_corners(&self, index: usize, axes: Quat) -> Option<(Vec3, Vec3)> {
        let part_box = &self.boxes[self
            .boxes
            .binary_search_by_key(&index, |part_box| part_box.part)
            .ok()?];
        Some(corners(|direction| part_box.reach(axes * direction)))
    }

    /// The steepest tilt, in radians, from which the vessel falls back onto its tail.
    pub(crate) fn topple_angle(&self, centre_of_mass: Vec3) -> f64 {
        let (tail, _) = self.reach(-Vec3::Z);
        let feet = self
            .boxes
            .iter()
            .filter(|part_box| part_box.reach(-Vec3::Z) > tail - STANCE_TOLERANCE);
        let spread = |foot: &PartBox, side: Vec3| foot.reach(side) - centre_of_mass.dot(side);
        let widest = feet
            .flat_map(|foot| [Vec3::X, -Vec3::X, Vec3::Y, -Vec3::Y].map(|side| spread(foot, side)));
        atan2(widest.fold(0.0, f64::max), tail + centre_of_mass.z)
    }
}
