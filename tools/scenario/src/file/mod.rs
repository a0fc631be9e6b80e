//! Scenario files: the world that a run starts in, and what the player does in it.
//! `docs/scenarios.md` has the format.

mod acts;
mod error;
mod events;
mod places;
mod schema;
mod vessels;

use std::path::Path;

use kerbo_engine::Error;
use kerbo_engine::error::from_stop;
use kerbo_grammar::LineIndex;
use kerbo_physics::World;
use kerbo_physics::solar_system::Terrain;
use kerbo_runtime::builtins::flight::game::waypoints::Waypoint;
use kerbo_runtime::vm::machine::{Machine, Script};
use toml::Spanned;

use self::error::{ScenarioError, signed, within};
pub use self::events::Conditions;
use self::events::Event;
use self::schema::{Header, ScenarioFile};
use self::vessels::BootFile;
pub(super) use self::vessels::target_named;
use super::text_file::{self, LARGEST_TOML};
use crate::Workshop;

const VERSION: u32 = 1;

/// In seconds, some 1,000 Kerbin years. Time would lose its precision much beyond.
const LATEST: f64 = 1e10;

pub(crate) struct Scenario {
    source: Script,
    /// Universal time at the start, if the file says.
    pub time: Option<f64>,
    /// `None` if the file has no vessels, and leaves them to the options.
    pub world: Option<World>,
    boot_files: Vec<BootFile>,
    waypoints: Vec<Waypoint>,
    events: Vec<Event>,
}

impl Scenario {
    pub fn read(path: &Path, workshop: Workshop, terrain: &Terrain) -> Result<Self, Error> {
        let source = Script::new(
            path.display().to_string(),
            text_file::read(path, LARGEST_TOML, workshop.warn)?,
        );
        Self::parse(&source, path, workshop, terrain).map_err(|error| error.in_file(&source))
    }

    fn parse(
        source: &Script,
        path: &Path,
        workshop: Workshop,
        terrain: &Terrain,
    ) -> Result<Self, ScenarioError> {
        let text = &source.text;
        let located = |error| ScenarioError::of_syntax(&error, text);
        let Header { version } = toml::from_str(text).map_err(located)?;
        if *version.get_ref() != VERSION {
            return Err(ScenarioError::at(
                &version,
                format!("this kerbo reads scenarios of version {VERSION}"),
            ));
        }
        let file: ScenarioFile = toml::from_str(text).map_err(located)?;
        let time = file
            .time
            .as_ref()
            .map(|time| within(time, 0.0, LATEST))
            .transpose()?;
        let folder = path.parent().unwrap_or(Path::new(""));
        let (world, boot_files) = vessels::launch(
            &file.vessels,
            time.unwrap_or(0.0),
            folder,
            workshop,
            terrain,
        )?;
        let lines = LineIndex::new(text);
        let line_of = |event: &Spanned<_>| {
            format!(
                "{}:{}",
                path.display(),
                lines.line(event.span().start as u32)
            )
        };
        Ok(Self {
            source: source.clone(),
            time,
            world,
            boot_files,
            waypoints: file
                .waypoints
                .iter()
                .map(places::waypoint)
                .collect::<Result<_, _>>()?,
            events: file
                .events
                .iter()
                .map(|event| Event::new(event, line_of(event)))
                .collect::<Result<_, _>>()?,
        })
    }

    /// Sets up what is not part of the physics, on a machine that is in the scenario's world.
    pub fn begin(self, machine: &mut Machine) -> Result<Option<Conditions>, Error> {
        let scene = machine.scene().map_err(|stop| from_stop(&stop))?;
        scene.game().waypoints.extend(self.waypoints);
        drop(scene);
        for BootFile { processor, path } in self.boot_files {
            let refuse =
                |stop| ScenarioError::caused_by(&path, &from_stop(&stop)).in_file(&self.source);
            machine
                .supply_boot_file(processor, path.get_ref())
                .map_err(refuse)?;
        }
        Ok(events::schedule(self.events, machine))
    }
}
