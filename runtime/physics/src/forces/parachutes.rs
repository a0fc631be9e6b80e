//! Parachutes: when they open, and their drag. A canopy trails straight behind its part.

use super::{Airflow, Load, air_curves};
use crate::ONE_ATMOSPHERE;
use crate::assembly::{Assembly, CanopyStage, Part};
use crate::math::elementary::{cube, pow, square};
use crate::math::{Vec3, lerp};
use crate::parts::{DragCube, Parachute};
use crate::solar_system::Air;
use crate::time::STEP;

/// The parachutes that are armed or out.
#[derive(Clone, Debug, Default)]
pub struct Parachutes {
    parts: Vec<usize>,
}

impl Parachutes {
    pub fn new(parts: &Assembly) -> Self {
        let is_live = |part: &Part| {
            part.canopy.is_out()
                || (part.canopy.stage == CanopyStage::Armed && !parts.is_shielded(part))
        };
        Self {
            parts: (0..parts.len())
                .filter(|&index| is_live(&parts[index]))
                .collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    /// Opens the canopies by one step, and returns their load.
    pub fn trail(&self, parts: &mut [Part], flow: &Airflow, centre: Vec3, height: f64) -> Load {
        let mut load = Load::default();
        for &index in &self.parts {
            let part = &mut parts[index];
            open(part, flow, height);
            let drag = drag_area(part, flow.mach).map_or(0.0, |area| area * flow.drag_per_area());
            let arm = part.position - centre;
            load.push(flow.direction * -drag, arm);
            load.damping += Vec3::new(1.0, 1.0, 1.0) * (drag * arm.length_squared() / flow.speed);
        }
        load
    }
}

/// Whether a canopy would stand being opened. The game decides by heat, which goes as √density
/// times speed cubed; the factor gives a main parachute the 265 m/s that players know from low over
/// Kerbin.
pub fn is_safe_to_open(parachute: &Parachute, air: &Air, speed: f64) -> bool {
    square(cube(speed / (0.41 * parachute.max_temp))) * air.density < 1.0
}

fn open(part: &mut Part, flow: &Airflow, height: f64) {
    let (canopy, Some(parachute)) = (&mut part.canopy, &part.kind.parachute) else {
        return;
    };
    match canopy.stage {
        CanopyStage::Armed => {
            let is_due = flow.air.pressure >= canopy.min_pressure * ONE_ATMOSPHERE
                || height < canopy.deploy_altitude;
            if is_due && is_safe_to_open(parachute, &flow.air, flow.speed) {
                canopy.stage = CanopyStage::HalfOpen;
                canopy.progress = 0.0;
            }
        }
        CanopyStage::HalfOpen if canopy.progress >= 1.0 && height < canopy.deploy_altitude => {
            canopy.stage = CanopyStage::Open;
            canopy.progress = 0.0;
        }
        CanopyStage::HalfOpen => {
            canopy.progress = (canopy.progress + parachute.semi_deployment_speed * STEP).min(1.0)
        }
        CanopyStage::Open => {
            canopy.progress = (canopy.progress + parachute.deployment_speed * STEP).min(1.0)
        }
        CanopyStage::Packed | CanopyStage::Cut => {}
    }
}

/// The canopy's weighted area, between the cubes of the stage before and of this one.
fn drag_area(part: &Part, mach: f64) -> Option<f64> {
    let [from, to] = match part.canopy.stage {
        CanopyStage::HalfOpen => ["PACKED", "SEMIDEPLOYED"],
        CanopyStage::Open => ["SEMIDEPLOYED", "DEPLOYED"],
        _ => return None,
    };
    let (from, to): (&DragCube, &DragCube) = (part.kind.cube(&[from])?, part.kind.cube(&[to])?);
    // Trailing, the canopy meets the air with its -y face.
    let sideways = air_curves::SIDEWAYS.at(mach);
    let weights = [
        sideways,
        sideways,
        air_curves::LEEWARD.at(mach),
        air_curves::WINDWARD.at(mach),
        sideways,
        sideways,
    ];
    let of_face = |(face, weight): (usize, f64)| {
        let cd = lerp(from.cd[face], to.cd[face], part.canopy.progress);
        let cd = if cd < 1.0 {
            pow(
                air_curves::COEFFICIENT.at(cd),
                air_curves::COEFFICIENT_POWER.at(mach),
            )
        } else {
            cd
        };
        weight * cd * lerp(from.area[face], to.area[face], part.canopy.progress)
    };
    Some(weights.into_iter().enumerate().map(of_face).sum())
}
