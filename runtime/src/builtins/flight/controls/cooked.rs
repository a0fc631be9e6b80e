//! Cooked control: `THROTTLE`, `STEERING` and the modes of SAS.

use kerbo_physics::assembly::ActionGroup;
use kerbo_physics::control::{NavMode, SasMode, Steering};
use kerbo_physics::{STEP, VesselId};

use super::steering_manager::{SteeringManager, adopt_gains};
use crate::builtins::flight::Scene;
use crate::builtins::flight::space::coordinates::GeoCoordinates;
use crate::builtins::flight::space::node::Node;
use crate::builtins::flight::words::Words;
use crate::builtins::prelude::*;
use crate::builtins::structures::direction::Direction;
use crate::vm::machine::Control;

/// A script may turn SAS off just after it locks STEERING. After this many ticks it has forgotten.
const TICKS_TO_TURN_SAS_OFF: u64 = 50;

/// No tick of physics warp is longer.
const LONGEST_PHYSICS_TICK: f64 = 4.5 * STEP;

pub(crate) const SAS_MODES: Words<SasMode> = Words {
    what: "a mode of SAS",
    names: &[
        ("STABILITYASSIST", SasMode::StabilityAssist),
        ("STABILITY", SasMode::StabilityAssist),
        ("PROGRADE", SasMode::Prograde),
        ("RETROGRADE", SasMode::Retrograde),
        ("NORMAL", SasMode::Normal),
        ("ANTINORMAL", SasMode::Antinormal),
        ("RADIALOUT", SasMode::RadialOut),
        ("RADIALIN", SasMode::RadialIn),
        ("TARGET", SasMode::Target),
        ("ANTITARGET", SasMode::AntiTarget),
        ("MANEUVER", SasMode::Maneuver),
    ],
};

pub(crate) const NAV_MODES: Words<NavMode> = Words {
    what: "a mode of the navball",
    names: &[
        ("ORBIT", NavMode::Orbit),
        ("SURFACE", NavMode::Surface),
        ("TARGET", NavMode::Target),
    ],
};

functions! { pub FUNCTIONS: World, |machine| {
    /// Sets SASMODE.
    "selectautopilotmode"(mode: String) => set_sas_mode(machine, &mode)?;
    /// Hands a control back to the pilot, if `enabled` is false.
    "toggleflybywire"(control: String, enabled: bool) => match Control::named(&control.to_lowercase()) {
        Some(control) if !enabled => machine.release_control(control),
        Some(_) => (),
        None => fail!("\"{control}\" is not a control"),
    };
}}

variables! { pub VARIABLES: World, |machine, name| {
    /// The throttle, from 0 to 1.
    "throttle" -> f64 => throttle(&machine.scene()?), set(throttle: Value) => {
        let throttle = fraction(throttle, "THROTTLE")?;
        machine.flight.kept.holds_throttle = true;
        // A lock sets it in every tick. While it stays the same, the flight is left undisturbed.
        if !machine.holds_throttle(throttle) {
            machine.change_ship(|ship| ship.controls.throttle = Some(throttle))?;
            if machine.clock.tick_seconds() > LONGEST_PHYSICS_TICK && throttle > 0.0 {
                notice_burn_on_rails(machine)?;
            }
        }
    };
    /// Where to point: a direction, a vector, a node or "KILL".
    "steering" -> Direction => goal(&machine.scene()?), set(goal: Value) => {
        let steering = steering(&machine.scene()?, goal)?;
        let rate_loops = machine.flight.kept.rate_loops;
        machine.flight.kept.holds_steering = true;
        let is_sas_on = machine.change_ship(|ship| {
            ship.controls.steering = Some(steering);
            adopt_gains(rate_loops, &mut ship.steering);
            ship.controls.is_on(ActionGroup::Sas)
        })?;
        if is_sas_on {
            notice_sas_against_steering(machine)?;
        }
    };
    /// The tuning of cooked steering.
    "steeringmanager" -> SteeringManager => SteeringManager;
    /// What SAS points at.
    "sasmode" -> &str => SAS_MODES.name(machine.scene()?.ship().controls.sas_mode),
        set(mode: String) => set_sas_mode(machine, &mode)?;
    /// What the navball, and so SAS, measures velocity against.
    "navmode" -> &str => {
        let scene = machine.scene()?;
        scene.require_active("NAVMODE")?;
        NAV_MODES.name(scene.ship().controls.nav_mode)
    }, set(mode: String) => set_nav_mode(machine, &mode)?;
    /// The throttle of wheels, which are not modelled.
    kept "wheelthrottle" -> f64 => machine.flight.kept.wheel_throttle,
        set(throttle: Value) =>
            machine.flight.kept.wheel_throttle = fraction(throttle, "WHEELTHROTTLE")?;
    /// The heading to drive on, from a number, a place or a vessel. Wheels are not modelled.
    kept "wheelsteering" -> f64 => machine.flight.kept.wheel_steering,
        set(goal: Value) => machine.flight.kept.wheel_steering = wheel_heading(machine, goal)?;
    /// Whether the map is shown.
    kept "mapview" -> bool => machine.flight.kept.is_map_shown,
        set(is_shown: bool) => machine.flight.kept.is_map_shown = is_shown;
}}

