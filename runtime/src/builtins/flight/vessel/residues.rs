//! The readings of a vessel that is perfectly still, which in the game none ever is.
//!
//! Scripts divide by their speed and test their acceleration for zero. So a still vessel reads as
//! trembling, by an amount that depends only on the time. The flight model does not feel it.

use kerbo_physics::{State, Vessel};

use crate::builtins::prelude::*;

/// The most along each axis, in m/s. A log of the game's has 0.0036 m/s on the pad.
const SPEED: f64 = 0.002;
/// In m/s².
const ACCELERATION: f64 = 0.02;
/// In radians a second.
const SPIN: f64 = 1e-5;

/// Each component is between a quarter of `size` and all of it, in either direction.
#[cold]
fn tremor(vessel: &Vessel, size: f64) -> Vec3 {
    // This is the finaliser of SplitMix64.
    let mut bits = (vessel.time().to_bits() ^ size.to_bits()).wrapping_add(vessel.id.0.into());
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^= bits >> 31;
    Vec3::from([0, 16, 32].map(|shift| {
        let share = f64::from((bits >> shift) as i16) / 32768.0;
        size * (0.25_f64.copysign(share) + 0.75 * share)
    }))
}

/// The vessel's state as scripts read it.
#[inline]
pub(crate) fn state(vessel: &Vessel) -> State {
    let mut state = vessel.state();
    if vessel.is_resting() || state.velocity == vessel.body().ground_velocity(state.position) {
        state.velocity += tremor(vessel, SPEED);
    }
    state
}

#[inline]
pub(super) fn surface_velocity(vessel: &Vessel) -> Vec3 {
    let state = state(vessel);
    state.velocity - vessel.body().ground_velocity(state.position)
}

#[inline]
pub(super) fn vertical_speed(vessel: &Vessel) -> f64 {
    surface_velocity(vessel).dot(vessel.up())
}

pub(super) fn dynamic_pressure(vessel: &Vessel) -> f64 {
    vessel.air().map_or(0.0, |air| {
        air.dynamic_pressure(surface_velocity(vessel).length())
    })
}

/// Gravity's is included.
pub(super) fn acceleration(vessel: &Vessel) -> Vec3 {
    if vessel.is_resting() {
        tremor(vessel, ACCELERATION)
    } else {
        vessel.felt_acceleration() + vessel.body().gravity(vessel.state().position)
    }
}

/// `measured`, unless that is nothing at all.
#[inline]
pub(super) fn spin(vessel: &Vessel, measured: Vec3) -> Vec3 {
    if measured == Vec3::ZERO {
        tremor(vessel, SPIN)
    } else {
        measured
    }
}
