//! The options that say what flies, from where, and what is recorded.

use std::path::PathBuf;

use clap::Args;
use kerbo_grammar::nearest;
use kerbo_physics::solar_system::{Coordinates, Surface};
use kerbo_physics::{BodyId, Catalog, Orbit, Place, World};
use kerbo_runtime::builtins::flight::FlightOptions;

use super::scenario::{Scenario, target_named};
use super::{load_catalog, load_vessel};
use crate::Refusal;

/// Beyond this many metres from the Sun, positions lose their precision.
pub(super) const FARTHEST: f64 = 1e15;

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Flight options")]
pub struct FlightArguments {
    /// A built-in vessel, a vessel .toml or a .craft file [default: orbiter; in orbit, probe; landed, lander]
    #[arg(long, value_name = "NAME|FILE")]
    pub vessel: Option<String>,

    /// A KSP folder, whose GameData supplies parts beyond the built-in ones
    #[arg(long, value_name = "DIR")]
    pub game: Option<PathBuf>,

    /// Start in an equatorial orbit at ALT metres; ALT2 is the opposite apsis, negative for a fall
    #[arg(long, value_name = "BODY,ALT[,ALT2]", value_parser = orbit, conflicts_with = "landed")]
    pub orbit: Option<Place>,

    /// Start upright and at rest on the ground, or HEIGHT metres above it
    #[arg(long, value_name = "BODY,LAT,LON[,HEIGHT]", value_parser = landed)]
    pub landed: Option<Place>,

    /// Start with this body or vessel as TARGET
    #[arg(long, value_name = "NAME")]
    pub target: Option<String>,

    /// The long form: vessels, places, time, nodes, waypoints, and what the player presses when
    #[arg(long, value_name = "FILE.toml")]
    pub scenario: Option<PathBuf>,

    /// Write the final state, however the run ends
    #[arg(long, value_name = "FILE.json", value_parser = crate::output_file)]
    pub summary: Option<PathBuf>,

    /// Write the flight as a table
    #[arg(long, value_name = "FILE.csv", value_parser = crate::output_file)]
    pub telemetry: Option<PathBuf>,

    /// Game seconds between the rows of the telemetry [default: 1]
    #[arg(long, value_name = "SECONDS", value_parser = crate::options::seconds, requires = "telemetry")]
    pub telemetry_interval: Option<f64>,
}

impl FlightArguments {
    /// The world that the run starts in, and the rest of its scenario.
    /// If nothing was asked for, the world is left to be built when it is needed.
    pub(crate) fn start(&self) -> Result<(FlightOptions, Option<Scenario>), Refusal> {
        let catalog = load_catalog(self.game.as_deref())?;
        let mut scenario = self
            .scenario
            .as_deref()
            .map(|path| Scenario::read(path, &catalog))
            .transpose()?;
        let names_a_vessel = self.vessel.is_some() || self.orbit.is_some() || self.landed.is_some();
        let mut world = match scenario
            .as_mut()
            .map(|scenario| (scenario.world.take(), scenario.time))
        {
            Some((Some(_), _)) if names_a_vessel => {
                return Err(Refusal::usage(
                    "the scenario has vessels, so leave out --vessel, --orbit and --landed",
                ));
            }
            Some((Some(world), _)) => world,
            Some((None, time)) => self.lone_vessel(&catalog, time)?,
            None if names_a_vessel || self.target.is_some() => self.lone_vessel(&catalog, 0.0)?,
            None => return Ok((FlightOptions::default(), None)),
        };
        if let Some(name) = &self.target {
            let target = target_named(&world, world.active().id, name);
            world.active_mut().target =
                Some(target.map_err(|message| Refusal::usage(format!("--target: {message}")))?);
        }
        Ok((FlightOptions::in_world(world), scenario))
    }

    fn lone_vessel(&self, catalog: &Catalog, time: f64) -> Result<World, Refusal> {
        let (place, usual_vessel) = match (self.orbit, self.landed) {
            (Some(Place::Orbit(orbit)), _) if time != 0.0 => (
                Place::Orbit(Orbit::from_state(orbit.body, orbit.state_at(0.0), time)),
                "probe",
            ),
            (Some(orbit), _) => (orbit, "probe"),
            (_, Some(ground)) => (ground, "lander"),
            _ => (Place::Pad, "orbiter"),
        };
        Ok(World::new(
            &load_vessel(self.vessel.as_deref().unwrap_or(usual_vessel), catalog)?,
            place,
            time,
        ))
    }
}

pub(super) fn body(name: &str) -> Result<BodyId, String> {
    BodyId::named(name.trim()).ok_or_else(|| {
        let hint = nearest(name, BodyId::all().map(|body| body.name))
            .map(|near| format!(": did you mean `{near}`?"));
        format!(
            "there is no body called `{name}`{}",
            hint.unwrap_or_default()
        )
    })
}

/// A body's name and the numbers after it.
fn body_and_numbers(text: &str) -> Result<(BodyId, Vec<f64>), String> {
    let mut fields = text.split(',');
    let body = body(fields.next().unwrap_or_default())?;
    let number = |field: &str| {
        let number = field
            .trim()
            .parse()
            .ok()
            .filter(|number: &f64| number.abs() < FARTHEST);
        number.ok_or_else(|| format!("`{field}` is not a number of a usable size"))
    };
    Ok((body, fields.map(number).collect::<Result<_, _>>()?))
}

pub(super) fn within_reach(body: BodyId, altitude: f64) -> Result<f64, String> {
    let ceiling = body.sphere_of_influence - body.radius;
    match altitude {
        ..0.0 => Err(format!(
            "{altitude} m is below the surface of {}",
            body.name
        )),
        _ if altitude >= ceiling => Err(format!(
            "the sphere of influence of {} ends at {ceiling:.0} m",
            body.name
        )),
        _ => Ok(altitude),
    }
}

pub(super) fn require_surface(body: BodyId) -> Result<(), String> {
    if body.surface == Surface::Gas {
        Err(format!("{} has no surface to stand on", body.name))
    } else {
        Ok(())
    }
}

fn orbit(text: &str) -> Result<Place, String> {
    let (body, numbers) = body_and_numbers(text)?;
    let (altitude, opposite) = match numbers[..] {
        [altitude] => (altitude, altitude),
        [altitude, opposite] => (altitude, opposite),
        _ => {
            return Err(
                "expected a body and one or two altitudes, such as Kerbin,100000".to_owned(),
            );
        }
    };
    if opposite < -body.radius {
        return Err(format!(
            "no apsis is below the centre of {}, at {} m",
            body.name, -body.radius
        ));
    }
    let radius = body.radius + within_reach(body, altitude)?;
    Ok(Place::Orbit(Orbit::from_apsides(
        body,
        radius,
        body.radius + opposite,
        0.0,
    )))
}

fn landed(text: &str) -> Result<Place, String> {
    let (body, numbers) = body_and_numbers(text)?;
    let (latitude, longitude, height) =
        match numbers[..] {
            [latitude, longitude] => (latitude, longitude, 0.0),
            [latitude, longitude, height] => (latitude, longitude, height),
            _ => return Err(
                "expected a body, a latitude, a longitude and perhaps a height, such as Mun,0,0"
                    .to_owned(),
            ),
        };
    require_surface(body)?;
    if latitude.abs() > 90.0 {
        return Err("a latitude is from -90 to 90".to_owned());
    }
    Ok(Place::Ground {
        body,
        coordinates: Coordinates {
            latitude,
            longitude,
        },
        height: within_reach(body, height)?,
    })
}
