//! The game round the flight: its settings, its waypoints and its kerbals. It is a sandbox, with
//! nothing locked.

pub mod crew;
pub mod kuniverse;
pub mod processors;
pub mod ranges;
pub mod waypoints;

use std::collections::BTreeMap;

use kerbo_physics::{VesselId, World};

use super::radio::Mailboxes;

/// What all the processors of one world share, beyond its physics.
#[derive(Default)]
pub struct Game {
    pub waypoints: Vec<waypoints::Waypoint>,
    processors: processors::Processors,
    pub(super) mailboxes: Mailboxes,
    /// The load distances that scripts have changed: a vessel's, or the defaults.
    ranges: BTreeMap<Option<VesselId>, ranges::Table>,
    /// What each vessel was when it was last asked about.
    presences: BTreeMap<VesselId, ranges::Presence>,
    quicksaves: Vec<String>,
    pub(super) has_commnet: bool,
}

impl Game {
    pub(super) fn new(world: &World) -> Self {
        Self {
            presences: ranges::first_presences(world),
            ..Self::default()
        }
    }
}
