//! `SHIP:CONTROL`: the raw inputs, and the pilot's, who touches nothing unless a script does it for
//! them.

use kerbo_physics::VesselId;
use kerbo_physics::control::{Controls, RawControls};

use crate::builtins::flight::{Scene, structure};
use crate::builtins::prelude::*;

#[derive(Trace)]
pub struct RawControl;

impl RawControl {
    pub fn of(scene: &Scene, vessel: VesselId) -> Result<Self> {
        if vessel != scene.ship().id {
            fail!("only the processor's own vessel has a CONTROL");
        }
        Ok(Self)
    }
}

structure! { RawControl: CONTROL,
    one_of_a_kind!();

    fn describe(&self, machine: &mut Machine, _: Value) -> Result<String> {
        Ok(format!("Control: \"\" FlightControl for {}", machine.scene()?.ship().name))
    }
}

fn controls(machine: &mut Machine) -> Result<Controls> {
    Ok(machine.scene()?.ship().controls.clone())
}

fn set_axis(machine: &mut Machine, input: f64, axis: fn(&mut Controls) -> &mut f64) -> Result<()> {
    machine.change_ship(|ship| *axis(&mut ship.controls) = as_input(input))
}

/// kOS keeps the inputs in single precision.
fn as_input(input: f64) -> f64 {
    single(input.clamp(-1.0, 1.0))
}

fn set_axes(
    machine: &mut Machine,
    inputs: Vec3,
    axes: fn(&mut RawControls) -> &mut Vec3,
) -> Result<()> {
    machine.change_ship(|ship| *axes(&mut ship.controls.raw) = inputs.map(as_input))
}

/// Scripts order a rotation as yaw, pitch, roll; the model as pitch, yaw, roll.
fn swap_pitch_and_yaw(rotation: Vec3) -> Vec3 {
    Vec3::new(rotation.y, rotation.x, rotation.z)
}

fn is_neutral(machine: &mut Machine) -> Result<bool> {
    let Wheels {
        steer, throttle, ..
    } = machine.flight.kept.wheels;
    Ok(steer == 0.0 && throttle == 0.0 && controls(machine)?.raw == RawControls::default())
}

fn neutralize(machine: &mut Machine) -> Result<()> {
    machine.flight.kept.wheels = Wheels::default();
    machine.change_ship(|ship| ship.controls.raw = RawControls::default())
}

/// The inputs for wheels, which drive nothing here.
#[derive(Default, Trace)]
pub(super) struct Wheels {
    steer: f64,
    throttle: f64,
    steer_trim: f64,
    throttle_trim: f64,
}

