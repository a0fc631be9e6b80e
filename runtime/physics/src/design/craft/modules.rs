//! The player's settings and action groups, from a part's `MODULE` blocks.

use super::FARTHEST;
use crate::assembly::{Action, ActionBinding, ActionGroup, Fairing, Part, Switch};
use crate::design::{ConfigNode, LoadError};

/// Far more than a player draws. Each is tried against every part.
const MOST_RINGS: usize = 200;

pub(super) fn read(part: &mut Part, module: &ConfigNode) -> Result<(), LoadError> {
    let name = module.text("name").unwrap_or_default();
    for entry in module
        .blocks("ACTIONS")
        .flat_map(|actions| &actions.children)
    {
        let groups = entry
            .text("actionGroup")
            .unwrap_or_default()
            .split(',')
            .map(str::trim);
        let bind = |group| {
            Some(ActionBinding {
                group: ActionGroup::named(group)?,
                action: action(name, entry.name)?,
            })
        };
        part.bindings.extend(groups.filter_map(bind));
    }
    read_settings(part, name, module)
}

fn read_settings(part: &mut Part, name: &str, module: &ConfigNode) -> Result<(), LoadError> {
    let share = |key| {
        Ok::<_, LoadError>(
            module
                .number(key)?
                .map_or(1.0, |percent| (percent / 100.0).clamp(0.0, 1.0)),
        )
    };
    let flags = |keys: [&str; 3]| keys.map(|key| module.flag(key).unwrap_or(true));
    match name {
        "ModuleEngines" | "ModuleEnginesFX" => part.engine.limiter = share("thrustPercentage")?,
        "ModuleGimbal" => {
            part.gimbal.limiter = share("gimbalLimiter")?;
            part.gimbal.is_locked = module.flag("gimbalLock").unwrap_or(false);
            part.gimbal.rotation = flags(["enablePitch", "enableYaw", "enableRoll"]);
        }
        "ModuleRCS" | "ModuleRCSFX" => {
            part.rcs.limiter = share("thrustPercentage")?;
            part.rcs.is_enabled = module.flag("rcsEnabled").unwrap_or(true);
            part.rcs.rotation = flags(["enablePitch", "enableYaw", "enableRoll"]);
            part.rcs.translation = flags(["enableX", "enableY", "enableZ"]);
        }
        "ModuleReactionWheel" if module.text("WheelState") == Some("Disabled") => {
            part.wheel_authority = 0.0
        }
        "ModuleReactionWheel" => part.wheel_authority = share("authorityLimiter")?,
        "ModuleParachute" => {
            let canopy = &mut part.canopy;
            canopy.deploy_altitude = module
                .number("deployAltitude")?
                .unwrap_or(canopy.deploy_altitude);
            canopy.min_pressure = module
                .number("minAirPressureToOpen")?
                .unwrap_or(canopy.min_pressure);
        }
        "ModuleToggleCrossfeed" => {
            part.crossfeed = module.flag("crossfeedStatus").unwrap_or(part.crossfeed)
        }
        "ModuleWheelDeployment" => {
            part.is_deployed = module.text("stateString") == Some("Deployed")
        }
        "ModuleDeployableSolarPanel" | "ModuleDeployableAntenna" => {
            part.is_deployed = module.text("deployState") == Some("EXTENDED");
        }
        "ModuleEnviroSensor" => part.is_deployed = module.flag("sensorActive").unwrap_or(false),
        "ModuleProceduralFairing" => part.fairing = read_fairing(module)?,
        "KOSNameTag" => module
            .text("nameTag")
            .unwrap_or_default()
            .clone_into(&mut part.tag),
        // Players often give command parts a processor by a patch, so any part may have one.
        "kOSProcessor" => {
            part.disk = module
                .number("diskSpace")?
                .map(|bytes| bytes as u64)
                .or(part.disk);
            part.boot_file = module
                .text("bootFile")
                .filter(|file| !["", "None"].contains(file))
                .map(str::to_owned);
        }
        _ => {}
    }
    Ok(())
}

fn read_fairing(module: &ConfigNode) -> Result<Option<Fairing>, LoadError> {
    if let Some(excess) = module.blocks("XSECTION").nth(MOST_RINGS) {
        return Err(LoadError::limit(
            excess.line,
            format!("a fairing may have {MOST_RINGS} sections at most"),
        ));
    }
    let size = |ring: &ConfigNode, key| {
        ring.required(key)?
            .numbers()
            .map(|[size]| size.clamp(0.0, FARTHEST))
    };
    let rings = module
        .blocks("XSECTION")
        .map(|ring| Ok((size(ring, "h")?, size(ring, "r")?)));
    let rings: Vec<_> = rings.collect::<Result<_, LoadError>>()?;
    Ok((rings.len() > 1).then_some(Fairing { rings }))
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
        "ModuleProceduralFairing" => Action::JettisonFairing,
        "ModuleParachute" if says(&["Cut"]) => Action::CutParachute,
        "ModuleParachute" => Action::ArmParachute,
        "ModuleDeployableSolarPanel"
        | "ModuleDeployableAntenna"
        | "ModuleWheelDeployment"
        | "RetractableLadder"
        | "ModuleAnimateGeneric"
        | "ModuleLight" => Action::Deploy(switch),
        _ => return None,
    })
}
