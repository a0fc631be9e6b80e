//! Lifting surfaces: fins, their moving parts, and the blunt ends of capsules.

use super::air_curves::{self, Aerofoil};
use super::{Airflow, Load};
use crate::assembly::{Assembly, Part, axis_mask};
use crate::math::Vec3;
use crate::math::elementary::sin;
use crate::parts::LiftCurves;

const LIFT_FACTOR: f64 = 36.0;
const DRAG_FACTOR: f64 = 15.0;

#[derive(Clone, Debug, Default)]
pub struct Fins {
    fins: Vec<Fin>,
}

#[derive(Clone, Debug)]
struct Fin {
    aerofoil: &'static Aerofoil,
    position: Vec3,
    normal: Vec3,
    coefficient: f64,
    /// Whether it has a drag of its own. A fuselage has that of its cube.
    is_wing: bool,
    /// Whether it is a capsule's blunt end, which lifts only while it leads, and square to the flow.
    is_blunt_end: bool,
    /// For each axis, 1 if it answers to it, or -1 if it does so the wrong way round, or 0.
    senses: Vec3,
    /// What full deflection adds to the sine of the whole surface's angle of attack.
    deflection: f64,
    /// The lift coefficient at that angle.
    deflected_lift: f64,
}

impl Fins {
    pub fn new(parts: &Assembly) -> Self {
        let fin = |(index, part): (usize, &Part)| {
            let surface = part.kind.lifting_surface.as_ref()?;
            if parts.is_shielded(part) {
                return None;
            }
            let is_covered = surface
                .only_if_node_free
                .as_ref()
                .and_then(|node| parts.stacked_on(index, node))
                .is_some();
            let (aerofoil, normal) = match surface.curves {
                LiftCurves::Default => (&air_curves::WING, Vec3::Z),
                LiftCurves::CapsuleBottom => (&air_curves::CAPSULE_BOTTOM, Vec3::Y),
            };
            let details = parts.details(index);
            let range = surface.control_range * details.surface_authority.abs();
            let deflection = sin(range.to_radians()) * surface.control_fraction;
            (!is_covered).then(|| Fin {
                aerofoil,
                position: part.locate(part.kind.col_offset),
                normal: part.rotation * normal,
                coefficient: surface.coefficient,
                is_wing: details.file.aerodynamics.is_wing,
                is_blunt_end: surface.curves == LiftCurves::CapsuleBottom,
                senses: axis_mask(details.surface_axes) * details.surface_authority.signum(),
                deflection,
                deflected_lift: aerofoil.lift.at(deflection),
            })
        };
        Self {
            fins: parts.iter().enumerate().filter_map(fin).collect(),
        }
    }

    /// The torque about each axis that the moving surfaces can give.
    pub fn authority(&self, flow: &Airflow, centre: Vec3) -> Vec3 {
        let mut authority = Vec3::ZERO;
        for alike in self.by_aerofoil() {
            let mut leverage = Vec3::ZERO;
            for fin in alike.iter().filter(|fin| fin.deflection > 0.0) {
                let lever = (fin.position - centre)
                    .cross(fin.normal)
                    .scale(fin.senses)
                    .map(f64::abs);
                leverage += lever * (fin.deflected_lift * fin.coefficient);
            }
            if leverage != Vec3::ZERO {
                let lift_by_mach = alike[0].aerofoil.lift_by_mach.at(flow.mach);
                authority += leverage * (LIFT_FACTOR * flow.dynamic_pressure * lift_by_mach);
            }
        }
        authority
    }

    /// The runs of fins that share their curves.
    fn by_aerofoil(&self) -> impl Iterator<Item = &[Fin]> {
        self.fins
            .chunk_by(|left, right| std::ptr::eq(left.aerofoil, right.aerofoil))
    }

    pub fn load(&self, flow: &Airflow, centre: Vec3, spin: Vec3, torque: Vec3) -> Load {
        let mut load = Load::default();
        for alike in self.by_aerofoil() {
            let aerofoil = alike[0].aerofoil;
            let lift_scale =
                LIFT_FACTOR * flow.dynamic_pressure * aerofoil.lift_by_mach.at(flow.mach);
            let drag_scale =
                DRAG_FACTOR * flow.dynamic_pressure * aerofoil.drag_by_mach.at(flow.mach);
            for fin in alike {
                let arm = fin.position - centre;
                let attack = fin.attack(flow, arm.cross(fin.normal), spin, torque);
                let mut force =
                    fin.normal * (aerofoil.lift.at(attack.abs()) * lift_scale).copysign(-attack);
                if fin.is_wing {
                    force -= flow.direction * (aerofoil.drag.at(attack.abs()) * drag_scale);
                } else if fin.is_blunt_end {
                    force = force.without(flow.direction) * f64::from(attack < 0.0);
                }
                load.push(force * fin.coefficient, arm);
            }
        }
        load
    }
}

impl Fin {
    /// The sine of the angle of attack. `lever` is the torque of a unit push along the normal.
    fn attack(&self, flow: &Airflow, lever: Vec3, spin: Vec3, torque: Vec3) -> f64 {
        let attack = flow.direction.dot(self.normal) + spin.dot(lever) / flow.speed;
        if self.deflection == 0.0 {
            return attack;
        }
        let helps = lever.map(|length| (length * 2.0).clamp(-1.0, 1.0));
        attack - self.deflection * helps.scale(self.senses).dot(torque).clamp(-1.0, 1.0)
    }
}
