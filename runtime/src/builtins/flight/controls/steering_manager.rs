//! `STEERINGMANAGER`: the tuning of cooked steering, and its errors.

use kerbo_physics::control::{self, Pid};

use super::cooked;
use crate::builtins::flight::structure;
use crate::builtins::prelude::*;
use crate::builtins::structures::direction::Direction;
use crate::builtins::structures::pid::{PidLoop, Sample};

const PITCH: usize = 0;
const YAW: usize = 1;
const ROLL: usize = 2;

#[derive(Trace)]
pub struct SteeringManager;

structure! { SteeringManager: STEERING_MANAGER, one_of_a_kind!(); }

fn read<T>(machine: &mut Machine, read: impl FnOnce(&control::SteeringManager) -> T) -> Result<T> {
    Ok(read(&machine.scene()?.ship().steering))
}

/// Reads an error. A vessel at rest is not stepped, so its errors are worked out here.
fn error(machine: &mut Machine, read: fn(&control::SteeringManager) -> f64) -> Result<f64> {
    let scene = machine.scene()?;
    let ship = scene.ship();
    match ship.controls.steering {
        Some(control::Steering::Direction(goal)) if ship.is_resting() => {
            let mut manager = ship.steering.clone();
            manager.stand_by(Some(scene.raw_rotation(ship.facing()).inverse() * goal));
            Ok(read(&manager))
        }
        _ => Ok(read(&ship.steering)),
    }
}

fn target(machine: &mut Machine) -> Result<Direction> {
    let last = machine.flight.kept.last_goal;
    let scene = machine.scene()?;
    Ok(match last {
        Some(goal) if scene.ship().controls.steering.is_none() => Direction::from(goal),
        _ => cooked::goal(&scene),
    })
}

/// The rate loops that a script holds are reset in place.
fn reset_to_default(machine: &mut Machine) -> Result<()> {
    let defaults = control::SteeringManager::default();
    for (copy, axis) in machine.flight.kept.rate_loops.iter().zip(&defaults.axes) {
        if let Some(copy) = copy {
            copy.kp.set(axis.rate_loop.kp);
            copy.ki.set(axis.rate_loop.ki);
            copy.kd.set(axis.rate_loop.kd);
        }
    }
    tune(machine, |it| *it = defaults)
}

fn tune(machine: &mut Machine, tune: impl FnOnce(&mut control::SteeringManager)) -> Result<()> {
    machine.change_ship(|ship| tune(&mut ship.steering))
}

/// The script's copy of an axis's rate loop, brought up to date. Its gains go back by
/// [`adopt_gains`].
fn rate_loop(machine: &mut Machine, axis: usize) -> Result<Gc<PidLoop>> {
    let Pid {
        kp,
        ki,
        kd,
        error,
        change_rate,
        integral,
        limit,
        output,
        ..
    } = read(machine, |it| it.axes[axis].rate_loop)?;
    let kept = &mut machine.flight.kept.rate_loops[axis];
    let copy = *kept.get_or_insert_with(|| {
        machine
            .heap
            .object(PidLoop::new([kp, ki, kd], -limit, limit))
    });
    copy.min_output.set(-limit);
    copy.max_output.set(limit);
    copy.last.set(Sample {
        time: machine.clock.time(),
        input: -error,
        error,
        error_sum: if ki == 0.0 { 0.0 } else { integral / ki },
        change_rate,
        proportional: kp * error,
        integral,
        derivative: -kd * change_rate,
        output,
    });
    Ok(copy)
}

/// Gives the model the gains that a script has set on its copies of the rate loops.
pub(super) fn adopt_gains(
    copies: [Option<Gc<PidLoop>>; 3],
    manager: &mut control::SteeringManager,
) {
    for (copy, axis) in copies.into_iter().zip(&mut manager.axes) {
        if let Some(copy) = copy {
            (axis.rate_loop.kp, axis.rate_loop.ki, axis.rate_loop.kd) =
                (copy.kp.get(), copy.ki.get(), copy.kd.get());
        }
    }
}

/// kOS shows these vectors as pitch, roll, yaw.
fn by_axis(machine: &mut Machine, read: fn(&kerbo_physics::Vessel) -> Vec3) -> Result<Vec3> {
    let Vec3 {
        x: pitch,
        y: yaw,
        z: roll,
    } = read(machine.scene()?.ship());
    Ok(Vec3::new(pitch, roll, yaw))
}

