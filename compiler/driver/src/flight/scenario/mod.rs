//! `--scenario`: the world that a run starts in, and what the player does in it. `docs/scenarios.md` has the format.

mod events;
mod file;
mod places;
mod vessels;

use std::fmt::Display;
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use kerbo_grammar::{Diagnostic, Span};
use kerbo_physics::{Catalog, World};
use kerbo_runtime::flight::game::waypoints::Waypoint;
use kerbo_runtime::machine::{Machine, Script, TICK_SECONDS};
use toml::Spanned;

use self::events::{Event, Timetable};
use self::file::{Header, ScenarioFile};
use self::vessels::BootFile;
pub(super) use self::vessels::target_named;
use super::text_file::{self, paste_hint};
use crate::{Refusal, Status};

const VERSION: u32 = 1;

/// In seconds, some 1,000 Kerbin years. Time would lose its precision much beyond.
const LATEST: f64 = 1e10;

/// What is wrong, and which bytes of the file it is about.
struct Mistake(Range<usize>, String);

impl Mistake {
    fn refusal(self, source: &Script) -> Refusal {
        let span = Span { start: self.0.start as u32, end: self.0.end as u32 };
        let message = Diagnostic::error("scenario", span, self.1).render(&source.name, &source.text);
        Refusal { status: Status::Usage, message }
    }

    fn at<T>(place: &Spanned<T>, message: impl Display) -> Self {
        Self(place.span(), message.to_string())
    }
}

fn line_ends_before(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

pub(crate) struct Scenario {
    source: Script,
    /// Universal time at the start.
    pub time: f64,
    /// `None` if the file has no vessels, and leaves them to the command line.
    pub world: Option<World>,
    boot_files: Vec<BootFile>,
    waypoints: Vec<Waypoint>,
    events: Vec<Event>,
}

impl Scenario {
    pub fn read(path: &Path, catalog: &Catalog) -> Result<Self, Refusal> {
        let source = Script::new(path.display().to_string(), text_file::read(path)?);
        Self::parse(&source, path, catalog).map_err(|mistake| mistake.refusal(&source))
    }

    fn parse(source: &Script, path: &Path, catalog: &Catalog) -> Result<Self, Mistake> {
        let text = &source.text;
        let located = |error: toml::de::Error| {
            let span = error.span().unwrap_or_default();
            let line = text.split('\n').nth(line_ends_before(text, span.start)).unwrap_or_default();
            Mistake(span, format!("{}{}", error.message(), paste_hint(line)))
        };
        let Header { version } = toml::from_str(text).map_err(located)?;
        if *version.get_ref() != VERSION {
            return Err(Mistake::at(&version, format!("this kerbo reads scenarios of version {VERSION}")));
        }
        let file: ScenarioFile = toml::from_str(text).map_err(located)?;
        let time = file.time.as_ref().map_or(Ok(0.0), |time| within(time, 0.0, LATEST))?;
        let folder = path.parent().unwrap_or(Path::new(""));
        let (world, boot_files) = vessels::launch(&file.vessels, time, folder, catalog)?;
        let line_of =
            |event: &Spanned<_>| format!("{}:{}", path.display(), 1 + line_ends_before(text, event.span().start));
        Ok(Self {
            source: source.clone(),
            time,
            world,
            boot_files,
            waypoints: file.waypoints.iter().map(places::waypoint).collect::<Result<_, _>>()?,
            events: file.events.iter().map(|event| Event::new(event, line_of(event))).collect::<Result<_, _>>()?,
        })
    }

    /// Sets up what is not part of the physics, on a machine that is in the scenario's world.
    pub fn begin(self, machine: &mut Machine) -> Result<(), Refusal> {
        let scene = machine.scene().map_err(|stop| Refusal::before_start(&stop))?;
        scene.game().waypoints = self.waypoints;
        drop(scene);
        machine.clock.set_pace(self.time, TICK_SECONDS);
        for BootFile { processor, path } in self.boot_files {
            let refuse = |stop| Mistake::at(&path, Refusal::before_start(&stop).cause()).refusal(&self.source);
            machine.supply_boot_file(processor, path.get_ref()).map_err(refuse)?;
        }
        let timetable = Timetable::new(self.events, machine);
        machine.watch(Rc::new(timetable));
        Ok(())
    }
}

fn within(number: &Spanned<f64>, lowest: f64, highest: f64) -> Result<f64, Mistake> {
    let value = *number.get_ref();
    let complaint = || Mistake::at(number, format!("this must be from {lowest} to {highest}"));
    Some(value).filter(|value| (lowest..=highest).contains(value)).ok_or_else(complaint)
}

/// A number that is 0 if it is left out, and may be as far below 0 as above.
fn signed(number: Option<&Spanned<f64>>, largest: f64) -> Result<f64, Mistake> {
    number.map_or(Ok(0.0), |number| within(number, -largest, largest))
}