class! {
    /// The raw controls, each from -1 to 1. One that is zero is left to the autopilots.
    pub CONTROL = "Control": STRUCTURE, |machine, this: Value| {
        /// Nose up.
        "pitch" -> f64 => controls(machine)?.raw.rotation.x,
            set(input: f64) => set_axis(machine, input, |it| &mut it.raw.rotation.x)?;
        /// Nose to starboard.
        "yaw" -> f64 => controls(machine)?.raw.rotation.y,
            set(input: f64) => set_axis(machine, input, |it| &mut it.raw.rotation.y)?;
        /// Starboard side down.
        "roll" -> f64 => controls(machine)?.raw.rotation.z,
            set(input: f64) => set_axis(machine, input, |it| &mut it.raw.rotation.z)?;
        /// Yaw, pitch and roll together.
        "rotation" -> Vec3 => swap_pitch_and_yaw(controls(machine)?.raw.rotation),
            set(inputs: Vec3) => set_axes(machine, swap_pitch_and_yaw(inputs), |raw| &mut raw.rotation)?;
        /// A trim in pitch, which has no effect in the game either.
        kept "pitchtrim" -> f64 => controls(machine)?.raw.trim.x,
            set(input: f64) => set_axis(machine, input, |it| &mut it.raw.trim.x)?;
        /// A trim in yaw, which has no effect in the game either.
        kept "yawtrim" -> f64 => controls(machine)?.raw.trim.y,
            set(input: f64) => set_axis(machine, input, |it| &mut it.raw.trim.y)?;
        /// A trim in roll, which has no effect in the game either.
        kept "rolltrim" -> f64 => controls(machine)?.raw.trim.z,
            set(input: f64) => set_axis(machine, input, |it| &mut it.raw.trim.z)?;
        /// RCS to starboard.
        "starboard" -> f64 => controls(machine)?.raw.translation.x,
            set(input: f64) => set_axis(machine, input, |it| &mut it.raw.translation.x)?;
        /// RCS to the top.
        "top" -> f64 => controls(machine)?.raw.translation.y,
            set(input: f64) => set_axis(machine, input, |it| &mut it.raw.translation.y)?;
        /// RCS forward.
        "fore" -> f64 => controls(machine)?.raw.translation.z,
            set(input: f64) => set_axis(machine, input, |it| &mut it.raw.translation.z)?;
        /// Starboard, top and fore together.
        "translation" -> Vec3 => controls(machine)?.raw.translation,
            set(inputs: Vec3) => set_axes(machine, inputs, |raw| &mut raw.translation)?;
        /// The throttle, from 0 to 1.
        "mainthrottle" -> f64 => controls(machine)?.raw.throttle,
            set(input: f64) => set_axis(machine, input.max(0.0), |it| &mut it.raw.throttle)?;
        /// Whether all are zero. Setting it to true zeroes them.
        "neutral" | "neutralize" -> bool => is_neutral(machine)?,
            set(is_neutral: bool) => if is_neutral { neutralize(machine)? };
        /// A flag that kOS keeps and does not act on.
        kept "bound" -> bool => machine.flight.kept.is_raw_bound,
            set(is_bound: bool) => machine.flight.kept.is_raw_bound = is_bound;

        /// The throttle when no script holds it.
        "pilotmainthrottle" -> f64 => controls(machine)?.pilot_throttle,
            set(input: f64) => set_axis(machine, input.max(0.0), |it| &mut it.pilot_throttle)?;
        /// The pilot's trim in pitch.
        "pilotpitchtrim" -> f64 => controls(machine)?.pilot_trim.x,
            set(input: f64) => set_axis(machine, input, |it| &mut it.pilot_trim.x)?;
        /// The pilot's trim in yaw.
        "pilotyawtrim" -> f64 => controls(machine)?.pilot_trim.y,
            set(input: f64) => set_axis(machine, input, |it| &mut it.pilot_trim.y)?;
        /// The pilot's trim in roll.
        "pilotrolltrim" -> f64 => controls(machine)?.pilot_trim.z,
            set(input: f64) => set_axis(machine, input, |it| &mut it.pilot_trim.z)?;
        /// The pilot's pitch, which is their trim: their hands are off the stick.
        "pilotpitch" -> f64 => controls(machine)?.pilot_trim.x;
        /// The pilot's yaw.
        "pilotyaw" -> f64 => controls(machine)?.pilot_trim.y;
        /// The pilot's roll.
        "pilotroll" -> f64 => controls(machine)?.pilot_trim.z;
        /// The pilot's yaw, pitch and roll together.
        "pilotrotation" -> Vec3 => swap_pitch_and_yaw(controls(machine)?.pilot_trim);
        /// One of the pilot's other inputs, which are at rest.
        "pilotfore" | "pilottop" | "pilotstarboard" | "pilotwheelsteer" -> f64 => 0.0;
        /// The pilot's translation, which is at rest.
        "pilottranslation" -> Vec3 => Vec3::ZERO;
        /// Whether the pilot's inputs are all zero.
        "pilotneutral" -> bool => controls(machine)?.pilot_trim == Vec3::ZERO;

        /// The steering of wheels, which are not modelled.
        kept "wheelsteer" -> f64 => machine.flight.kept.wheels.steer,
            set(input: f64) => machine.flight.kept.wheels.steer = as_input(input);
        /// The throttle of wheels.
        kept "wheelthrottle" -> f64 => machine.flight.kept.wheels.throttle,
            set(input: f64) => machine.flight.kept.wheels.throttle = as_input(input);
        /// Added to WHEELSTEER.
        kept "wheelsteertrim" -> f64 => machine.flight.kept.wheels.steer_trim,
            set(input: f64) => machine.flight.kept.wheels.steer_trim = as_input(input);
        /// Added to WHEELTHROTTLE.
        kept "wheelthrottletrim" -> f64 => machine.flight.kept.wheels.throttle_trim,
            set(input: f64) => machine.flight.kept.wheels.throttle_trim = as_input(input);
        /// The pilot's throttle of wheels.
        kept "pilotwheelthrottle" -> f64 => machine.flight.kept.pilot_wheels.throttle,
            set(input: f64) => machine.flight.kept.pilot_wheels.throttle = as_input(input);
        /// The pilot's trim of the steering of wheels.
        kept "pilotwheelsteertrim" -> f64 => machine.flight.kept.pilot_wheels.steer_trim,
            set(input: f64) => machine.flight.kept.pilot_wheels.steer_trim = as_input(input);
        /// The pilot's trim of the throttle of wheels.
        kept "pilotwheelthrottletrim" -> f64 => machine.flight.kept.pilot_wheels.throttle_trim,
            set(input: f64) => machine.flight.kept.pilot_wheels.throttle_trim = as_input(input);
    }
}
