//! The functions and suffixes of vectors.

use super::direction::Direction;
use crate::builtins::prelude::*;

functions! { pub FUNCTIONS: Pure, |machine| {
    /// A new vector.
    "v"(x: f64, y: f64, z: f64) -> Vec3 => Vec3::new(x, y, z);
    /// The dot product.
    "vdot" | "vectordotproduct"(a: Vec3, b: Vec3) -> f64 => a.dot(b);
    /// The cross product.
    "vcrs" | "vectorcrossproduct"(a: Vec3, b: Vec3) -> Vec3 => a.cross(b);
    /// The angle between two vectors, in degrees.
    "vang" | "vectorangle"(a: Vec3, b: Vec3) -> f64 => a.angle_to(b).to_degrees();
    /// What is left of `vector` without its part along `axis`.
    "vxcl" | "vectorexclude"(axis: Vec3, vector: Vec3) -> Vec3 => vector.without(axis);
}}

class! {
    /// Three components. A vector is shared, like a list: setting a suffix changes it for every
    /// holder.
    pub VECTOR = "Vector": STRUCTURE, |machine, this: Vector| {
        /// The first component.
        "x" -> f64 => this.get().x, set(x: f64) => this.set(Vec3 { x, ..this.get() });
        /// The second component.
        "y" -> f64 => this.get().y, set(y: f64) => this.set(Vec3 { y, ..this.get() });
        /// The third component.
        "z" -> f64 => this.get().z, set(z: f64) => this.set(Vec3 { z, ..this.get() });
        /// The length. Setting that of a zero vector does nothing.
        "mag" -> f64 => this.get().length(), set(length: f64) => this.set(this.get().normalized() * length);
        /// The square of the length.
        "sqrmagnitude" -> f64 => this.get().length_squared();
        /// A vector of length 1 in the same direction.
        "normalized" -> Vec3 => this.get().normalized();
        /// The way that it points. Setting it keeps the length.
        "direction" -> Direction => Direction::along(this.get()),
            set(direction: Gc<Direction>) => this.set(direction.rotation.fore() * this.get().length());
        /// A copy.
        "vec" -> Vec3 => this.get();
    }
}
