//! `KUNIVERSE` and `CAREER()`: the game as a game.

use std::time::SystemTime;

use kerbo_physics::VesselId;

use super::ranges::Ranges;
use crate::builtins::flight::controls::warp::TimeWarp;
use crate::builtins::flight::structure;
use crate::builtins::prelude::*;

#[derive(Trace)]
pub struct Kuniverse;
structure! { Kuniverse: KUNIVERSE, one_of_a_kind!(); }

#[derive(Trace)]
pub struct Career;
structure! { Career: CAREER, described_as!("Career"); }

variables! { pub VARIABLES: World, |machine, name| {
    /// The game itself.
    "kuniverse" -> Kuniverse => Kuniverse;
}}

functions! { pub FUNCTIONS: Pure, |machine| {
    /// What the space centre's buildings allow.
    "career"() -> Career => Career;
}}

fn switch_to(machine: &mut Machine, id: VesselId) -> Result<()> {
    if machine.scene()?.vessel(id)?.is_destroyed() {
        fail!("a vessel that has been destroyed cannot be made active");
    }
    machine.change_world(|world, _| world.switch_to(id))
}

/// The names of the game's own saves.
const RESERVED_SAVES: [&str; 3] = ["persistent", "quicksave", "kos-backup-quicksave"];

fn quicksave_to(machine: &mut Machine, name: &str) -> Result<()> {
    let name = name.strip_suffix(".sfs").unwrap_or(name);
    if RESERVED_SAVES
        .iter()
        .any(|it| it.eq_ignore_ascii_case(name))
    {
        fail!("the game keeps the name \"{name}\" for a save of its own");
    }
    quicksave(machine, name.to_owned())
}

fn quicksave(machine: &mut Machine, name: String) -> Result<()> {
    let scene = machine.scene()?;
    let saves = &mut scene.game().quicksaves;
    saves.retain(|save| *save != name);
    saves.push(name);
    Ok(())
}

class! {
    /// The game itself. A run goes forward only: it cannot revert, or load what it has saved.
    pub KUNIVERSE = "Kuniverse": STRUCTURE, |machine, this: Value| {
        /// The warp of time.
        "timewarp" -> TimeWarp => TimeWarp;
        /// The vessel that the player is with.
        "activevessel" -> VesselId => machine.scene()?.active().id,
            set(vessel: VesselId) => switch_to(machine, vessel)?;
        /// Moves the player to another vessel.
        "forcesetactivevessel" | "forceactive"(vessel: VesselId) => switch_to(machine, vessel)?;
        /// The hours in a day of the calendar.
        "hoursperday" -> u32 => 6;
        /// The seconds since 1970 on the player's own clock.
        "realworldtime" | "realtime" -> f64 => SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64();
        /// The editor that the ship came from.
        kept "origineditor" -> &str => "VAB";
        /// The load distances of new vessels.
        kept "defaultloaddistance" -> Ranges => Ranges(None);
        /// False: a run cannot be reverted.
        "canrevert" | "canreverttolaunch" | "canreverttoeditor" -> bool => false;
        /// Whether the game would allow a quicksave: not in flight through air.
        "canquicksave" -> bool => machine.scene()?.active().status() != kerbo_physics::vessel::Status::Flying;
        /// Notes a save called "quicksave".
        kept "quicksave"() => quicksave(machine, "quicksave".to_owned())?;
        /// Notes a save of this name.
        kept "quicksaveto"(name: String) => quicksave_to(machine, &name)?;
        /// The names of the saves.
        kept "quicksavelist" -> Vec<String> => machine.scene()?.game().quicksaves.clone();
        /// Opens the game's menu, which the player closes again at once.
        kept "pause"() => {
            machine.clock.give_up_tick();
            machine.computer.terminal.note("the game would pause here until the player resumed it")?
        };
        /// Writes a line to the game's log, which is standard error.
        "debuglog"(line: String) => machine.computer.terminal.tell(&format!("log: {line}"))?;
    }
}

class! {
    /// What the space centre's buildings allow. In a sandbox, everything.
    pub CAREER = "Career": STRUCTURE, |machine, this: Value| {
        /// Whether manoeuvre nodes can be made.
        kept "canmakenodes" -> bool => true;
        /// Whether DOACTION can be used.
        kept "candoactions" -> bool => true;
        /// Whether asteroids can be tracked.
        kept "cantrackobjects" -> bool => true;
        /// How many patches the map shows ahead.
        kept "patchlimit" -> u32 => 3;
    }
}
