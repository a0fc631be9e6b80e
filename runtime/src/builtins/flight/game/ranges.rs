//! Load distances. The game freezes vessels beyond them; here every vessel flies, so they are only
//! kept.

use kerbo_physics::VesselId;

use crate::builtins::flight::{structure, taken_by_value};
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

enum Threshold {
    Load,
    Unload,
    Pack,
    Unpack,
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

    fn set(self, machine: &mut Machine, threshold: Threshold, metres: f64) -> Result<()> {
        machine
            .scene()?
            .game()
            .ranges
            .entry(self.0.0)
            .or_insert(STOCK)[self.1 as usize][threshold as usize] = metres;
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
