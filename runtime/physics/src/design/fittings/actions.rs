//! The actions that the player has put in action groups.

use crate::assembly::{Action, ActionBinding, ActionGroup, Details, Part, Switch};
use crate::config::ConfigNode;
use crate::design::Omissions;

/// The modules whose other actions would change a flight.
const WEIGHTY_MODULES: [&str; 8] = [
    "ModuleCommand",
    "ModuleControlSurface",
    "ModuleEngines",
    "ModuleEnginesFX",
    "ModuleGimbal",
    "ModuleJettison",
    "ModuleReactionWheel",
    "kOSProcessor",
];

pub(super) fn read(
    part: &mut Part,
    details: &Details,
    name: &str,
    module: &ConfigNode,
    omissions: &mut Omissions,
) {
    // Such a lamp follows the Light group by itself, since `Deploy` would move the part.
    if name == "ModuleLight" && details.file.has_extra_lamp() {
        return;
    }
    for entry in module
        .blocks("ACTIONS")
        .flat_map(|actions| &actions.children)
    {
        let groups = entry.text("actionGroup").unwrap_or_default().split(',');
        for group in groups.filter_map(|group| ActionGroup::named(group.trim())) {
            match action(name, entry.name) {
                Some(action) => part.bindings.push(ActionBinding { group, action }),
                None if WEIGHTY_MODULES.contains(&name)
                    && !works_the_terminal(name, entry.name) =>
                {
                    omissions.add_feature(&part.kind.name, format!("the action {}", entry.name));
                }
                None => {}
            }
        }
    }
}

fn works_the_terminal(module: &str, action: &str) -> bool {
    module == "kOSProcessor" && ["Activate", "Deactivate", "Toggle"].contains(&action)
}

/// The action that the game calls `name` in a module, if it is one that is modelled.
fn action(module: &str, name: &str) -> Option<Action> {
    let says = |words: &[&str]| words.iter().any(|word| name.contains(word));
    let switch = if says(&["Toggle", "Panels"]) || name == "OnAction" {
        Switch::Toggle
    } else {
        Switch::to(!says(&[
            "Shutdown",
            "Deactivate",
            "Retract",
            "Off",
            "Free",
            "Disable",
        ]))
    };
    Some(match module {
        "ModuleEngines" | "ModuleEnginesFX" if !says(&["Throttle"]) => Action::Engine(switch),
        "ModuleGimbal" if !says(&["Pitch", "Yaw", "Roll"]) => Action::GimbalLock(switch),
        "ModuleRCS" | "ModuleRCSFX" => Action::Rcs(switch),
        "ModuleReactionWheel" if !says(&["Cycle"]) => Action::Wheel(switch),
        "ModuleToggleCrossfeed" => Action::Crossfeed(switch),
        "ModuleDecouple" | "ModuleAnchoredDecoupler" | "LaunchClamp" => Action::Decouple,
        "ModuleDockingNode" if says(&["Decouple", "Undock"]) => Action::Decouple,
        "ModuleProceduralFairing" => Action::JettisonFairing,
        "ModuleParachute" if says(&["Cut"]) => Action::CutParachute,
        "ModuleParachute" => Action::ArmParachute,
        "ModuleDeployableSolarPanel"
        | "ModuleDeployableAntenna"
        | "ModuleWheelDeployment"
        | "ModuleDeployableRadiator"
        | "RetractableLadder"
        | "ModuleAnimateGeneric"
        | "ModuleLight" => Action::Deploy(switch),
        _ => return None,
    })
}
