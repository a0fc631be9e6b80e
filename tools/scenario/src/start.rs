//! Where a vessel can start, and the checks of such places.

use kerbo_engine::Error;
use kerbo_grammar::nearest;
use kerbo_physics::solar_system::{Coordinates, Surface};
use kerbo_physics::{BodyId, Orbit, Place};

/// Beyond this many metres from the Sun, positions lose their precision.
pub const FARTHEST: f64 = 1e15;

/// A place for a vessel to start at.
#[derive(Clone, Copy, Debug)]
pub struct Start(Place);

impl Start {
    /// An equatorial orbit of `body`, at the apsis that is `altitude` metres high.
    /// `opposite` is the altitude of the other apsis, and is negative for a fall.
    pub fn orbit(body: &str, altitude: f64, opposite: f64) -> Result<Self, Error> {
        orbit(body, altitude, opposite)
            .map(Self)
            .map_err(Error::input)
    }

    /// Upright and at rest, `height` metres above the ground. The angles are in degrees.
    pub fn landed(body: &str, latitude: f64, longitude: f64, height: f64) -> Result<Self, Error> {
        let coordinates = Coordinates {
            latitude,
            longitude,
        };
        landed(body, coordinates, height)
            .map(Self)
            .map_err(Error::input)
    }

    /// For the first release's options, which hold a place.
    #[doc(hidden)]
    pub fn unchecked(place: Place) -> Self {
        Self(place)
    }

    /// The place for a world that begins at the universal time `time`.
    #[doc(hidden)]
    pub fn place_at(self, time: f64) -> Place {
        match self.0 {
            Place::Orbit(orbit) if time != 0.0 => {
                Place::Orbit(Orbit::from_state(orbit.body, orbit.state_at(0.0), time))
            }
            place => place,
        }
    }
}

fn orbit(name: &str, altitude: f64, opposite: f64) -> Result<Place, String> {
    let body = body(name)?;
    require_usable(&[altitude, opposite])?;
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

fn landed(name: &str, coordinates: Coordinates, height: f64) -> Result<Place, String> {
    let body = body(name)?;
    require_usable(&[coordinates.latitude, coordinates.longitude, height])?;
    require_surface(body)?;
    if coordinates.latitude.abs() > 90.0 {
        return Err("a latitude is from -90 to 90".to_owned());
    }
    Ok(Place::Ground {
        body,
        coordinates,
        height: within_reach(body, height)?,
    })
}

fn require_usable(numbers: &[f64]) -> Result<(), String> {
    match numbers
        .iter()
        .find(|number| number.is_nan() || number.abs() >= FARTHEST)
    {
        Some(number) => Err(format!("`{number}` is not a number of a usable size")),
        None => Ok(()),
    }
}

pub fn body(name: &str) -> Result<BodyId, String> {
    BodyId::named(name.trim()).ok_or_else(|| {
        let hint = nearest(name, BodyId::all().map(|body| body.name))
            .map(|near| format!(": did you mean `{near}`?"));
        format!(
            "there is no body called `{name}`{}",
            hint.unwrap_or_default()
        )
    })
}

pub(crate) fn within_reach(body: BodyId, altitude: f64) -> Result<f64, String> {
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

pub(crate) fn require_surface(body: BodyId) -> Result<(), String> {
    if body.surface == Surface::Gas {
        Err(format!("{} has no surface to stand on", body.name))
    } else {
        Ok(())
    }
}
