//! What the air sees of one part: the six faces of its drag cube, less what its neighbours hide.

use std::f64::consts::PI;

use crate::assembly::{Assembly, Fairing};
use crate::math::Vec3;
use crate::math::elementary::hypot;
use crate::parts::Origin;

pub(super) const NORMALS: [Vec3; 6] = [
    Vec3::X,
    Vec3::new(-1.0, 0.0, 0.0),
    Vec3::Y,
    Vec3::new(0.0, -1.0, 0.0),
    Vec3::Z,
    Vec3::new(0.0, 0.0, -1.0),
];

/// The place of +Y among them.
const TOP: usize = 2;

/// The coefficients of the end and of the side of a stock tank.
const FLAT_END: f64 = 0.97;
const ROUND_SIDE: f64 = 0.77;

/// That of the side of a straight fairing. The game's is not on record. This one is fitted to the
/// log of a rocket that barely held its course, and which turns over with that of a tank.
const FAIRING_SIDE: f64 = 0.72;

#[derive(Clone, Copy)]
pub(super) struct Face {
    pub area: f64,
    /// The mean cosine of the angle between the surface's normal and the face's.
    pub cd: f64,
}

type Cube = [Face; 6];

impl Face {
    /// The game takes the area that is hidden to be flat.
    fn less(self, hidden: f64) -> Self {
        let area = (self.area - hidden).max(0.0);
        let cd = if area > 0.0 {
            ((self.cd * self.area - hidden) / area).max(0.0)
        } else {
            0.0
        };
        Self { area, cd }
    }
}

/// The cube of the part at `index`, if the air drags on one.
pub(super) fn exposed_cube(parts: &Assembly, index: usize) -> Option<Cube> {
    let cube = whole_cube(parts, index)?;
    let details = parts.details(index);
    let mut hidden = [0.0; 6];
    for joint in parts.stack_joints(index) {
        if parts.is_shielded(&parts[joint.other]) {
            continue;
        }
        let direction = details.file.node_direction(joint.own);
        let covered = area_towards(parts, joint.other, -(parts[index].rotation * direction));
        for (area, normal) in hidden.iter_mut().zip(NORMALS) {
            *area += covered * share(normal, direction);
        }
    }
    if let Some(fairing) = &parts[index].fairing
        && details.is_interstage
    {
        // The part on which the shell ends closes it, whatever is stacked inside.
        hidden[TOP] = fairing
            .rings
            .last()
            .map_or(0.0, |&(_, radius)| PI * radius * radius);
    }
    Some(std::array::from_fn(|face| {
        if hidden[face] > 0.0 {
            cube[face].less(hidden[face])
        } else {
            cube[face]
        }
    }))
}

/// How much of a face looks along a unit vector.
fn share(normal: Vec3, direction: Vec3) -> f64 {
    /// Craft files round their rotations, which must not open a seam between equal faces.
    const ROUNDING: f64 = 1e-6;
    match normal.dot(direction) {
        cosine if cosine < ROUNDING => 0.0,
        cosine if cosine > 1.0 - ROUNDING => 1.0,
        cosine => cosine,
    }
}

/// The area that the part at `index` shows along a unit vector in the vessel's axes.
fn area_towards(parts: &Assembly, index: usize, direction: Vec3) -> f64 {
    /// An unknown part is taken to fit whatever it is stacked on.
    const AMPLE: f64 = 1e6;
    if parts.details(index).file.origin == Origin::StandIn {
        return AMPLE;
    }
    let direction = parts[index].rotation.inverse() * direction;
    let faces = whole_cube(parts, index).into_iter().flatten().zip(NORMALS);
    faces
        .map(|(face, normal)| face.area * share(normal, direction))
        .sum()
}

fn whole_cube(parts: &Assembly, index: usize) -> Option<Cube> {
    let part = &parts[index];
    let air = parts.details(index).file.aerodynamics;
    if !air.has_cube || air.is_wing {
        return None;
    }
    if let Some(fairing) = &part.fairing {
        return Some(fairing_cube(fairing));
    }
    if let Some(cube) = parts.present_cube(index).map(|cube| &part.kind.cubes[cube]) {
        return Some(std::array::from_fn(|face| Face {
            area: cube.area[face],
            cd: cube.cd[face],
        }));
    }
    // The game draws some cubes at run time. A stacked part is then taken for a cylinder.
    part.kind.node("bottom")?;
    let (_, half) = part.kind.bounds();
    let side = Face {
        area: 4.0 * half.x * half.y,
        cd: ROUND_SIDE,
    };
    Some(round_cube(half.x, side, FLAT_END, FLAT_END))
}

fn round_cube(radius: f64, side: Face, nose_cd: f64, tail_cd: f64) -> Cube {
    let end = |cd| Face {
        area: PI * radius * radius,
        cd,
    };
    [side, side, end(nose_cd), end(tail_cd), side, side]
}

/// The game draws a fairing's cube at run time, from six sides. This works out what it would see.
fn fairing_cube(fairing: &Fairing) -> Cube {
    let rings = &fairing.rings;
    let widest = rings.iter().map(|&(_, radius)| radius).fold(0.01, f64::max);
    let (mut area, mut square_on) = (0.0, 0.0);
    for [(low, below), (high, above)] in rings.array_windows().filter(|[low, high]| low.0 != high.0)
    {
        let height = (high - low).abs();
        let band = height * (below + above);
        area += band;
        square_on += band * height / hypot(height, above - below);
    }
    let cd = if area > 0.0 {
        FAIRING_SIDE * square_on / area
    } else {
        0.0
    };
    let [nose_cd, tail_cd] = [bluntness(rings.iter().rev()), bluntness(rings.iter())]
        .map(|bluntness| (bluntness / (widest * widest)).min(FLAT_END));
    round_cube(widest, Face { area, cd }, nose_cd, tail_cd)
}

/// The area over π that is seen from the first ring's end, with each band weighted by how squarely
/// it faces that way.
fn bluntness<'a>(mut rings: impl Iterator<Item = &'a (f64, f64)>) -> f64 {
    let mut nearer = rings.next().copied().unwrap_or_default();
    let mut seen = nearer.1;
    let mut sum = FLAT_END * seen * seen;
    for &(height, radius) in rings {
        if radius > seen {
            let widening = radius - nearer.1;
            sum += (radius * radius - seen * seen) * widening / hypot(widening, height - nearer.0);
            seen = radius;
        }
        nearer = (height, radius);
    }
    sum
}
