//! Time warp.

use kerbo_physics::STEP;
use kerbo_physics::world::WarpMode;

use crate::builtins::flight::structure;
use crate::builtins::flight::words::Words;
use crate::builtins::prelude::*;

pub(crate) const MODES: Words<WarpMode> = Words {
    what: "a mode of warp",
    names: &[("RAILS", WarpMode::Rails), ("PHYSICS", WarpMode::Physics)],
};

functions! { pub FUNCTIONS: World, |machine| {
    /// Warps on rails until a universal time, while the script runs on.
    "warpto"(time: f64) => machine.change_world(|world, _| world.warp_to(time))?;
}}

variables! { pub VARIABLES: World, |machine, name| {
    /// The index of the rate of warp.
    "warp" -> usize => machine.scene()?.warp().index(), set(index: f64) => {
        // kOS casts this one, where the suffix rounds.
        if index.fract() != 0.0 {
            fail!("WARP must be a whole number, not {}", crate::vm::ops::printing::number(index));
        }
        set_index(machine, index as i32)?
    };
    /// "RAILS" or "PHYSICS".
    "warpmode" -> &str => MODES.name(machine.scene()?.warp().mode()), set(mode: String) => set_mode(machine, &mode)?;
}}

fn set_index(machine: &mut Machine, index: i32) -> Result<()> {
    machine.change_world(|world, _| world.set_warp_index(usize::try_from(index).unwrap_or(0)))
}

fn set_mode(machine: &mut Machine, name: &str) -> Result<()> {
    let mode = MODES.parse(name)?;
    machine.change_world(|world, _| world.set_warp_mode(mode))
}

/// Halfway between two rates, the higher is taken.
fn set_rate(machine: &mut Machine, wanted: f64) -> Result<()> {
    machine.change_world(|world, _| {
        let misses = world
            .warp()
            .mode()
            .rates()
            .iter()
            .map(|&rate| (rate as f64 - wanted).abs());
        let nearest = misses
            .enumerate()
            .rev()
            .min_by(|left, right| left.1.total_cmp(&right.1));
        world.set_warp_index(nearest.map_or(0, |(index, _)| index));
    })
}

/// `KUNIVERSE:TIMEWARP`.
#[derive(Trace)]
pub struct TimeWarp;

structure! { TimeWarp: TIME_WARP, one_of_a_kind!(); }

class! {
    /// The warp of time.
    pub TIME_WARP = "Timewarp": STRUCTURE, |machine, this: Value| {
        /// The index of the rate. It is lowered to what the ship's height allows.
        "warp" -> usize => machine.scene()?.warp().index(), set(index: i32) => set_index(machine, index)?;
        /// The present rate. Setting it picks the nearest of RATELIST.
        "rate" -> u64 => machine.scene()?.warp().rate(), set(rate: f64) => set_rate(machine, rate)?;
        /// "RAILS" or "PHYSICS".
        "mode" -> &str => MODES.name(machine.scene()?.warp().mode()), set(mode: String) => set_mode(machine, &mode)?;
        /// The rates of the present mode.
        "ratelist" -> Vec<u64> => machine.scene()?.warp().mode().rates().to_vec();
        /// The rates on rails.
        "railsratelist" -> Vec<u64> => WarpMode::Rails.rates().to_vec();
        /// The rates of physics warp.
        "physicsratelist" -> Vec<u64> => WarpMode::Physics.rates().to_vec();
        /// The seconds in a tick.
        "physicsdeltat" -> f64 => machine.scene()?.warp().rate() as f64 * STEP;
        /// Whether the rate has reached the one that was asked for.
        "issettled" -> bool => machine.scene()?.warp().is_settled();
        /// Warps on rails until a universal time, while the script runs on.
        "warpto"(time: f64) => machine.change_world(|world, _| world.warp_to(time))?;
        /// Returns to real time.
        "cancelwarp"() => set_index(machine, 0)?;
    }
}
