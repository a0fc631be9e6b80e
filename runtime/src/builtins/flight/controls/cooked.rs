//! Cooked control: `THROTTLE`, `STEERING` and the modes of SAS.

use kerbo_physics::control::{NavMode, RawControls, SasMode, Steering};

use super::steering_manager::{SteeringManager, adopt_gains};
use crate::builtins::flight::Scene;
use crate::builtins::flight::space::node::Node;
use crate::builtins::flight::words::Words;
use crate::builtins::prelude::*;
use crate::builtins::structures::direction::Direction;
use crate::vm::machine::Control;

const SAS_MODES: Words<SasMode> = Words {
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

const NAV_MODES: Words<NavMode> = Words {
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
    "throttle" -> f64 => machine.scene()?.ship().controls.effective_throttle(), set(throttle: Value) => {
        let throttle = fraction(throttle, "THROTTLE")?;
        // A lock sets it in every tick. While it stays the same, the flight is left undisturbed.
        if !machine.holds_throttle(throttle) {
            machine.change_ship(|ship| ship.controls.throttle = Some(throttle))?;
        }
    };
    /// Where to point: a direction, a vector, a node or "KILL".
    "steering" -> Direction => goal(&machine.scene()?), set(goal: Value) => {
        let steering = steering(&machine.scene()?, goal)?;
        let rate_loops = machine.flight.kept.rate_loops;
        machine.change_ship(|ship| {
            ship.controls.steering = Some(steering);
            adopt_gains(rate_loops, &mut ship.steering);
        })?
    };
    /// The tuning of cooked steering.
    "steeringmanager" -> SteeringManager => SteeringManager;
    /// What SAS points at.
    "sasmode" -> &str => SAS_MODES.name(machine.scene()?.ship().controls.sas_mode),
        set(mode: String) => set_sas_mode(machine, &mode)?;
    /// What the navball, and so SAS, measures velocity against.
    "navmode" -> &str => NAV_MODES.name(machine.scene()?.ship().controls.nav_mode), set(mode: String) => {
        let mode = NAV_MODES.parse(&mode)?;
        machine.change_ship(|ship| ship.controls.nav_mode = mode)?
    };
    /// The throttle of wheels, which are not modelled.
    kept "wheelthrottle" -> f64 => machine.flight.kept.wheel_throttle,
        set(throttle: Value) =>
            machine.flight.kept.wheel_throttle = fraction(throttle, "WHEELTHROTTLE")?.clamp(-1.0, 1.0);
    /// Where to drive. Wheels are not modelled.
    kept "wheelsteering" -> Value => machine.flight.kept.wheel_steering.unwrap_or(Value::ZERO),
        set(goal: Value) => machine.flight.kept.wheel_steering = Some(goal);
    /// Whether the map is shown.
    kept "mapview" -> bool => machine.flight.kept.is_map_shown,
        set(is_shown: bool) => machine.flight.kept.is_map_shown = is_shown;
}}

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
    machine.change_ship(|ship| {
        match mode {
            SasMode::Maneuver if ship.nodes().is_empty() => {
                fail!("SAS cannot point at a node, since there is none")
            }
            SasMode::Target | SasMode::AntiTarget if ship.target.is_none() => {
                fail!("SAS cannot point at a target, since there is none")
            }
            _ => ship.controls.sas_mode = mode,
        }
        Ok(())
    })?
}

impl Machine {
    /// Hands a control back to the pilot, as UNLOCK does.
    pub(crate) fn release_control(&mut self, control: Control) {
        self.let_go(|controls| match control {
            Control::Throttle => controls.throttle = None,
            Control::Steering => controls.steering = None,
            Control::WheelThrottle | Control::WheelSteering => {}
        });
    }

    /// Hands all controls back, as the end of a program does.
    pub(crate) fn release_controls(&mut self) {
        self.let_go(|controls| {
            controls.throttle = None;
            controls.steering = None;
            controls.raw = RawControls::default();
        });
    }

    fn let_go(&mut self, release: impl FnOnce(&mut kerbo_physics::control::Controls)) {
        if self.flight.has_begun() {
            // With no ship left there is nothing to let go of.
            self.change_ship(|ship| release(&mut ship.controls)).ok();
        }
    }
}
