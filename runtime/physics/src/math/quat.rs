//! Rotations as unit quaternions, with the conventions that kOS inherits from Unity.
//!
//! A rotation's fore vector is where it takes +Z, its top +Y and its starboard +X.

use std::f64::consts::PI;
use std::ops::Mul;

use super::elementary::{atan2, hypot, sin_cos};
use super::{Vec3, wrap_360};

/// A rotation. `a * b` applies `b` first.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Quat {
    pub x: f64,
    pub y: f64,
    pub z: f64,
    pub w: f64,
}

impl Quat {
    pub const IDENTITY: Self = Self::new(0.0, 0.0, 0.0, 1.0);

    #[inline]
    pub const fn new(x: f64, y: f64, z: f64, w: f64) -> Self {
        Self { x, y, z, w }
    }

    /// The rotation by `radians` about `axis`, of any length. A zero axis gives the identity.
    pub fn from_axis_angle(axis: Vec3, radians: f64) -> Self {
        Self::about_unit(axis.normalized(), radians)
    }

    /// The same, for an axis that has been normalised. The signs of its zeroes do not matter.
    #[doc(hidden)]
    #[inline]
    pub fn about_unit(axis: Vec3, radians: f64) -> Self {
        if axis == Vec3::ZERO {
            return Self::IDENTITY;
        }
        let axis = axis + Vec3::ZERO;
        let (sin, cos) = sin_cos(radians / 2.0);
        Self::new(axis.x * sin, axis.y * sin, axis.z * sin, cos)
    }

    /// kOS's `R(pitch, yaw, roll)`, in degrees: roll about Z, then pitch about X, then yaw about Y.
    pub fn from_euler(degrees: Vec3) -> Self {
        let half_angle = |degrees: f64| sin_cos(degrees.to_radians() / 2.0);
        let (sin_x, cos_x) = half_angle(degrees.x);
        let (sin_y, cos_y) = half_angle(degrees.y);
        let (sin_z, cos_z) = half_angle(degrees.z);
        let turn = Self::new(cos_y * sin_x, sin_y * cos_x, -sin_y * sin_x, cos_y * cos_x);
        Self::new(
            turn.x * cos_z + turn.y * sin_z,
            turn.y * cos_z - turn.x * sin_z,
            turn.w * sin_z + turn.z * cos_z,
            turn.w * cos_z - turn.z * sin_z,
        )
    }

    /// Pitch, yaw and roll in degrees, each in `0..360`. With the nose along Y, yaw takes all of
    /// the turn. A caller that reads one angle pays for one, since this is inlined.
    #[inline(always)]
    pub fn to_euler(self) -> Vec3 {
        let fore = self.fore();
        let top = self.top();
        let starboard = self.starboard();
        let level = hypot(fore.x, fore.z);
        let radians = if level > 1e-6 || level.is_nan() {
            Vec3::new(
                atan2(-fore.y, level),
                atan2(fore.x, fore.z),
                atan2(starboard.y, top.y),
            )
        } else {
            // A comparison, unlike the sign of a NaN, is the same on every engine.
            let pitch = if fore.y > 0.0 { -PI / 2.0 } else { PI / 2.0 };
            Vec3::new(pitch, atan2(-starboard.z, starboard.x), 0.0)
        };
        // Rounding noise below zero must not turn into a whole revolution.
        radians.map(|angle| {
            if angle.abs() < 1e-12 {
                0.0
            } else {
                wrap_360(angle.to_degrees())
            }
        })
    }

    /// The rotation whose fore vector is along `fore` and whose top is nearest `top`. A zero `fore`
    /// gives the identity, and a `top` that decides nothing the shortest turn from +Z.
    pub fn look(fore: Vec3, top: Vec3) -> Self {
        let starboard = top.cross(fore);
        let product = fore.length_squared() * top.length_squared();
        let is_well_conditioned = product > 1e-200 && starboard.length_squared() > 1e-4 * product;
        if !is_well_conditioned || starboard.length_squared() > 1e200 {
            return Self::look_carefully(fore, top);
        }
        // Neither length waits for the other, so the processor takes the two roots side by side.
        let fore = fore / fore.length();
        let starboard = starboard / starboard.length();
        Self::from_axes(starboard, fore.cross(starboard), fore)
    }

    /// Like [`Quat::look`], for vectors that are nearly parallel or of extreme lengths.
    #[cold]
    fn look_carefully(fore: Vec3, top: Vec3) -> Self {
        let fore = fore.normalized();
        let starboard = top.normalized().cross(fore);
        if starboard.length_squared() < 1e-20 {
            return Self::from_to(Vec3::Z, fore);
        }
        let starboard = starboard.without(fore).normalized();
        Self::from_axes(starboard, fore.cross(starboard), fore)
    }

    /// The shortest rotation that takes the direction of `from` to that of `to`.
    pub fn from_to(from: Vec3, to: Vec3) -> Self {
        let from = from.normalized();
        let to = to.normalized();
        let axis = from.cross(to);
        if axis.length_squared() < 1e-24 && from.dot(to) < 0.0 {
            return Self::from_axis_angle(from.any_perpendicular(), PI);
        }
        // This is the rotation times twice the cosine of half its angle. Its last part is
        // `1 + cos`, in a form that does not cancel.
        let cos = from.dot(to);
        let w = if cos >= 0.0 {
            1.0 + cos
        } else {
            axis.length_squared() / (1.0 - cos)
        };
        Self::new(axis.x, axis.y, axis.z, w).normalized()
    }

