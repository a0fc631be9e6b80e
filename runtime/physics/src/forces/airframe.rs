//! Drag and body lift, by the game's drag cubes.
//!
//! Each part is a box of six faces, less what its stack joints hide. The faces of all parts are
//! summed onto the six faces of the vessel, which is exact for parts that are square to it.

use std::f64::consts::PI;

use super::{AXES, Airflow, Load, air_curves};
use crate::assembly::{Assembly, Fairing, MassProperties, Part};
use crate::math::elementary::{atan2, sin, square};
use crate::math::{Vec3, lerp};
use crate::parts::DragCube;

const BODY_LIFT_FACTOR: f64 = 18.0;

/// The share of a part's own spin that the air takes each second, for each kilopascal.
const ANGULAR_DRAG: f64 = 4.0 / crate::ONE_ATMOSPHERE;

/// A face's coefficient is raised to a power that goes from 1 to 3 with Mach number. Sums are kept
/// at eighths.
const POWERS: usize = 17;

const NORMALS: [Vec3; 6] = [
    Vec3::X,
    Vec3::new(-1.0, 0.0, 0.0),
    Vec3::Y,
    Vec3::new(0.0, -1.0, 0.0),
    Vec3::Z,
    Vec3::new(0.0, 0.0, -1.0),
];

/// Areas added up, and their moment about the axes' origin.
#[derive(Clone, Copy, Debug, Default)]
struct WeightedArea {
    area: f64,
    moment: Vec3,
}

impl WeightedArea {
    #[inline]
    fn add(&mut self, other: Self, weight: f64) {
        self.area += other.area * weight;
        self.moment += other.moment * weight;
    }

    /// The load when each square metre feels `force`.
    #[inline]
    fn load(self, force: Vec3, centre: Vec3) -> Load {
        Load {
            force: force * self.area,
            torque: (self.moment - centre * self.area).cross(force),
            ..Load::default()
        }
    }
}

#[derive(Clone, Debug)]
pub struct Airframe {
    /// By power and face.
    drag: Box<[[WeightedArea; 6]; POWERS]>,
    lift: [WeightedArea; 6],
}

impl Airframe {
    pub fn new(parts: &Assembly) -> Self {
        let mut airframe = Self {
            drag: Box::default(),
            lift: Default::default(),
        };
        for (index, part) in parts.iter().enumerate() {
            if part.kind.is_clamp() || parts.is_shielded(part) {
                continue;
            }
            if let Some(cube) = exposed_cube(parts, index) {
                airframe.add(part, &cube);
            }
        }
        airframe
    }

    fn add(&mut self, part: &Part, cube: &Cube) {
        let at = |offset| WeightedArea {
            area: 1.0,
            moment: part.locate(offset) + part.rotation * cube.offset,
        };
        let pressure_centre = at(part.kind.cop_offset);
        let lift_centre = at(part.kind.col_offset);
        for (own_normal, Face { area, cd }) in NORMALS.into_iter().zip(cube.faces) {
            let own_normal = part.rotation * own_normal;
            for (face, normal) in NORMALS.into_iter().enumerate() {
                let share = square(own_normal.dot(normal).max(0.0));
                if share < 1e-9 {
                    continue;
                }
                if part.kind.lifting_surface.is_none() {
                    self.lift[face].add(lift_centre, share * area * cd);
                }
                let mut coefficient = if cd < 1.0 {
                    air_curves::COEFFICIENT.at(cd)
                } else {
                    cd
                };
                let eighth_power = coefficient.min(1.0).sqrt().sqrt().sqrt();
                for faces in self.drag.iter_mut() {
                    faces[face].add(pressure_centre, share * area * coefficient);
                    coefficient *= eighth_power;
                }
            }
        }
    }

    pub fn load(&self, flow: &Airflow, mass: &MassProperties) -> Load {
        let mut load = self
            .drag_area(flow)
            .load(flow.direction * -flow.drag_per_area(), mass.centre);
        // Parts far from the centre meet the air at other speeds, which resists a turn.
        let gyration_squared = (mass.inertia - mass.own_inertia) / mass.mass;
        load.damping = gyration_squared * (-load.force.dot(flow.direction) / flow.speed)
            + mass.own_inertia * (ANGULAR_DRAG * flow.dynamic_pressure);

        let lift_per_area =
            BODY_LIFT_FACTOR * air_curves::BODY.lift_by_mach.at(flow.mach) * flow.dynamic_pressure;
        for (axis, incidence) in flow.direction.to_array().into_iter().enumerate() {
            let square_to_flow = AXES[axis] - flow.direction * incidence;
            let force = square_to_flow
                * (-incidence * air_curves::BODY.lift.at(incidence.abs()) * lift_per_area);
            load += self.lift[2 * axis + usize::from(incidence < 0.0)].load(force, mass.centre);
        }
        load
    }

