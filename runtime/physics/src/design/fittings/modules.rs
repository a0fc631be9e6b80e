//! The player's settings, from a part's `MODULE` blocks.

use super::{FARTHEST, actions};
use crate::assembly::{Details, Fairing, Part, WheelMode};
use crate::config::{ConfigNode, LoadError};
use crate::design::Omissions;
use crate::parts::{Origin, support};

/// Far more than a player draws. Each is tried against every part.
const MOST_RINGS: usize = 200;

/// The switches that change a flight and are not modelled: the module, the key, and what it is.
const UNMODELLED_SWITCHES: [(&str, &str, &str); 4] = [
    ("ModuleControlSurface", "deploy", "the deployed flap"),
    (
        "ModuleEngines",
        "independentThrottle",
        "the independent throttle",
    ),
    (
        "ModuleEnginesFX",
        "independentThrottle",
        "the independent throttle",
    ),
    (
        "ModuleRCSFX",
        "stagingEnabled",
        "the staging of the thrusters",
    ),
];

pub(super) fn read(
    part: &mut Part,
    details: &mut Details,
    module: &ConfigNode,
    omissions: &mut Omissions,
) -> Result<(), LoadError> {
    let name = module.text("name").unwrap_or_default();
    read_computer(part, name, module)?;
    if details.file.origin == Origin::StandIn {
        return Ok(());
    }
    if !part.kind.has_module(name) && !is_of_an_older_game(name) && !support::is_supported(name) {
        omissions.add_feature(&part.kind.name, name.to_owned());
    }
    for (owner, key, feature) in UNMODELLED_SWITCHES {
        if owner == name
            && module.flag(key) == Some(true)
            && (key != "stagingEnabled" || part.fires_in.is_some())
        {
            omissions.add_feature(&part.kind.name, feature.to_owned());
        }
    }
    actions::read(part, details, name, module, omissions);
    read_deployment(part, details, name, module)?;
    read_settings(part, details, name, module)
}

/// Whether a stock part may have had this module before the game gave it another.
fn is_of_an_older_game(module: &str) -> bool {
    [
        "",
        "ModuleEngines",
        "ModuleEnginesFX",
        "ModuleLandingLeg",
        "ModuleLandingGear",
        "ModuleWheel",
    ]
    .contains(&module)
}

/// Players often give command parts a processor by a patch, so any part may have one.
fn read_computer(part: &mut Part, name: &str, module: &ConfigNode) -> Result<(), LoadError> {
    match name {
        "KOSNameTag" => module
            .text("nameTag")
            .unwrap_or_default()
            .clone_into(&mut part.tag),
        "kOSProcessor" => {
            part.disk = module
                .number("diskSpace")?
                .map(|bytes| bytes as u64)
                .or(part.disk);
            let boot_file = module
                .text("bootFile")
                .filter(|file| !["", "None"].contains(file));
            part.boot_file = boot_file.map(str::to_owned);
        }
        _ => {}
    }
    Ok(())
}

/// Whether the part is out, open or on.
fn read_deployment(
    part: &mut Part,
    details: &mut Details,
    name: &str,
    module: &ConfigNode,
) -> Result<(), LoadError> {
    match name {
        "ModuleWheelDeployment" => {
            part.is_deployed = matches!(
                module.text("stateString"),
                Some("Deployed" | "Deploying...")
            )
        }
        "ModuleDeployableSolarPanel" | "ModuleDeployableAntenna" | "ModuleDeployableRadiator" => {
            let state = module.text("deployState").or(module.text("stateString"));
            part.is_deployed = matches!(state, Some("EXTENDED" | "EXTENDING"));
        }
        "ModuleAnimateGeneric" if part.kind.has_module(name) => {
            let is_at_end = module.number("animTime")?.is_some_and(|time| time > 0.5);
            part.is_deployed = is_at_end != details.file.starts_open();
        }
        "RetractableLadder" => part.is_deployed = module.text("StateName") == Some("Extended"),
        "ModuleEnviroSensor" => part.is_deployed = module.flag("sensorActive").unwrap_or(false),
        "ModuleLight" if details.file.has_extra_lamp() => {
            details.is_lamp_on = module.flag("isOn").unwrap_or(false)
        }
        "ModuleLight" => part.is_deployed = module.flag("isOn").unwrap_or(false),
        _ => {}
    }
    Ok(())
}

fn read_settings(
    part: &mut Part,
    details: &mut Details,
    name: &str,
    module: &ConfigNode,
) -> Result<(), LoadError> {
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
            part.rcs.follows_throttle = module.flag("useThrottle").unwrap_or(false);
            part.rcs.is_full_thrust = module.flag("fullThrust").unwrap_or(false);
        }
        "ModuleReactionWheel" => {
            let is_off = module.text("WheelState") == Some("Disabled");
            part.wheel_authority = if is_off {
                0.0
            } else {
                share("authorityLimiter")?
            };
            let mode = module.number("actuatorModeCycle")?.unwrap_or(0.0) as usize;
            details.wheel_mode = WheelMode::ALL
                .get(mode)
                .copied()
                .unwrap_or(WheelMode::Normal);
        }
        "ModuleControlSurface" => {
            let percent = module.number("authorityLimiter")?.unwrap_or(100.0);
            details.surface_authority = (percent / 100.0).clamp(-1.5, 1.5);
            details.surface_axes = ["ignorePitch", "ignoreYaw", "ignoreRoll"]
                .map(|key| module.flag(key) != Some(true));
        }
        "ModuleDecouple" | "ModuleAnchoredDecoupler" => {
            details.ejection = share("ejectionForcePercent")?
        }
        "ModuleJettison" => details.allows_shroud = module.flag("shroudHideOverride") != Some(true),
        "ModuleCommand" => {
            details.is_hibernating = module.flag("hibernation").unwrap_or(false);
            let chosen = module.text("activeControlPointName");
            let mut points = details.file.control_points.iter();
            if let Some(&(_, turn)) = points.find(|(name, _)| Some(name.as_str()) == chosen) {
                details.control_turn = turn;
            }
        }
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
        "ModuleProceduralFairing" => {
            part.fairing = read_fairing(module)?;
            details.is_interstage = module.text("interstageCraftID").is_some_and(|id| id != "0");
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
