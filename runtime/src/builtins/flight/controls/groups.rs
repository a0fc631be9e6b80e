//! Action groups, and kOS's switches for all parts of a kind.

use kerbo_physics::assembly::{Action, ActionGroup, CanopyStage, Switch};
use kerbo_physics::{Part, Vessel};

use crate::builtins::flight::words::Words;
use crate::builtins::prelude::*;
use crate::vm::ops::truth;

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

/// The module that marks the parts of each switch.
const SWITCHES: Words<&str> = Words {
    what: "a switch",
    names: &[
        ("legs", "ModuleWheelDeployment"),
        ("panels", "ModuleDeployableSolarPanel"),
        ("ladders", "RetractableLadder"),
        ("bays", "ModuleCargoBay"),
        ("radiators", "ModuleDeployableRadiator"),
        ("deploydrills", "ModuleAnimationGroup"),
        ("drills", "ModuleResourceHarvester"),
        ("fuelcells", "ModuleResourceConverter"),
        ("isru", "ModuleOverheatDisplay"),
        ("intakes", "ModuleResourceIntake"),
    ],
};

variables! { pub VARIABLES: World, |machine, name| {
    /// An action group. AG11 and above belong to a mod.
    "sas" | "rcs" | "gear" | "lights" | "brakes" | "abort" | "ag#" -> bool => {
        let group = group_of_variable(machine, name)?;
        machine.scene()?.ship().controls.is_on(group)
    }, set(state: Value) => {
        let group = group_of_variable(machine, name)?;
        let state = truth(state)?;
        machine.change_world(|world, ship| world.set_action_group(ship, group, state))?
    };
    /// Whether the ship has parts of this kind, and all are out.
    "legs" | "panels" | "ladders" | "bays" -> bool => are_deployed(machine, name)?,
        set(state: Value) => deploy(machine, name, truth(state)?)?;
    /// The same for parts whose work is not modelled.
    kept "radiators" | "deploydrills" | "drills" | "fuelcells" | "isru" | "intakes" -> bool =>
        are_deployed(machine, name)?,
        set(state: Value) => deploy(machine, name, truth(state)?)?;
    /// Whether no parachute is still packed. Turning it on arms them all.
    "chutes" -> bool => {
        let scene = machine.scene()?;
        let parts = scene.ship().parts();
        parts.iter().any(|part| part.kind.parachute.is_some()) && !parts.iter().any(is_packed)
    }, set(state: Value) => if truth(state)? { act_on_all(machine, Action::ArmParachute, |_, part| is_packed(part))? };
    /// Whether no parachute that could safely open is still packed. Turning it on arms those.
    "chutessafe" -> bool => {
        let scene = machine.scene()?;
        !scene.ship().parts().iter().any(|part| is_ready(scene.ship(), part))
    }, set(state: Value) => if truth(state)? { act_on_all(machine, Action::ArmParachute, is_ready)? };
}}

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

/// Fixed panels and fairings have the module, but nothing to move.
fn moves(part: &Part, module: &str) -> bool {
    let is_fixed = part
        .kind
        .solar_panel
        .as_ref()
        .is_some_and(|panel| !panel.tracking)
        || part.kind.fairing.is_some();
    part.kind.has_module(module) && !is_fixed
}

fn are_deployed(machine: &mut Machine, switch: Value) -> Result<bool> {
    let module = SWITCHES.parse(&machine.describe(switch)?)?;
    let scene = machine.scene()?;
    let states = scene
        .ship()
        .parts()
        .iter()
        .filter(|part| moves(part, module))
        .map(|part| part.is_deployed);
    Ok(states.reduce(|left, right| left && right).unwrap_or(false))
}

fn deploy(machine: &mut Machine, switch: Value, state: bool) -> Result<()> {
    let module = SWITCHES.parse(&machine.describe(switch)?)?;
    act_on_all(machine, Action::Deploy(Switch::to(state)), |_, part| {
        moves(part, module) && part.is_deployed != state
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
