//! Reaction wheels: pure torque, for electric charge.

use crate::assembly::{Assembly, WheelMode};
use crate::math::Vec3;

/// All of a vessel's wheels that answer, together.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wheels {
    pub torque: Vec3,
    charge: f64,
}

impl Wheels {
    pub fn new(parts: &Assembly, is_sas_on: bool) -> Self {
        let mut total = Self::default();
        let idle = if is_sas_on {
            WheelMode::PilotOnly
        } else {
            WheelMode::SasOnly
        };
        for (index, part) in parts.iter().enumerate() {
            let Some(wheel) = &part.kind.wheel else {
                continue;
            };
            if parts.details(index).wheel_mode == idle {
                continue;
            }
            total.torque += Vec3::new(wheel.pitch, wheel.yaw, wheel.roll) * part.wheel_authority;
            total.charge += wheel.charge * part.wheel_authority;
        }
        total
    }

    /// The charge drawn each second.
    pub fn draw(&self, demand: Vec3) -> f64 {
        self.charge * (demand.x.abs() + demand.y.abs() + demand.z.abs())
    }
}