/// kOS gives back what a script holds the throttle at, even while that has no effect.
#[inline]
fn throttle(scene: &Scene) -> f64 {
    let controls = &scene.ship().controls;
    match controls.throttle {
        Some(held) => held.clamp(0.0, 1.0),
        None => controls.effective_throttle(),
    }
}

#[cold]
fn notice_burn_on_rails(machine: &mut Machine) -> Result<()> {
    let warp = *machine.scene()?.warp();
    if warp.is_on_rails() && warp.index() > 0 {
        machine.flight.kept.burn_on_rails = Some(machine.clock.elapsed());
    }
    Ok(())
}

#[cold]
fn notice_sas_against_steering(machine: &mut Machine) -> Result<()> {
    machine.flight.kept.ticks_against_sas += 1;
    if machine.flight.kept.ticks_against_sas != TICKS_TO_TURN_SAS_OFF {
        return Ok(());
    }
    let message = "SAS is on while STEERING is locked, and in the game the two fight: turn SAS off";
    machine.computer.terminal.note(message)
}

fn wheel_heading(machine: &mut Machine, goal: Value) -> Result<f64> {
    let scene = machine.scene()?;
    if let Some(vessel) = VesselId::from_value(goal) {
        return Ok(
            scene.heading_to(scene.position_of(kerbo_physics::vessel::Target::Vessel(vessel))?)
        );
    }
    if let Some(place) = GeoCoordinates::from_value(goal) {
        return Ok(scene.heading_to(place.position(&scene, None)));
    }
    fraction(goal, "WHEELSTEERING")
        .map_err(|stop| stop.help("a Vessel or GeoCoordinates will do too"))
}

fn set_nav_mode(machine: &mut Machine, name: &str) -> Result<()> {
    machine.scene()?.require_active("NAVMODE")?;
    let mode = if name.is_empty() {
        NavMode::Orbit
    } else {
        NAV_MODES.parse(name)?
    };
    if mode == NavMode::Target && machine.scene()?.ship().target.is_none() {
        fail!("the navball cannot measure against a target, since there is none");
    }
    machine.change_ship(|ship| ship.controls.nav_mode = mode)
}

pub(crate) fn is_suppressed(machine: &mut Machine) -> Result<bool> {
    Ok(machine.flight.has_begun() && machine.scene()?.ship().controls.is_suppressed())
}

/// The setting is the game's, so it holds for every vessel.
pub(crate) fn suppress(machine: &mut Machine, state: bool) -> Result<()> {
    if is_suppressed(machine)? == state {
        return Ok(());
    }
    let all: Vec<_> = machine.scene()?.vessels().iter().map(|it| it.id).collect();
    all.into_iter()
        .try_for_each(|id| machine.change_vessel(id, |it| it.controls.suppress(state)))
}

