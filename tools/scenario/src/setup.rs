//! From the options to the world that a run starts in, and to all else that is in place by then.

use kerbo_engine::Error;
use kerbo_engine::error::from_stop;
use kerbo_physics::World;
use kerbo_physics::solar_system::Terrain;
use kerbo_runtime::vm::machine::{Machine, TICK_SECONDS};

use crate::file::{Conditions, Scenario, target_named};
use crate::saved::{self, Computers, KosSettings};
use crate::{FlightOptions, Warn, Workshop, load_catalog, maps};

/// What a run starts with beyond its physics.
#[derive(Default)]
pub struct Setup {
    scenario: Option<Scenario>,
    computers: Option<Computers>,
}

/// Returns the world that a run starts in, and the rest of its start.
///
/// If nothing was asked for there is no world yet, and the runtime builds one when it is needed.
pub fn build_world(options: &FlightOptions, warn: Warn) -> Result<(Option<World>, Setup), Error> {
    let catalog = load_catalog(options.game.as_deref(), warn)?;
    if !options.asks_for_a_world() {
        return Ok((None, Setup::default()));
    }
    let workshop = Workshop {
        catalog: &catalog,
        unknown_parts: options.unknown_parts,
        warn,
    };
    let terrain = maps::terrain(options.terrain, options.maps.as_deref())?;
    let mut setup = Setup::default();
    if let Some(path) = &options.scenario {
        setup.scenario = Some(Scenario::read(path, workshop, &terrain)?);
    }
    let time = setup.scenario.as_ref().and_then(|scenario| scenario.time);
    let own_world = setup
        .scenario
        .as_mut()
        .and_then(|scenario| scenario.world.take());
    let mut world = match (own_world, &options.load) {
        (Some(_), _) if options.vessel.is_some() || options.start.is_some() => {
            return Err(Error::input(
                "the scenario has vessels, so leave out --vessel, --orbit and --landed",
            ));
        }
        (Some(world), None) => world,
        (None, None) => lone_vessel(options, workshop, terrain, time.unwrap_or(0.0))?,
        (None, Some(path)) if time.is_none() => {
            let (world, computers) = saved::load(path, options, workshop, terrain)?;
            setup.computers = Some(computers);
            world
        }
        (_, Some(_)) => {
            return Err(Error::input(
                "with --load, a scenario can have neither vessels nor a time",
            ));
        }
    };
    if let Some(name) = &options.target {
        let target = target_named(&world, world.active().id, name)
            .map_err(|message| Error::input(format!("--target: {message}")))?;
        world.active_mut().target = Some(target);
    }
    if options.disk.is_some() {
        let ship = world.active_mut();
        let processor = ship.parts()[ship.parts().anchor()].id;
        ship.adjust_part(processor, |part| part.disk = options.disk);
    }
    Ok((Some(world), setup))
}

fn lone_vessel(
    options: &FlightOptions,
    workshop: Workshop,
    terrain: Terrain,
    time: f64,
) -> Result<World, Error> {
    let (design, place) = workshop.new_vessel(options, time)?;
    Ok(World::on_terrain(&design, place, time, terrain))
}

impl FlightOptions {
    fn asks_for_a_world(&self) -> bool {
        let words = [&self.vessel, &self.target];
        let files = [&self.scenario, &self.load, &self.maps];
        words.iter().any(|word| word.is_some())
            || files.iter().any(|file| file.is_some())
            || self.start.is_some()
            || self.disk.is_some()
            || self.terrain != Default::default()
    }
}

impl Setup {
    /// Those of kOS's settings that the save or checkpoint has.
    pub fn settings(&self) -> KosSettings {
        self.computers
            .as_ref()
            .map(|computers| computers.settings)
            .unwrap_or_default()
    }

    /// Sets up a machine that is in the world. Returns the events that wait for a condition, which
    /// can be armed only once the script is loaded.
    pub fn begin(self, machine: &mut Machine) -> Result<Option<Conditions>, Error> {
        if self.scenario.is_none() && self.computers.is_none() {
            return Ok(None);
        }
        let time = machine.scene().map_err(|stop| from_stop(&stop))?.time();
        machine.clock.set_pace(time, TICK_SECONDS);
        if let Some(computers) = self.computers {
            computers.restore(machine)?;
        }
        self.scenario
            .map_or(Ok(None), |scenario| scenario.begin(machine))
    }
}
