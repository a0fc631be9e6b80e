//! The strings that stand for states and settings, for tools that check or complete them.
//!
//! `owner` is the name of a class, or empty for a variable. `name` is in lower case.

use kerbo_physics::BodyId;

use super::controls::cooked::{NAV_MODES, SAS_MODES};
use super::controls::warp::MODES;
use super::space::orbit::TRANSITIONS;
use super::vessel::CATEGORIES;

/// The game has one more than the flight model: DOCKED.
const STATUSES: [&str; 8] = [
    "PRELAUNCH",
    "LANDED",
    "SPLASHED",
    "FLYING",
    "SUB_ORBITAL",
    "ORBITING",
    "ESCAPING",
    "DOCKED",
];

/// Every string that reading a variable or suffix can give in the game, if they are few.
pub fn readings(owner: &str, name: &str) -> Option<Vec<&'static str>> {
    Some(match (owner, name) {
        ("" | "Vessel", "status") => STATUSES.to_vec(),
        ("", "sasmode") => SAS_MODES.shown(),
        ("Orbit", "transition") => [TRANSITIONS.shown(), vec!["IMPACT"]].concat(),
        ("Transfer", "status") => vec!["Inactive", "Transferring", "Finished", "Failed"],
        ("KOSProcessor" | "Core", "mode") => vec!["READY", "OFF", "STARVED"],
        _ => return settings(owner, name),
    })
}

/// Every string that a variable or suffix can be set to, if they are few. SASMODE and NAVMODE also
/// take an empty one.
pub fn settings(owner: &str, name: &str) -> Option<Vec<&'static str>> {
    Some(match (owner, name) {
        ("", "sasmode") => SAS_MODES.accepted(),
        ("", "navmode") => NAV_MODES.accepted(),
        ("", "warpmode") | ("Timewarp", "mode") => MODES.accepted(),
        ("Vessel", "type") => CATEGORIES.names.iter().map(|&(_, shown)| shown).collect(),
        _ => return None,
    })
}

/// The names of the stock bodies.
pub fn bodies() -> Vec<&'static str> {
    BodyId::all().map(|body| body.name).collect()
}