class! {
    /// The tuning of cooked steering.
    pub STEERING_MANAGER = "SteeringManager": STRUCTURE, |machine, this: Value| {
        /// Whether STEERING is in control.
        "enabled" -> bool => machine.scene()?.ship().controls.steering.is_some();
        /// What it aims for, or aimed for last.
        "target" -> Direction => target(machine)?;
        /// Degrees from the nose to the goal: negative if the goal is below.
        "angleerror" -> f64 => error(machine, control::SteeringManager::angle_error)?;
        /// The degrees to go in pitch.
        "pitcherror" -> f64 => error(machine, |it| it.errors().x.to_degrees())?;
        /// The degrees to go in yaw.
        "yawerror" -> f64 => error(machine, |it| it.errors().y.to_degrees())?;
        /// The degrees to go in roll.
        "rollerror" -> f64 => error(machine, |it| it.errors().z.to_degrees())?;

        /// The loop from the error of pitch to its rate.
        "pitchpid" -> Gc<PidLoop> => rate_loop(machine, PITCH)?;
        /// The loop from the error of yaw to its rate.
        "yawpid" -> Gc<PidLoop> => rate_loop(machine, YAW)?;
        /// The loop from the error of roll to its rate.
        "rollpid" -> Gc<PidLoop> => rate_loop(machine, ROLL)?;
        /// Clears the loops' integrals.
        "resetpids"() => tune(machine, control::SteeringManager::reset)?;
        /// Undoes all tuning.
        "resettodefault"() => reset_to_default(machine)?;

        /// Turns are no faster than could be stopped in this many seconds.
        "maxstoppingtime" -> f64 => read(machine, |it| it.max_stopping_time)?,
            set(seconds: f64) => tune(machine, |it| it.max_stopping_time = seconds)?;
        /// Roll is steered only while the nose is within this many degrees of its goal.
        "rollcontrolanglerange" -> f64 => read(machine, |it| it.roll_control_range)?,
            set(degrees: f64) => tune(machine, |it| it.roll_control_range = degrees.clamp(1e-16, 180.0))?;
        /// The error of rate that is ignored in a slow turn.
        "torqueepsilonmin" -> f64 => read(machine, |it| it.rate_tolerance.0)?,
            set(rate: f64) => tune(machine, |it| it.rate_tolerance = (rate, it.rate_tolerance.1.max(rate)))?;
        /// The error of rate that is ignored in the fastest.
        "torqueepsilonmax" -> f64 => read(machine, |it| it.rate_tolerance.1)?,
            set(rate: f64) => tune(machine, |it| it.rate_tolerance = (it.rate_tolerance.0.min(rate), rate))?;

        /// The seconds in which the torque loop of pitch should settle.
        "pitchts" -> f64 => read(machine, |it| it.axes[PITCH].settling_time)?,
            set(seconds: f64) => tune(machine, |it| it.axes[PITCH].settling_time = seconds)?;
        /// The same for yaw.
        "yawts" -> f64 => read(machine, |it| it.axes[YAW].settling_time)?,
            set(seconds: f64) => tune(machine, |it| it.axes[YAW].settling_time = seconds)?;
        /// The same for roll.
        "rollts" -> f64 => read(machine, |it| it.axes[ROLL].settling_time)?,
            set(seconds: f64) => tune(machine, |it| it.axes[ROLL].settling_time = seconds)?;
        /// Added to the torque that the ship is believed to have in pitch.
        "pitchtorqueadjust" -> f64 => read(machine, |it| it.axes[PITCH].torque_adjust)?,
            set(torque: f64) => tune(machine, |it| it.axes[PITCH].torque_adjust = torque)?;
        /// The same for yaw.
        "yawtorqueadjust" -> f64 => read(machine, |it| it.axes[YAW].torque_adjust)?,
            set(torque: f64) => tune(machine, |it| it.axes[YAW].torque_adjust = torque)?;
        /// The same for roll.
        "rolltorqueadjust" -> f64 => read(machine, |it| it.axes[ROLL].torque_adjust)?,
            set(torque: f64) => tune(machine, |it| it.axes[ROLL].torque_adjust = torque)?;
        /// A factor on the torque that the ship is believed to have in pitch.
        "pitchtorquefactor" -> f64 => read(machine, |it| it.axes[PITCH].torque_factor)?,
            set(factor: f64) => tune(machine, |it| it.axes[PITCH].torque_factor = factor)?;
        /// The same for yaw.
        "yawtorquefactor" -> f64 => read(machine, |it| it.axes[YAW].torque_factor)?,
            set(factor: f64) => tune(machine, |it| it.axes[YAW].torque_factor = factor)?;
        /// The same for roll.
        "rolltorquefactor" -> f64 => read(machine, |it| it.axes[ROLL].torque_factor)?,
            set(factor: f64) => tune(machine, |it| it.axes[ROLL].torque_factor = factor)?;

        /// The ship's moments of inertia, as pitch, roll and yaw.
        "moi" -> Vec3 => by_axis(machine, |ship| ship.mass_properties().inertia)?;
        /// The torque that it has at full input.
        "rawtorque" | "controltorque" -> Vec3 => by_axis(machine, |ship| ship.torques().total())?;
        /// The last input.
        "actuation" -> Vec3 => by_axis(machine, kerbo_physics::Vessel::rotation_input)?;

        /// Whether the game would draw the facing.
        kept "showfacingvectors" -> bool => machine.flight.kept.shows_facing_vectors,
            set(is_on: bool) => machine.flight.kept.shows_facing_vectors = is_on;
        /// Whether the game would draw the rates.
        kept "showangularvectors" -> bool => machine.flight.kept.shows_angular_vectors,
            set(is_on: bool) => machine.flight.kept.shows_angular_vectors = is_on;
        /// Whether the game would print the loops' state.
        kept "showsteeringstats" -> bool => machine.flight.kept.shows_steering_statistics,
            set(is_on: bool) => machine.flight.kept.shows_steering_statistics = is_on;
        /// Whether the game would log the loops' state.
        kept "writecsvfiles" -> bool => machine.flight.kept.logs_steering,
            set(is_on: bool) => machine.flight.kept.logs_steering = is_on;
    }
}
