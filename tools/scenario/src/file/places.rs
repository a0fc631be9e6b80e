//! Where a scenario's vessels and waypoints are.

use kerbo_encoding::is_same_name;
use kerbo_physics::math::{Quat, Vec3};
use kerbo_physics::orbit::Elements;
use kerbo_physics::solar_system::Coordinates;
use kerbo_physics::{BodyId, Orbit, Place, State, Vessel, World};
use kerbo_runtime::builtins::flight::game::waypoints::Waypoint;
use kerbo_runtime::builtins::flight::space::coordinates::GeoCoordinates;
use toml::Spanned;

use super::schema::{
    Facing, LandedEntry, NearEntry, Number, OrbitEntry, VesselEntry, WaypointEntry, Word,
};
use super::{ScenarioError, signed, within};
use crate::start::{self, FARTHEST};

/// In metres: how far `near` may be.
const NEIGHBOURHOOD: f64 = 1e5;

/// `world` holds the vessels before this one.
pub fn place(
    entry: &Spanned<VesselEntry>,
    world: Option<&World>,
    time: f64,
) -> Result<Place, ScenarioError> {
    match entry.get_ref() {
        VesselEntry {
            orbit: None,
            landed: None,
            near: None,
            ..
        } => Ok(Place::Pad),
        VesselEntry {
            orbit: Some(entry),
            landed: None,
            near: None,
            ..
        } => orbit(entry, time).map(Place::Orbit),
        VesselEntry {
            orbit: None,
            landed: Some(entry),
            near: None,
            ..
        } => landed(entry.get_ref()),
        VesselEntry {
            orbit: None,
            landed: None,
            near: Some(entry),
            ..
        } => near(entry.get_ref(), world),
        _ => Err(ScenarioError::at(
            entry,
            "a vessel can have only one of `orbit`, `landed` and `near`",
        )),
    }
}

fn body(name: &Word) -> Result<BodyId, ScenarioError> {
    start::body(name.get_ref()).map_err(|message| ScenarioError::at(name, message))
}

fn ceiling(body: BodyId) -> f64 {
    (body.sphere_of_influence - body.radius)
        .min(FARTHEST)
        .floor()
}

fn orbit(spanned: &Spanned<OrbitEntry>, time: f64) -> Result<Orbit, ScenarioError> {
    let entry = spanned.get_ref();
    let body = body(&entry.body)?;
    let periapsis = within(&entry.periapsis, -body.radius, ceiling(body))?;
    let eccentricity = match (&entry.apoapsis, &entry.eccentricity) {
        (None, None) => 0.0,
        (Some(apoapsis), None) => {
            let apoapsis = within(apoapsis, periapsis, FARTHEST)?;
            (apoapsis - periapsis) / (apoapsis + periapsis + 2.0 * body.radius)
        }
        (None, Some(eccentricity)) => within(eccentricity, 0.0, 1000.0)?,
        (Some(_), Some(eccentricity)) => {
            return Err(ScenarioError::at(
                eccentricity,
                "give this or `apoapsis`, not both",
            ));
        }
    };
    let elements = Elements {
        semi_major_axis: (body.radius + periapsis) / (1.0 - eccentricity),
        eccentricity,
        inclination: signed(entry.inclination.as_ref(), 180.0)?,
        ascending_node: signed(entry.lan.as_ref(), 360.0)?,
        argument_of_periapsis: signed(entry.argument_of_periapsis.as_ref(), 360.0)?,
        mean_anomaly: signed(entry.mean_anomaly.as_ref(), 1e6)?.to_radians(),
        epoch: time,
    };
    let orbit = Orbit::from_elements(body, &elements)
        .ok_or_else(|| ScenarioError::at(spanned, "this is no orbit"))?;
    start::within_reach(body, orbit.state_at(time).position.length() - body.radius).map_err(
        |message| ScenarioError::at(spanned, format!("the vessel cannot start here: {message}")),
    )?;
    Ok(orbit)
}

fn coordinates(latitude: &Number, longitude: &Number) -> Result<Coordinates, ScenarioError> {
    Ok(Coordinates {
        latitude: within(latitude, -90.0, 90.0)?,
        longitude: within(longitude, -360.0, 360.0)?,
    })
}

fn height(height: Option<&Number>, body: BodyId) -> Result<f64, ScenarioError> {
    height.map_or(Ok(0.0), |height| within(height, 0.0, ceiling(body)))
}

fn landed(entry: &LandedEntry) -> Result<Place, ScenarioError> {
    let body = body(&entry.body)?;
    start::require_surface(body).map_err(|message| ScenarioError::at(&entry.body, message))?;
    let coordinates = coordinates(&entry.latitude, &entry.longitude)?;
    Ok(Place::Ground {
        body,
        coordinates,
        height: height(entry.height.as_ref(), body)?,
    })
}

/// The two keep station: the new vessel goes round the body at the other's angular rate.
fn near(entry: &NearEntry, world: Option<&World>) -> Result<Place, ScenarioError> {
    let name = entry.vessel.get_ref();
    let mut earlier = world.into_iter().flat_map(World::vessels);
    let Some(other) =
        earlier.find(|vessel| is_same_name(&vessel.name, name) && !vessel.is_resting())
    else {
        return Err(ScenarioError::at(
            &entry.vessel,
            format!("no earlier vessel in orbit is called `{name}`"),
        ));
    };
    let state = other.state();
    let mut offset = Vec3::ZERO;
    for (axis, metres) in
        state
            .maneuver_axes()
            .into_iter()
            .zip([&entry.radial, &entry.normal, &entry.prograde])
    {
        offset += axis * signed(metres.as_ref(), NEIGHBOURHOOD)?;
    }
    let turning = state.position.cross(state.velocity) / state.position.length_squared();
    let start = state
        + State {
            position: offset,
            velocity: turning.cross(offset),
        };
    start::within_reach(other.body(), start.position.length() - other.body().radius).map_err(
        |message| {
            ScenarioError::at(
                &entry.vessel,
                format!("the vessel cannot start here: {message}"),
            )
        },
    )?;
    Ok(Place::Orbit(Orbit::from_state(
        other.body(),
        start,
        other.time(),
    )))
}

pub fn turn(vessel: &mut Vessel, facing: Facing) {
    let [radial, normal, prograde] = vessel.state().maneuver_axes();
    vessel.turn_to(match facing {
        Facing::Prograde => Quat::look(prograde, radial),
        Facing::Retrograde => Quat::look(-prograde, radial),
        Facing::Normal => Quat::look(normal, radial),
        Facing::Antinormal => Quat::look(-normal, radial),
        Facing::RadialOut => Quat::look(radial, normal),
        Facing::RadialIn => Quat::look(-radial, normal),
    });
}

pub fn waypoint(entry: &WaypointEntry) -> Result<Waypoint, ScenarioError> {
    let body = body(&entry.body)?;
    let Coordinates {
        latitude,
        longitude,
    } = coordinates(&entry.latitude, &entry.longitude)?;
    Ok(Waypoint {
        name: entry.name.clone(),
        place: GeoCoordinates::new(body, latitude, longitude),
        height: height(entry.height.as_ref(), body)?,
        is_selected: entry.selected,
    })
}
