//! An engine's gimbal, which is a module with suffixes of its own.

use kerbo_physics::assembly::GimbalSettings;

use super::module::PART_MODULE;
use super::{Module, edit_part, share};
use crate::builtins::prelude::*;

fn gimbal(machine: &mut Machine, module: Module) -> Result<GimbalSettings> {
    Ok(machine.scene()?.part(module.part)?.gimbal)
}

fn edit_gimbal(
    machine: &mut Machine,
    module: Module,
    edit: impl FnOnce(&mut GimbalSettings),
) -> Result<()> {
    edit_part(machine, module.part, |part| edit(&mut part.gimbal))
}

/// How far a gimbal is swung for one axis of the rotation input, from -1 to 1.
fn swing(machine: &mut Machine, module: Module, axis: usize) -> Result<f64> {
    let scene = machine.scene()?;
    let (vessel, part) = scene.mounted(module.part)?;
    let is_swinging = part.is_burning() && !part.gimbal.is_locked && part.gimbal.rotation[axis];
    Ok(if is_swinging {
        vessel.rotation_input().to_array()[axis]
    } else {
        0.0
    })
}

class! {
    /// An engine's gimbal.
    pub GIMBAL = "Gimbal": PART_MODULE, |machine, this: Module| {
        /// Whether it is locked.
        "lock" -> bool => gimbal(machine, this)?.is_locked,
            set(is_on: bool) => edit_gimbal(machine, this, |it| it.is_locked = is_on)?;
        /// Its limiter, in whole percent.
        "limit" -> f64 => single(gimbal(machine, this)?.limiter * 100.0),
            set(percent: f64) => edit_gimbal(machine, this, |it| it.limiter = share(percent.round_ties_even()))?;
        /// The degrees through which it can swing.
        "range" -> f64 => machine.scene()?.part(this.part)?.kind.gimbal.as_ref().map_or(0.0, |gimbal| gimbal.range);
        /// Whether it answers to pitch.
        "pitch" -> bool => gimbal(machine, this)?.rotation[0],
            set(is_on: bool) => edit_gimbal(machine, this, |it| it.rotation[0] = is_on)?;
        /// Whether it answers to yaw.
        "yaw" -> bool => gimbal(machine, this)?.rotation[1],
            set(is_on: bool) => edit_gimbal(machine, this, |it| it.rotation[1] = is_on)?;
        /// Whether it answers to roll.
        "roll" -> bool => gimbal(machine, this)?.rotation[2],
            set(is_on: bool) => edit_gimbal(machine, this, |it| it.rotation[2] = is_on)?;
        /// How far it is swung in pitch, from -1 to 1.
        "pitchangle" -> f64 => swing(machine, this, 0)?;
        /// How far it is swung in yaw.
        "yawangle" -> f64 => swing(machine, this, 1)?;
        /// How far it is swung in roll.
        "rollangle" -> f64 => swing(machine, this, 2)?;
    }
}
