//! The options that say what flies and from where, and the world that they make.

use std::path::PathBuf;

use kerbo_engine::Error;
use kerbo_physics::{Catalog, Place, World};

use crate::file::{Scenario, target_named};
use crate::{Start, Warn, load_catalog, load_vessel};

/// What flies, and from where. By default, the built-in `orbiter` stands on the launch pad.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FlightOptions {
    /// The name of a built-in vessel, or the path of a vessel `.toml` or a `.craft` file.
    /// The default is `probe` in orbit, and `lander` on the ground.
    pub vessel: Option<String>,
    /// A KSP folder, whose GameData supplies parts beyond the built-in ones.
    pub game: Option<PathBuf>,
    /// Where the vessel starts, if not on the launch pad.
    pub start: Option<Start>,
    /// The body or vessel that starts as TARGET.
    pub target: Option<String>,
    /// A scenario file, with vessels, places, nodes, waypoints and what the player presses when.
    pub scenario: Option<PathBuf>,
}

/// Returns the world that a run starts in, and the rest of its scenario.
///
/// If nothing was asked for there is no world yet, and the runtime builds one when it is needed.
pub fn build_world(
    options: &FlightOptions,
    warn: Warn,
) -> Result<(Option<World>, Option<Scenario>), Error> {
    let catalog = load_catalog(options.game.as_deref(), warn)?;
    let mut scenario = match &options.scenario {
        Some(path) => Some(Scenario::read(path, &catalog, warn)?),
        None => None,
    };
    let names_a_vessel = options.vessel.is_some() || options.start.is_some();
    if scenario.is_none() && !names_a_vessel && options.target.is_none() {
        return Ok((None, None));
    }
    let time = scenario.as_ref().map_or(0.0, |scenario| scenario.time);
    let mut world = match scenario.as_mut().and_then(|scenario| scenario.world.take()) {
        Some(_) if names_a_vessel => {
            return Err(Error::input(
                "the scenario has vessels, so leave out --vessel, --orbit and --landed",
            ));
        }
        Some(world) => world,
        None => lone_vessel(options, &catalog, time, warn)?,
    };
    if let Some(name) = &options.target {
        let target = target_named(&world, world.active().id, name)
            .map_err(|message| Error::input(format!("--target: {message}")))?;
        world.active_mut().target = Some(target);
    }
    Ok((Some(world), scenario))
}

fn lone_vessel(
    options: &FlightOptions,
    catalog: &Catalog,
    time: f64,
    warn: Warn,
) -> Result<World, Error> {
    let place = options
        .start
        .map_or(Place::Pad, |start| start.place_at(time));
    let usual_vessel = match place {
        Place::Orbit(_) => "probe",
        Place::Ground { .. } => "lander",
        _ => "orbiter",
    };
    let name = options.vessel.as_deref().unwrap_or(usual_vessel);
    Ok(World::new(&load_vessel(name, catalog, warn)?, place, time))
}
