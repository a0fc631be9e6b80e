//! Directions: rotations, which remember the Euler angles that they were made from.

use super::serial::Record;
use crate::builtins::prelude::*;
use crate::vm::ops::printing::number;

functions! { pub FUNCTIONS: Pure, |machine| {
    /// The rotation by `roll` about z, then `pitch` about x, then `yaw` about y, in degrees.
    "r"(pitch: f64, yaw: f64, roll: f64) -> Direction => Direction::from_euler(Vec3::new(pitch, yaw, roll));
    /// The rotation of a quaternion.
    "q"(x: f64, y: f64, z: f64, w: f64) -> Direction => Quat::new(x, y, z, w).normalized().into();
    /// The rotation by `degrees` about `axis`.
    "angleaxis"(degrees: f64, axis: Vec3) -> Direction => Quat::from_axis_angle(axis, degrees.to_radians()).into();
    /// The direction that faces along `fore`, with its top as near to `top` as can be.
    "lookdirup"(fore: Vec3, top: Vec3) -> Direction => Quat::look(fore, top).into();
    /// The shortest rotation from one vector to another.
    "rotatefromto"(from: Vec3, to: Vec3) -> Direction => Quat::from_to(from, to).into();
}}

class! {
    /// A rotation, or the way that something faces. `direction * vector` turns the vector.
    pub DIRECTION = "Direction": STRUCTURE, |machine, this: Gc<Direction>| {
        /// The turn about x, in degrees.
        "pitch" -> f64 => this.angles().x;
        /// The turn about y, in degrees.
        "yaw" -> f64 => this.angles().y;
        /// The turn about z, in degrees.
        "roll" -> f64 => this.angles().z;
        /// The unit vector ahead.
        "forevector" | "vector" -> Vec3 => this.rotation.fore();
        /// The unit vector through the top.
        "topvector" | "upvector" -> Vec3 => this.rotation.top();
        /// The unit vector to starboard.
        "starvector" | "rightvector" -> Vec3 => this.rotation.starboard();
        /// The rotation that undoes this one.
        "inverse" -> Direction => this.rotation.inverse().into();
    }
}

#[derive(Clone, Copy, Trace)]
pub struct Direction {
    pub rotation: Quat,
    /// As given (`direction/euler_angles_are_kept.ks`).
    given_angles: Option<Vec3>,
}

impl Direction {
    pub const SAVED_AS: &str = "kOS.Suffixed.Direction";

    pub fn from_euler(degrees: Vec3) -> Self {
        Self {
            rotation: Quat::from_euler(degrees),
            given_angles: Some(degrees),
        }
    }

    /// Facing along `vector`, with the top toward +Y.
    pub fn along(vector: Vec3) -> Self {
        Quat::look(vector, Vec3::Y).into()
    }

    /// Pitch, yaw and roll.
    #[inline(always)]
    pub fn angles(&self) -> Vec3 {
        match self.given_angles {
            Some(angles) => angles,
            None => self.rotation.to_euler(),
        }
    }

    #[inline]
    fn combine(&self, operator: Operator, other: &Self) -> Option<Self> {
        match operator {
            Operator::Multiply => Some((self.rotation * other.rotation).into()),
            Operator::Add => Some(Self::from_euler(self.angles() + other.angles())),
            Operator::Subtract => Some(Self::from_euler(self.angles() - other.angles())),
            _ => None,
        }
    }
}

impl From<Quat> for Direction {
    fn from(rotation: Quat) -> Self {
        Self {
            rotation,
            given_angles: None,
        }
    }
}

impl Structure for Direction {
    fn class() -> &'static Class {
        &DIRECTION
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        let [pitch, yaw, roll] = self
            .angles()
            .to_array()
            .map(|angle| number((angle * 1e3).round_ties_even() / 1e3));
        Ok(format!("R({pitch},{yaw},{roll})"))
    }

    fn equals(&self, other: Value) -> bool {
        other
            .downcast::<Self>()
            .is_some_and(|other| other.rotation == self.rotation)
    }

    fn content_hash(&self) -> Option<u64> {
        Some((self.rotation.x + 2.0 * self.rotation.y + 4.0 * self.rotation.z + 0.0).to_bits())
    }

    fn operate(
        &self,
        machine: &mut Machine,
        operator: Operator,
        left: Value,
        right: Value,
    ) -> Result<Option<Value>> {
        if let Some((left, right)) = left.downcast::<Self>().zip(right.downcast::<Self>()) {
            return Ok(left
                .combine(operator, &right)
                .map(|direction| direction.into_value(machine)));
        }
        let turns = matches!(operator, Operator::Multiply | Operator::Add);
        let vector = left.as_vector().or(right.as_vector()).filter(|_| turns);
        Ok(vector.map(|vector| (self.rotation * vector.get()).into_value(machine)))
    }

    fn negate(&self, machine: &mut Machine) -> Option<Value> {
        Some(Self::from(self.rotation.inverse()).into_value(machine))
    }

    fn record(&self) -> Option<Record> {
        let Quat { x, y, z, w } = self.rotation;
        Some(Record::of_numbers(
            Self::SAVED_AS,
            [("q_w", w), ("q_x", x), ("q_y", y), ("q_z", z)],
        ))
    }
}
