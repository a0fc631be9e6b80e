//! `--load` and `--checkpoint`: a world with its computers, from a file and to one.
//! `docs/saves.md` describes both formats.

mod computers;
mod volume;

use std::path::Path;

pub(crate) use computers::Computers;
pub use computers::KosSettings;
use kerbo_encoding::is_same_name;
use kerbo_engine::Error;
use kerbo_engine::error::from_stop;
use kerbo_grammar::nearest;
use kerbo_physics::design::ConfigNode;
use kerbo_physics::save::{self, Saved, Stray};
use kerbo_physics::solar_system::Terrain;
use kerbo_physics::{Vessel, VesselId, World};
use kerbo_runtime::vm::machine::Machine;

use crate::text_file::{self, LARGEST_SAVE};
use crate::vessel::is_design;
use crate::{FlightOptions, Workshop};

/// A message names this many vessels at most.
const MOST_NAMES: usize = 8;

pub(crate) fn load(
    path: &Path,
    options: &FlightOptions,
    workshop: Workshop,
    terrain: Terrain,
) -> Result<(World, Computers), Error> {
    let text = text_file::read(path, LARGEST_SAVE, workshop.warn)?;
    let located = |error| text_file::error_in(path, &text, error);
    let file = ConfigNode::parse(&text).map_err(located)?;
    let mut saved = save::read(&file, &text, workshop.catalog, terrain).map_err(located)?;
    let computers = Computers::read(path, &saved).map_err(located)?;
    let ship = choose_ship(path, &mut saved, options, workshop)?;
    saved.world.begin_with(ship);
    review(path, &mut saved, workshop)?;
    Ok((saved.world, computers))
}

/// The text of a checkpoint of a machine's world as it is now.
pub fn checkpoint(machine: &mut Machine) -> Result<String, Error> {
    let blocks = computers::write(machine).map_err(|stop| from_stop(&stop))?;
    let scene = machine.scene().map_err(|stop| from_stop(&stop))?;
    save::checkpoint(&scene, &blocks).map_err(|error| Error::input(error.message))
}

/// Whether this is how a save of the game's starts.
pub fn is_save(start: &[u8]) -> bool {
    let text = kerbo_encoding::decode(start);
    let mut lines = text
        .split(['\n', '\r'])
        .map(|line| line.trim_matches([' ', '\t', '\u{feff}', '{']));
    lines.find(|line| !line.is_empty() && !line.starts_with("//")) == Some("GAME")
}

/// The vessel that runs the script: one of the save's, or else one that is launched into it.
fn choose_ship(
    path: &Path,
    saved: &mut Saved,
    options: &FlightOptions,
    workshop: Workshop,
) -> Result<VesselId, Error> {
    let wanted = options.vessel.as_deref();
    let is_wanted =
        |name: &str, is_active: bool| wanted.map_or(is_active, |wanted| is_same_name(name, wanted));
    if options.start.is_none() {
        let is_active = |vessel: &Vessel| Some(vessel.id) == saved.active;
        let vessels = saved.world.vessels().iter();
        // Of several of one name, the player is most likely to mean the one that they were with.
        let found = vessels
            .filter(|it| is_wanted(&it.name, is_active(it)))
            .min_by_key(|it| (!is_active(it), it.is_debris()));
        if let Some(vessel) = found {
            return Ok(vessel.id);
        }
        if let Some(stray) = saved
            .strays
            .iter()
            .find(|it| is_wanted(&it.name, it.was_active))
        {
            let Stray { name, cause, .. } = stray;
            return Err(Error::input(format!(
                "{}:{}:1: `{name}` cannot be flown: {}",
                path.display(),
                cause.line,
                cause.message
            )));
        }
        if !wanted.is_some_and(is_design) {
            return Err(no_such_vessel(path, &saved.world, wanted));
        }
    }
    let (design, place) = workshop.new_vessel(options, saved.world.time())?;
    Ok(saved.world.launch(&design, place))
}

fn no_such_vessel(path: &Path, world: &World, wanted: Option<&str>) -> Error {
    let flyable = || {
        world
            .vessels()
            .iter()
            .filter(|it| !it.is_debris())
            .map(|it| it.name.as_str())
    };
    let hint = match wanted.and_then(|wanted| nearest(wanted, flyable())) {
        Some(near) => format!("did you mean `{near}`?"),
        None if flyable().next().is_none() => {
            "it has none that can be flown, so give --vessel a craft to launch".to_owned()
        }
        None => format!(
            "give --vessel a craft to launch, or one of {}",
            names(flyable())
        ),
    };
    let lack = wanted.map_or("no active vessel".to_owned(), |name| {
        format!("no vessel called `{name}`")
    });
    Error::input(format!("{} has {lack}: {hint}", path.display()))
}

/// The ship is held to the rules of any craft. The others need only be there.
fn review(path: &Path, saved: &mut Saved, workshop: Workshop) -> Result<(), Error> {
    let ship = saved.world.active();
    let mut incomplete = Vec::new();
    for (id, omissions) in std::mem::take(&mut saved.omissions) {
        if id == ship.id {
            workshop.review(path, ship.parts(), omissions)?;
        } else if omissions.first_line().is_some() {
            incomplete.extend(saved.world.vessel(id).map(|vessel| vessel.name.as_str()));
        }
    }
    if !incomplete.is_empty() {
        (workshop.warn)(&format!(
            "note: these vessels have parts or resources that kerbo does not know, and are there with inert stand-ins: {}",
            names(incomplete.into_iter())
        ));
    }
    for Stray { name, cause, .. } in saved.strays.iter().take(MOST_NAMES) {
        (workshop.warn)(&format!(
            "{}:{}:1: note: `{name}` is left out: {}",
            path.display(),
            cause.line,
            cause.message
        ));
    }
    if saved.strays.len() > MOST_NAMES {
        (workshop.warn)(&format!(
            "note: so are {} more vessels",
            saved.strays.len() - MOST_NAMES
        ));
    }
    Ok(())
}

fn names<'a>(mut all: impl Iterator<Item = &'a str>) -> String {
    let named = Vec::from_iter(
        all.by_ref()
            .take(MOST_NAMES)
            .map(|name| format!("`{name}`")),
    )
    .join(", ");
    match all.count() {
        0 => named,
        more => format!("{named} and {more} more"),
    }
}
