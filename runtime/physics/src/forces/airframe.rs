//! Drag and body lift, by the game's drag cubes.
//!
//! Each part is a box of six faces, less what its stack joints hide. The faces of all parts are
//! summed onto the six faces of the vessel, which is exact for parts that are square to it.

use super::cubes::{Face, NORMALS, exposed_cube};
use super::{AXES, Airflow, Load, air_curves};
use crate::assembly::{Assembly, MassProperties};
use crate::math::elementary::square;
use crate::math::{Vec3, lerp};

const BODY_LIFT_FACTOR: f64 = 18.0;

/// The share of a part's own spin that the air takes each second, for each kilopascal.
const ANGULAR_DRAG: f64 = 4.0 / crate::ONE_ATMOSPHERE;

/// A face's coefficient is raised to a power that goes from 1 to 3 with Mach number. Sums are kept
/// at eighths.
const POWERS: usize = 17;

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
                airframe.add(parts, index, cube);
            }
        }
        airframe
    }

    /// As in the game, the forces act at the offsets of a part's file, and not at the middle of its
    /// shape. So a fairing's act at its base.
    fn add(&mut self, parts: &Assembly, index: usize, cube: [Face; 6]) {
        let part = &parts[index];
        let at = |offset| {
            let point = match part.parent.map(|parent| &parts[parent]) {
                Some(carrier) if part.kind.physicsless => carrier.locate(carrier.kind.com_offset),
                _ => part.locate(offset),
            };
            WeightedArea {
                area: 1.0,
                moment: point,
            }
        };
        let pressure_centre = at(part.kind.cop_offset);
        let lift_centre = at(part.kind.col_offset);
        let body_lift = body_lift(parts, index);
        for (own_normal, Face { area, cd }) in NORMALS.into_iter().zip(cube) {
            let own_normal = part.rotation * own_normal;
            for (face, normal) in NORMALS.into_iter().enumerate() {
                let share = square(own_normal.dot(normal).max(0.0));
                if share < 1e-9 {
                    continue;
                }
                self.lift[face].add(lift_centre, body_lift * share * area * cd);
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

/// The factor on the lift of a part's cube.
fn body_lift(parts: &Assembly, index: usize) -> f64 {
    let air = parts.details(index).file.aerodynamics;
    let surface = parts[index].kind.lifting_surface.as_ref();
    let blunt_end = surface.and_then(|surface| surface.only_if_node_free.as_ref());
    let is_bare = blunt_end.is_some_and(|node| parts.stacked_on(index, node).is_none());
    if air.lifts_only_when_stacked && is_bare {
        0.0
    } else {
        air.body_lift
    }
}