    /// The rotation that takes X, Y and Z to three orthonormal axes.
    #[inline]
    pub fn from_axes(x: Vec3, y: Vec3, z: Vec3) -> Self {
        // Each branch is the quaternion times one of its components, which is not small there.
        let scaled = if x.x + y.y + z.z > 0.0 {
            Self::new(y.z - z.y, z.x - x.z, x.y - y.x, 1.0 + x.x + y.y + z.z)
        } else if x.x >= y.y && x.x >= z.z {
            Self::new(1.0 + x.x - y.y - z.z, x.y + y.x, x.z + z.x, y.z - z.y)
        } else if y.y >= z.z {
            Self::new(x.y + y.x, 1.0 + y.y - x.x - z.z, y.z + z.y, z.x - x.z)
        } else {
            Self::new(x.z + z.x, y.z + z.y, 1.0 + z.z - x.x - y.y, x.y - y.x)
        };
        scaled.normalized()
    }

    #[inline]
    pub fn inverse(self) -> Self {
        Self::new(-self.x, -self.y, -self.z, self.w)
    }

    /// This quaternion at unit length. Zero gives the identity.
    #[inline]
    pub fn normalized(self) -> Self {
        let length = (self.x * self.x + self.y * self.y + self.z * self.z + self.w * self.w).sqrt();
        if length > 0.0 {
            Self::new(
                self.x / length,
                self.y / length,
                self.z / length,
                self.w / length,
            )
        } else {
            Self::IDENTITY
        }
    }

    /// Like [`Quat::normalized`], but with no root or division if the length is nearly 1 already.
    #[inline]
    pub(crate) fn renormalized(self) -> Self {
        let Self { x, y, z, w } = self;
        let excess = (x * x + y * y) + (z * z + w * w) - 1.0;
        if excess.abs() < 1e-6 {
            let scale = 1.0 + excess * (0.375 * excess - 0.5);
            Self::new(x * scale, y * scale, z * scale, w * scale)
        } else {
            self.normalized()
        }
    }

    #[inline]
    pub fn fore(self) -> Vec3 {
        let Self { x, y, z, w } = self;
        Vec3::new(
            2.0 * (x * z + w * y),
            2.0 * (y * z - w * x),
            1.0 - 2.0 * (x * x + y * y),
        )
    }

    #[inline]
    pub fn top(self) -> Vec3 {
        let Self { x, y, z, w } = self;
        Vec3::new(
            2.0 * (x * y - w * z),
            1.0 - 2.0 * (x * x + z * z),
            2.0 * (y * z + w * x),
        )
    }

    #[inline]
    pub fn starboard(self) -> Vec3 {
        let Self { x, y, z, w } = self;
        Vec3::new(
            1.0 - 2.0 * (y * y + z * z),
            2.0 * (x * y + w * z),
            2.0 * (x * z - w * y),
        )
    }
}

impl Default for Quat {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl Mul for Quat {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let a = self;
        let b = other;
        Self::new(
            a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
            a.w * b.y + a.y * b.w + a.z * b.x - a.x * b.z,
            a.w * b.z + a.z * b.w + a.x * b.y - a.y * b.x,
            a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z,
        )
    }
}

impl Mul<Vec3> for Quat {
    type Output = Vec3;
    #[inline]
    fn mul(self, vector: Vec3) -> Vec3 {
        let axis = Vec3::new(self.x, self.y, self.z);
        let twice = axis.cross(vector) * 2.0;
        vector + twice * self.w + axis.cross(twice)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_near(actual: Vec3, expected: Vec3) {
        assert!(
            (actual - expected).length() < 1e-9,
            "{actual:?} is not {expected:?}"
        );
    }

    #[test]
    fn euler_angles_turn_as_unity_does() {
        assert_near(Quat::from_euler(Vec3::new(90.0, 0.0, 0.0)).fore(), -Vec3::Y);
        assert_near(Quat::from_euler(Vec3::new(0.0, 90.0, 0.0)).fore(), Vec3::X);
        assert_near(Quat::from_euler(Vec3::new(0.0, 0.0, 90.0)).top(), -Vec3::X);
    }

    #[test]
    fn euler_angles_come_back() {
        for angles in [
            [10.0, 200.0, 300.0],
            [350.0, 0.0, 0.0],
            [90.0, 40.0, 0.0],
            [270.0, 140.0, 0.0],
        ] {
            assert_near(Quat::from_euler(angles.into()).to_euler(), angles.into());
        }
    }

    #[test]
    fn look_keeps_fore_and_leans_top() {
        for angles in [
            [10.0, 20.0, 30.0],
            [170.0, 5.0, 0.0],
            [0.0, 175.0, 3.0],
            [4.0, 2.0, 181.0],
        ] {
            let turn = Quat::from_euler(angles.into());
            let look = Quat::look(turn.fore() * 3.0, turn.top() + turn.fore());
            assert_near(look * Vec3::Z, turn.fore());
            assert_near(look * Vec3::X, turn.starboard());
        }
    }

    #[test]
    fn degenerate_arguments_give_a_rotation() {
        assert_eq!(Quat::look(Vec3::ZERO, Vec3::Y), Quat::IDENTITY);
        assert_near(Quat::look(Vec3::Y, Vec3::Y).fore(), Vec3::Y);
        assert_near(Quat::from_to(Vec3::Z, -Vec3::Z).fore(), -Vec3::Z);
    }
}