/// A throttle's value. As in kOS, a Boolean or the text of a number will do.
fn fraction(value: Value, control: &str) -> Result<f64> {
    let converted = || {
        value
            .as_boolean()
            .map(f64::from)
            .or_else(|| String::from_value(value)?.trim().parse().ok())
    };
    let number = value.as_number().or_else(converted);
    number.ok_or_else(|| {
        Stop::error(format!(
            "{control} must be a number, not {}",
            value.class().with_article()
        ))
    })
}

fn steering(scene: &Scene, goal: Value) -> Result<Steering> {
    let along = |fore: Vec3| Steering::Direction(Quat::look(fore, scene.raw(scene.ship().up())));
    if let Some(direction) = goal.downcast::<Direction>() {
        Ok(Steering::Direction(direction.rotation))
    } else if let Some(vector) = Vec3::from_value(goal) {
        Ok(along(vector))
    } else if let Some(node) = goal.downcast::<Node>() {
        Ok(along(scene.raw(node.burn_vector(scene)?)))
    } else if String::from_value(goal).is_some_and(|word| word.eq_ignore_ascii_case("kill")) {
        Ok(Steering::Kill)
    } else {
        fail!(
            "STEERING must be a Direction, a Vector, a Node or \"KILL\", not {}",
            goal.class().with_article()
        )
    }
}

/// What cooked steering aims for: the present facing if it aims for nothing else.
pub(super) fn goal(scene: &Scene) -> Direction {
    match scene.ship().controls.steering {
        Some(Steering::Direction(goal)) => Direction::from(goal),
        Some(Steering::Kill) | None => scene.direction(scene.ship().facing()),
    }
}

fn set_sas_mode(machine: &mut Machine, name: &str) -> Result<()> {
    let mode = if name.is_empty() {
        SasMode::StabilityAssist
    } else {
        SAS_MODES.parse(name)?
    };
    let is_lost = machine.flight.kept.sas_came_on == Some(machine.clock.tick())
        && mode != SasMode::StabilityAssist;
    machine.change_ship(|ship| {
        match mode {
            SasMode::Maneuver if ship.nodes().is_empty() => {
                fail!("SAS cannot point at a node, since there is none")
            }
            SasMode::Target | SasMode::AntiTarget if ship.target.is_none() => {
                fail!("SAS cannot point at a target, since there is none")
            }
            _ if is_lost => {}
            _ => ship.controls.sas_mode = mode,
        }
        Ok(())
    })??;
    if is_lost {
        let message =
            "the game forgets a SASMODE that is set in the tick of SAS ON: WAIT 0 between them";
        machine.computer.terminal.note(message)?;
    }
    Ok(())
}

impl Machine {
    /// Hands a control back to the pilot, as UNLOCK does.
    pub(crate) fn release_control(&mut self, control: Control) {
        if !self.flight.has_begun() {
            return;
        }
        // With no ship left there is nothing to let go of.
        match control {
            Control::Throttle => {
                self.flight.kept.holds_throttle = false;
                self.change_ship(|ship| ship.controls.throttle = None).ok();
            }
            Control::Steering => {
                self.flight.kept.holds_steering = false;
                if let Ok(Some(Steering::Direction(goal))) =
                    self.change_ship(|ship| ship.controls.steering.take())
                {
                    self.flight.kept.last_goal = Some(goal);
                }
            }
            Control::WheelThrottle | Control::WheelSteering => {}
        }
    }

    /// Hands back the controls that this machine holds, as the end of a program does. The raw ones
    /// stay set.
    pub(crate) fn release_controls(&mut self) {
        if self.flight.kept.holds_throttle {
            self.release_control(Control::Throttle);
        }
        if self.flight.kept.holds_steering {
            self.release_control(Control::Steering);
        }
    }
}
