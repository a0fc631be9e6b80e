//! Action groups, and kOS's switches for all parts of a kind.

use kerbo_physics::assembly::{Action, ActionGroup, CanopyStage, Switch};
use kerbo_physics::parts::PartType;
use kerbo_physics::{Part, Vessel};

use crate::builtins::flight::parts::search::Kind;
use crate::builtins::flight::words::Words;
use crate::builtins::prelude::*;

const NAMED_GROUPS: Words<ActionGroup> = Words {
    what: "an action group",
    names: &[
        ("sas", ActionGroup::Sas),
        ("rcs", ActionGroup::Rcs),
        ("gear", ActionGroup::Gear),
        ("lights", ActionGroup::Lights),
        ("light", ActionGroup::Lights),
        ("brakes", ActionGroup::Brakes),
        ("abort", ActionGroup::Abort),
    ],
};

/// One of kOS's switches for all parts of a kind.
struct Bank {
    name: &'static str,
    has: Kind,
    /// Whether one part that is on makes the switch read true. Otherwise all must be.
    needs_one: bool,
}

const fn all(name: &'static str, has: Kind) -> Bank {
    Bank {
        name,
        has,
        needs_one: false,
    }
}

const fn any(name: &'static str, has: Kind) -> Bank {
    Bank {
        name,
        has,
        needs_one: true,
    }
}

static BANKS: [Bank; 10] = [
    all("legs", PartType::is_leg),
    all("panels", |it| it.has_module("ModuleDeployableSolarPanel")),
    all("ladders", |it| it.has_module("RetractableLadder")),
    any("bays", |it| {
        it.has_module("ModuleCargoBay") && it.fairing.is_none()
    }),
    all("radiators", |it| {
        it.has_module("ModuleActiveRadiator") || it.has_module("ModuleDeployableRadiator")
    }),
    all("deploydrills", is_drill),
    any("drills", is_drill),
    any("fuelcells", |it| {
        is_converter(it) && it.title.contains("Fuel Cell")
    }),
    any("isru", |it| {
        is_converter(it) && !it.title.contains("Fuel Cell")
    }),
    any("intakes", |it| it.has_module("ModuleResourceIntake")),
];

fn is_drill(kind: &PartType) -> bool {
    kind.has_module("ModuleResourceHarvester")
}

fn is_converter(kind: &PartType) -> bool {
    kind.has_module("ModuleResourceConverter")
}

variables! { pub VARIABLES: World, |machine, name| {
    /// An action group. AG11 and above belong to a mod.
    "sas" | "rcs" | "gear" | "lights" | "brakes" | "abort" | "ag#" -> bool => {
        let group = group_of_variable(machine, name)?;
        machine.scene()?.ship().controls.is_on(group)
    }, set(state: Value) => {
        let group = group_of_variable(machine, name)?;
        let state = switch_state(machine, name, state)?;
        if group == ActionGroup::Sas && state && !machine.scene()?.ship().controls.is_on(group) {
            machine.flight.kept.sas_came_on = Some(machine.clock.tick());
        }
        machine.change_world(|world, ship| world.set_action_group(ship, group, state))?
    };
    /// Whether the ship has parts of this kind, and all are out. For BAYS, one will do.
    "legs" | "panels" | "ladders" | "bays" -> bool => are_deployed(machine, name)?,
        set(state: Value) => deploy(machine, name, state)?;
    /// The same for parts whose work is not modelled.
    kept "radiators" | "deploydrills" | "drills" | "fuelcells" | "isru" | "intakes" -> bool =>
        are_deployed(machine, name)?,
        set(state: Value) => deploy(machine, name, state)?;
    /// Whether no parachute is still packed. At a body with air, turning it on arms them all.
    "chutes" -> bool => {
        let scene = machine.scene()?;
        let parts = scene.ship().parts();
        parts.iter().any(|part| part.kind.parachute.is_some()) && !parts.iter().any(is_packed)
    }, set(state: Value) => arm(machine, name, state, |_, part| is_packed(part))?;
    /// Whether no parachute that could safely open is still packed. Turning it on arms those.
    "chutessafe" -> bool => {
        let scene = machine.scene()?;
        !scene.ship().parts().iter().any(|part| is_ready(scene.ship(), part))
    }, set(state: Value) => arm(machine, name, state, is_ready)?;
}}

