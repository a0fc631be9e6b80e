//! Load distances. The game freezes vessels beyond them. Here every vessel flies, so they decide
//! only what LOADED and UNPACKED say.

use std::collections::BTreeMap;

use kerbo_physics::vessel::Status;
use kerbo_physics::{Vessel, VesselId, World};

use crate::builtins::flight::{Scene, structure, taken_by_value};
use crate::builtins::prelude::*;

/// In metres, by [`Situation`] and then by [`Threshold`].
pub(super) type Table = [[f64; 4]; 7];

const USUAL: [f64; 4] = [2250.0, 2500.0, 350.0, 200.0];
const STOCK: Table = [
    USUAL,
    USUAL,
    USUAL,
    [2250.0, 22500.0, 25000.0, 2000.0],
    [2250.0, 15000.0, 10000.0, 200.0],
    USUAL,
    USUAL,
];

#[derive(Clone, Copy, Trace)]
enum Situation {
    Prelaunch,
    Landed,
    Splashed,
    Flying,
    SubOrbital,
    Orbit,
    Escaping,
}

#[derive(Clone, Copy)]
enum Threshold {
    Load,
    Unload,
    Pack,
    Unpack,
}

impl Situation {
    fn of(vessel: &Vessel) -> Self {
        match vessel.status() {
            Status::Prelaunch => Self::Prelaunch,
            Status::Landed => Self::Landed,
            Status::Splashed => Self::Splashed,
            Status::Flying => Self::Flying,
            Status::SubOrbital => Self::SubOrbital,
            Status::Orbiting => Self::Orbit,
            Status::Escaping => Self::Escaping,
        }
    }
}

/// Whether the game would have a vessel in memory, and under physics.
#[derive(Clone, Copy)]
pub(crate) struct Presence {
    pub is_loaded: bool,
    pub is_unpacked: bool,
}

impl Presence {
    const FULL: Self = Self {
        is_loaded: true,
        is_unpacked: true,
    };
    const NONE: Self = Self {
        is_loaded: false,
        is_unpacked: false,
    };

    /// What this becomes. A vessel comes in at one distance, and goes out at a greater one.
    fn updated(self, world: &World, vessel: &Vessel, table: &Table) -> Self {
        let active = world.active();
        let distance = (vessel.state_from(active.body()) - active.state())
            .position
            .length();
        let [load, unload, pack, unpack] = table[Situation::of(vessel) as usize];
        let is_loaded =
            !vessel.is_destroyed() && distance <= if self.is_loaded { unload } else { load };
        Self {
            is_loaded,
            is_unpacked: is_loaded && distance <= if self.is_unpacked { pack } else { unpack },
        }
    }

    /// A vessel that has not been seen before has just come off another.
    pub fn of(scene: &Scene, id: VesselId) -> Result<Self> {
        let vessel = scene.vessel(id)?;
        let game = &mut *scene.game();
        let table = game.ranges.get(&Some(id)).unwrap_or(&STOCK);
        let presence = game.presences.entry(id).or_insert(Self::FULL);
        *presence = presence.updated(scene, vessel, table);
        Ok(*presence)
    }
}

pub(super) fn first_presences(world: &World) -> BTreeMap<VesselId, Presence> {
    let first = |vessel: &Vessel| (vessel.id, Presence::NONE.updated(world, vessel, &STOCK));
    world.vessels().iter().map(first).collect()
}

/// A vessel's, or the defaults.
#[derive(Clone, Copy, Trace)]
pub struct Ranges(pub Option<VesselId>);
structure!(Ranges: LOAD_DISTANCES);

#[derive(Clone, Copy, Trace)]
pub struct Range(Ranges, Situation);
structure!(Range: LOAD_DISTANCE);

taken_by_value!(Ranges, Range);

impl Range {
    fn get(self, machine: &mut Machine, threshold: Threshold) -> Result<f64> {
        Ok(machine
            .scene()?
            .game()
            .ranges
            .get(&self.0.0)
            .unwrap_or(&STOCK)[self.1 as usize][threshold as usize])
    }

    /// As in kOS, a distance that would pass its partner pushes it along, and the gap stays.
    fn set(self, machine: &mut Machine, threshold: Threshold, metres: f64) -> Result<()> {
        let scene = machine.scene()?;
        let mut game = scene.game();
        let distances = &mut game.ranges.entry(self.0.0).or_insert(STOCK)[self.1 as usize];
        let (partner, is_inner) = match threshold {
            Threshold::Load => (Threshold::Unload, true),
            Threshold::Unload => (Threshold::Load, false),
            Threshold::Unpack => (Threshold::Pack, true),
            Threshold::Pack => (Threshold::Unpack, false),
        };
        let metres = single(metres);
        let before = std::mem::replace(&mut distances[threshold as usize], metres);
        let partner = &mut distances[partner as usize];
        if if is_inner {
            *partner < metres
        } else {
            *partner > metres
        } {
            *partner += metres - before;
        }
        Ok(())
    }
}

class! {
    /// The distances from the player at which the game loads a vessel, by its situation.
    pub LOAD_DISTANCES = "LoadDistances": STRUCTURE, |machine, this: Ranges| {
        /// Before launch.
        kept "prelaunch" -> Range => Range(this, Situation::Prelaunch);
        /// On the ground.
        kept "landed" -> Range => Range(this, Situation::Landed);
        /// In the sea.
        kept "splashed" -> Range => Range(this, Situation::Splashed);
        /// In the air.
        kept "flying" -> Range => Range(this, Situation::Flying);
        /// In space, but falling.
        kept "suborbital" -> Range => Range(this, Situation::SubOrbital);
        /// In orbit.
        kept "orbit" -> Range => Range(this, Situation::Orbit);
        /// On the way out of a sphere of influence.
        kept "escaping" -> Range => Range(this, Situation::Escaping);
    }
}

class! {
    /// The load distances of one situation, in metres.
    pub LOAD_DISTANCE = "LoadDistance": STRUCTURE, |machine, this: Range| {
        /// Where a vessel comes into memory.
        kept "load" -> f64 => this.get(machine, Threshold::Load)?,
            set(metres: f64) => this.set(machine, Threshold::Load, metres)?;
        /// Where it leaves memory.
        kept "unload" -> f64 => this.get(machine, Threshold::Unload)?,
            set(metres: f64) => this.set(machine, Threshold::Unload, metres)?;
        /// Where it goes on rails.
        kept "pack" -> f64 => this.get(machine, Threshold::Pack)?,
            set(metres: f64) => this.set(machine, Threshold::Pack, metres)?;
        /// Where it comes off rails.
        kept "unpack" -> f64 => this.get(machine, Threshold::Unpack)?,
            set(metres: f64) => this.set(machine, Threshold::Unpack, metres)?;
    }
}