    /// The faces, each weighted by how it lies to the flow.
    fn drag_area(&self, flow: &Airflow) -> WeightedArea {
        let eighths = ((air_curves::COEFFICIENT_POWER.at(flow.mach) - 1.0) * 8.0).max(0.0);
        let row = (eighths as usize).min(POWERS - 2);
        let beyond = eighths - row as f64;
        let sideways = air_curves::SIDEWAYS.at(flow.mach);
        let windward = air_curves::WINDWARD.at(flow.mach);
        let leeward = air_curves::LEEWARD.at(flow.mach);
        let mut area = WeightedArea::default();
        let mut next_area = WeightedArea::default();
        for (axis, incidence) in flow.direction.to_array().into_iter().enumerate() {
            let front = 2 * axis + usize::from(incidence < 0.0);
            for (face, square_on) in [(front, windward), (front ^ 1, leeward)] {
                let weight = lerp(sideways, square_on, incidence.abs());
                area.add(self.drag[row][face], weight);
                next_area.add(self.drag[row + 1][face], weight);
            }
        }
        WeightedArea {
            area: lerp(area.area, next_area.area, beyond),
            moment: area.moment + (next_area.moment - area.moment) * beyond,
        }
    }
}

#[derive(Clone, Copy)]
struct Face {
    area: f64,
    cd: f64,
}

impl Face {
    fn hidden_by(self, other: Self) -> Self {
        let area = (self.area - other.area).max(0.0);
        Self {
            area,
            cd: if area > 0.0 {
                ((self.cd * self.area - other.area) / area).max(0.0)
            } else {
                0.0
            },
        }
    }
}

struct Cube {
    faces: [Face; 6],
    /// From the part's origin to the cube's centre.
    offset: Vec3,
}

/// A part's cube, less what its neighbours hide.
fn exposed_cube(parts: &Assembly, index: usize) -> Option<Cube> {
    let face_of = |node: &str| if node.starts_with("bottom") { 3 } else { 2 };
    let mut cube = whole_cube(parts, index)?;
    for joint in parts
        .stack_joints(index)
        .filter(|joint| !parts.is_shielded(&parts[joint.other]))
    {
        if let Some(other) = whole_cube(parts, joint.other) {
            let face = &mut cube.faces[face_of(joint.own)];
            *face = face.hidden_by(other.faces[face_of(joint.others)]);
        }
    }
    Some(cube)
}

fn whole_cube(parts: &Assembly, index: usize) -> Option<Cube> {
    let part = &parts[index];
    if let Some(fairing) = &part.fairing {
        return Some(fairing_cube(fairing));
    }
    let shroud = if parts.stacked_on(index, "bottom").is_some() {
        "Fairing"
    } else {
        "Clean"
    };
    let states = if part.is_deployed {
        [shroud, "Deployed", "EXTENDED_A"]
    } else {
        [shroud, "Retracted", "PACKED"]
    };
    match part.kind.cube(&states) {
        Some(DragCube { area, cd, .. }) => Some(Cube {
            faces: std::array::from_fn(|face| Face {
                area: area[face],
                cd: cd[face],
            }),
            offset: Vec3::ZERO,
        }),
        // A stacked part without a cube must still hide its neighbours' ends.
        None => part.kind.node("bottom").map(|_| {
            let (_, half) = part.kind.bounds();
            Cube {
                faces: round_faces(half.x, 4.0 * half.x * half.y, FLAT_END),
                offset: Vec3::ZERO,
            }
        }),
    }
}

/// The coefficient of the end of a stock tank.
const FLAT_END: f64 = 0.97;

fn round_faces(radius: f64, side_area: f64, nose_cd: f64) -> [Face; 6] {
    let side = Face {
        area: side_area,
        cd: 0.77,
    };
    let end = |cd| Face {
        area: PI * radius * radius,
        cd,
    };
    [side, side, end(nose_cd), end(FLAT_END), side, side]
}

/// The game draws a fairing's cube at run time. This estimate weights each ring by the sine of its
/// slope.
fn fairing_cube(fairing: &Fairing) -> Cube {
    let (height, tip) = fairing.rings.last().copied().unwrap_or_default();
    let widest = fairing
        .rings
        .iter()
        .map(|&(_, radius)| radius)
        .fold(0.01, f64::max);
    let mut side_area = 0.0;
    let mut bluntness = tip * tip;
    for pair in fairing.rings.windows(2) {
        let ((low, below), (high, above)) = (pair[0], pair[1]);
        side_area += (high - low).abs() * (below + above);
        bluntness +=
            (below * below - above * above).max(0.0) * sin(atan2(below - above, high - low));
    }
    let nose_cd = (bluntness / (widest * widest)).clamp(0.0, FLAT_END);
    Cube {
        faces: round_faces(widest, side_area, nose_cd),
        offset: Vec3::Y * (height / 2.0),
    }
}