/// kOS casts what a switch is set to, so that 1 or "on" is an error.
#[inline]
fn switch_state(machine: &mut Machine, name: Value, state: Value) -> Result<bool> {
    match state.as_boolean() {
        Some(state) => Ok(state),
        None => fail!(
            "{} must be a Boolean, not {}",
            machine.describe(name)?.to_uppercase(),
            state.class().with_article()
        ),
    }
}

fn arm(
    machine: &mut Machine,
    name: Value,
    state: Value,
    is_meant: fn(&Vessel, &Part) -> bool,
) -> Result<()> {
    if switch_state(machine, name, state)? && machine.scene()?.ship().body().atmosphere.is_some() {
        act_on_all(machine, Action::ArmParachute, is_meant)?;
    }
    Ok(())
}

/// This is [`group`], without a copy of the name for those that scripts set in every tick.
fn group_of_variable(machine: &mut Machine, name: Value) -> Result<ActionGroup> {
    let name = machine.text_of(name)?;
    match NAMED_GROUPS
        .names
        .iter()
        .find(|(word, _)| name.equals_ascii(word))
    {
        Some(&(_, group)) => Ok(group),
        None => group(&name.to_utf8()),
    }
}

/// The group that scripts call `name`.
pub fn group(name: &str) -> Result<ActionGroup> {
    let numbered = name
        .split_at_checked(2)
        .filter(|(prefix, _)| prefix.eq_ignore_ascii_case("ag"));
    match numbered.and_then(|(_, number)| number.parse().ok()) {
        Some(number @ 1..=10) => Ok(ActionGroup::Custom(number)),
        Some(_) => Err(Stop::unavailable(format!(
            "{}, of Action Groups Extended,",
            name.to_uppercase()
        ))),
        None => NAMED_GROUPS.parse(name),
    }
}

fn is_packed(part: &Part) -> bool {
    part.kind.parachute.is_some() && part.canopy.stage == CanopyStage::Packed
}

fn is_ready(vessel: &Vessel, part: &Part) -> bool {
    is_packed(part) && vessel.is_safe_to_open(part)
}

/// A fixed panel is always out.
fn is_fixed(part: &Part) -> bool {
    part.kind
        .solar_panel
        .as_ref()
        .is_some_and(|panel| !panel.tracking)
}

fn bank(machine: &mut Machine, name: Value) -> Result<&'static Bank> {
    let name = machine.text_of(name)?;
    let found = BANKS.iter().find(|bank| name.equals_ascii(bank.name));
    found.ok_or_else(|| Stop::unavailable(name.to_string()))
}

fn are_deployed(machine: &mut Machine, switch: Value) -> Result<bool> {
    let bank = bank(machine, switch)?;
    let scene = machine.scene()?;
    let parts = scene
        .ship()
        .parts()
        .iter()
        .filter(|part| (bank.has)(&part.kind));
    let states = parts.map(|part| part.is_deployed || is_fixed(part));
    let both = |left, right| {
        if bank.needs_one {
            left || right
        } else {
            left && right
        }
    };
    Ok(states.reduce(both).unwrap_or(false))
}

fn deploy(machine: &mut Machine, switch: Value, state: Value) -> Result<()> {
    let bank = bank(machine, switch)?;
    let state = switch_state(machine, switch, state)?;
    act_on_all(machine, Action::Deploy(Switch::to(state)), |_, part| {
        (bank.has)(&part.kind) && !is_fixed(part) && part.is_deployed != state
    })
}

fn act_on_all(
    machine: &mut Machine,
    action: Action,
    is_meant: impl Fn(&Vessel, &Part) -> bool,
) -> Result<()> {
    let scene = machine.scene()?;
    let meant = scene
        .ship()
        .parts()
        .iter()
        .filter(|part| is_meant(scene.ship(), part));
    let actions: Vec<_> = meant.map(|part| (part.id, action)).collect();
    drop(scene);
    machine.change_world(|world, ship| world.act(ship, &actions))
}
