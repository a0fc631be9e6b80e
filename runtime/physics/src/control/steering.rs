//! Cooked steering, by kOS's control law.
//!
//! For each axis one loop turns the angle to go into a rate that could be stopped in time, and a
//! second turns the shortfall in rate into torque.

use super::{Handling, Pid, limit};
use crate::math::elementary::atan2;
use crate::math::{Quat, Vec3, lerp};

/// An input may at most double from one step to the next, from no less than this.
const SMALLEST_INPUT: f64 = 0.005;

/// The tuning and the state of one axis.
#[derive(Clone, Copy, Debug)]
pub struct AxisSettings {
    /// From the angle to go, in radians, to the wanted rate.
    pub rate_loop: Pid,
    /// The seconds in which the torque loop should settle.
    pub settling_time: f64,
    /// The torque that the vessel is believed to have is `(real + adjust) * factor`.
    pub torque_adjust: f64,
    pub torque_factor: f64,
    torque_loop: Pid,
    input: f64,
}

impl Default for AxisSettings {
    fn default() -> Self {
        Self {
            rate_loop: Pid::new(1.0, 0.1, true),
            settling_time: 2.0,
            torque_adjust: 0.0,
            torque_factor: 1.0,
            torque_loop: Pid::default(),
            input: 0.0,
        }
    }
}

/// `STEERINGMANAGER`.
#[derive(Clone, Debug)]
pub struct SteeringManager {
    /// Pitch, yaw and roll.
    pub axes: [AxisSettings; 3],
    pub max_stopping_time: f64,
    /// Roll is steered only while the nose is within this many degrees of its goal.
    pub roll_control_range: f64,
    /// Errors of rate below a band are ignored. It grows from the first to the second as the rate
    /// nears its limit.
    pub rate_tolerance: (f64, f64),
    /// The goal, in the vessel's axes, at the last step.
    goal: Quat,
}

impl Default for SteeringManager {
    fn default() -> Self {
        Self {
            axes: Default::default(),
            max_stopping_time: 2.0,
            roll_control_range: 5.0,
            rate_tolerance: (0.0002, 0.001),
            goal: Quat::IDENTITY,
        }
    }
}

impl SteeringManager {
    /// Forgets the integrals.
    pub fn reset(&mut self) {
        for axis in &mut self.axes {
            axis.rate_loop.reset();
            axis.torque_loop.reset();
        }
    }

    /// Degrees from the nose to its goal: negative if the goal is below.
    pub fn angle_error(&self) -> f64 {
        let fore = self.goal.fore();
        Vec3::Z.angle_to(fore).to_degrees() * if fore.y < 0.0 { -1.0 } else { 1.0 }
    }

    /// The radians to go in pitch, yaw and roll.
    pub fn errors(&self) -> Vec3 {
        let fore = self.goal.fore();
        let top = self.goal.top();
        Vec3::new(
            angle(fore.y, fore.z),
            angle(fore.x, fore.z),
            angle(top.x, top.y),
        )
    }

    /// Notes the goal, in the vessel's axes, while something else steers. Without one, the last
    /// errors stay.
    #[doc(hidden)]
    pub fn stand_by(&mut self, goal: Option<Quat>) {
        self.goal = goal.unwrap_or(self.goal);
        self.reset();
    }

    /// The rotation input for one step towards `goal`, which is in the vessel's axes.
    pub(crate) fn steer(&mut self, goal: Quat, handling: &Handling) -> Vec3 {
        self.goal = goal;
        let fore = goal.fore();
        let is_nose_near = angle((fore.x * fore.x + fore.y * fore.y).sqrt(), fore.z)
            <= self.roll_control_range.to_radians();
        let [errors, rates, inertias, torques] = [
            self.errors(),
            handling.rate,
            handling.inertia,
            handling.authority,
        ]
        .map(Vec3::to_array);
        let mut inputs = [0.0; 3];
        for (index, axis) in self.axes.iter_mut().enumerate() {
            let torque = ((torques[index] + axis.torque_adjust) * axis.torque_factor).max(1e-16);
            let top_rate = torque * self.max_stopping_time / inertias[index];
            let wanted = if index < 2 || is_nose_near {
                axis.rate_loop.update(errors[index], top_rate)
            } else {
                axis.rate_loop.reset();
                0.0
            };
            let tolerance = lerp(
                self.rate_tolerance.0,
                self.rate_tolerance.1,
                (wanted / top_rate).abs(),
            );
            let shortfall = wanted - rates[index];
            inputs[index] = axis.input(
                if shortfall.abs() < tolerance {
                    0.0
                } else {
                    shortfall
                },
                inertias[index],
                torque,
            );
        }
        inputs.into()
    }
}

/// `atan2`, by a short series where the angle is small, as it is in most steps. The error is under
/// 1e-12.
#[inline]
fn angle(across: f64, along: f64) -> f64 {
    if across.abs() >= along / 20.0 {
        return atan2(across, along);
    }
    let slope = across / along;
    let square = slope * slope;
    slope * (1.0 - square * (1.0 / 3.0 - square * (1.0 / 5.0 - square * (1.0 / 7.0))))
}

impl AxisSettings {
    fn input(&mut self, shortfall: f64, inertia: f64, torque: f64) -> f64 {
        // Critically damped at this frequency.
        let frequency = 4.0 / self.settling_time;
        self.torque_loop.kp = 2.0 * inertia * frequency;
        self.torque_loop.ki = inertia * frequency * frequency;
        let wanted = self.torque_loop.update(shortfall, torque) / torque;
        self.input = limit(wanted, 2.0 * self.input.abs().max(SMALLEST_INPUT));
        self.input
    }
}
