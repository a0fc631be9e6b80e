//! Tells the player what a vessel has and the model lacks.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use kerbo_engine::Error;
use kerbo_physics::Assembly;
use kerbo_physics::design::Omissions;
use kerbo_physics::game::unmodelled_modules;

use crate::{UnknownParts, Warn};

/// Mods, each with how the names of its parts and resources start.
const MODS: [(&str, &str); 27] = [
    ("B9 Aerospace or Procedural Wings", "B9."),
    ("Bluedog Design Bureau", "bluedog."),
    (
        "Community Resource Pack",
        "Lqd Enriched Depleted Hydrogen Ammonia Nitrogen Karbon ArgonGas Lithium Minerals Machinery Metal",
    ),
    ("DMagic Orbital Science", "dm"),
    ("Firespitter", "FS"),
    ("HullCam VDS", "hc. kerbpro Pictozoom"),
    ("Infernal Robotics", "IR."),
    ("Kerbal Attachment System", "KAS."),
    ("Kerbal Foundries", "KF."),
    ("Kerbal Inventory System", "KIS."),
    ("Kerbal Planetary Base Systems", "KKAOSS."),
    (
        "Kerbalism",
        "kerbalism- Shielding Atmosphere WasteAtmosphere _",
    ),
    ("KW Rocketry", "KW"),
    ("LaserDist", "distometer"),
    ("MechJeb", "mumech."),
    (
        "a Near Future mod",
        "nfex- nflv- nfs- nfa- truss- reactor- capacitor- solarpanel-",
    ),
    ("Procedural Fairings", "KzProc KzResiz KzInter"),
    ("Procedural Parts", "procedural"),
    (
        "Real Fuels",
        "Kerosene Hydrazine Aerozine UDMH MMH NTO HTPB PBAN Ethanol Aniline TEATEB Helium HTP",
    ),
    ("RealChute", "RC."),
    ("Realism Overhaul", "RO RP0 RP1"),
    ("RemoteTech", "RT"),
    ("ReStock+", "restock-"),
    ("SCANsat", "SCANsat scansat-"),
    ("SDHI Service Module System", "SDHI."),
    ("Stockalike Station Parts", "sspx-"),
    (
        "a life support mod",
        "Tac HexCan USILS Food Water Oxygen CarbonDioxide Waste Supplies Mulch Fertilizer",
    ),
];

/// What is lost with some of the game's own modules, by how their names start.
const LOSSES: [(&str, &str); 7] = [
    (
        "ModuleEngines",
        "a jet has its mass and drag, but gives no thrust",
    ),
    ("MultiModeEngine", "it has no air-breathing mode"),
    ("ModuleResourceIntake", "an intake takes in no air"),
    ("ModuleWheel", "a wheel does not roll, steer or brake"),
    ("ModuleAeroSurface", "an airbrake does nothing"),
    ("ModuleRobotic", "a robotic part does not move"),
    (
        "ModuleResourceConverter",
        "a converter or fuel cell makes nothing",
    ),
];

/// Refuses a vessel with unknown parts unless stand-ins are allowed, and warns of all else that is
/// left out.
pub(crate) fn review(
    file: &Path,
    parts: &Assembly,
    omissions: Omissions,
    unknown_parts: UnknownParts,
    warn: Warn,
) -> Result<(), Error> {
    if let Some(line) = omissions.first_line() {
        let place = format!("{}:{line}:1", file.display());
        let list = list_unknowns(&omissions);
        if unknown_parts == UnknownParts::Refuse {
            return Err(Error::input(format!(
                "{place}: {list}\n\
                 Give --game with the folder of the KSP that has them, or --unknown-parts inert to fly without."
            )));
        }
        warn(&format!(
            "{place}: warning: {list}\n\
             Each such part holds its place, its known resources and its kOS processor, and passes fuel on. \
             It has no thrust, torque, lift or drag, and separates nothing.\n\
             Its dry mass is left out unless a save states it, and so are the unknown resources."
        ));
    }
    warn_of_features(warn, parts, omissions.features);
    Ok(())
}

/// One line for each mod, after a heading if there are several.
fn list_unknowns(omissions: &Omissions) -> String {
    let mut by_mod: BTreeMap<Option<&str>, Vec<String>> = BTreeMap::new();
    for (kind, unknowns) in [
        ("part", &omissions.parts),
        ("resource", &omissions.resources),
    ] {
        for (name, &(_, count)) in unknowns {
            let copies = if count > 1 && kind == "part" {
                format!(" ({count} of it)")
            } else {
                String::new()
            };
            by_mod
                .entry(mod_of(name))
                .or_default()
                .push(format!("unknown {kind} `{name}`{copies}"));
        }
    }
    let line = |(source, items): (Option<&str>, Vec<String>)| match source {
        Some(source) => format!("{}, probably from {source}", items.join(", ")),
        None => items.join(", "),
    };
    let lines = Vec::from_iter(by_mod.into_iter().map(line));
    match &lines[..] {
        [line] => line.clone(),
        _ => format!(
            "the vessel has parts or resources that kerbo does not know:\n  {}",
            lines.join("\n  ")
        ),
    }
}

fn mod_of(name: &str) -> Option<&'static str> {
    let is_source =
        |(_, prefixes): &(&str, &str)| prefixes.split(' ').any(|prefix| name.starts_with(prefix));
    MODS.into_iter().find(is_source).map(|(source, _)| source)
}

fn warn_of_features(
    warn: Warn,
    parts: &Assembly,
    mut features: BTreeMap<String, BTreeSet<String>>,
) {
    let mut seen = BTreeSet::new();
    for part in parts.iter().filter(|part| seen.insert(&part.kind.name)) {
        for module in unmodelled_modules(&part.kind) {
            features
                .entry(part.kind.name.clone())
                .or_default()
                .insert(module.to_owned());
        }
    }
    for (part, features) in features {
        let is_lost =
            |(prefix, _): &(&str, &str)| features.iter().any(|feature| feature.starts_with(prefix));
        let loss = LOSSES
            .into_iter()
            .find(is_lost)
            .map(|(_, loss)| format!(": {loss}"));
        warn(&format!(
            "warning: kerbo does not model {} of the part `{part}`{}",
            Vec::from_iter(features).join(", "),
            loss.unwrap_or_default()
        ));
    }
}
