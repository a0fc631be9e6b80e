//! Reaction wheels: pure torque, for electric charge.

use crate::assembly::Assembly;
use crate::math::Vec3;

/// All of a vessel's wheels together.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wheels {
    pub torque: Vec3,
    charge: f64,
}

impl Wheels {
    pub fn new(parts: &Assembly) -> Self {
        let mut total = Self::default();
        for part in parts.iter() {
            let Some(wheel) = &part.kind.wheel else {
                continue;
            };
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
