//! The state of a flight for people and tools: a sample of its figures, or a sentence.

use kerbo_physics::Vessel;
use kerbo_physics::vessel::Status;
use serde::Serialize;

use super::Scene;
use super::space::coordinates::compass;
use super::vessel::resources::amount_aboard;

macro_rules! sample {
    (|$scene:ident, $ship:ident, $orbit:ident| $($(#[$doc:meta])* $name:ident: $type:ty = $value:expr,)*) => {
        /// The ship's figures at one moment, in kOS's units. Angles are in degrees.
        #[derive(Clone, Debug, Serialize)]
        pub struct Sample {
            $($(#[$doc])* pub $name: $type,)*
        }

        impl Sample {
            /// The names of the figures, in the order of [`Sample::cells`].
            pub const COLUMNS: &[&str] = &[$(stringify!($name)),*];

            pub fn of($scene: &Scene) -> Self {
                let ($ship, $orbit) = ($scene.ship(), $scene.ship().orbit());
                Self { $($name: $value,)* }
            }

            /// The figures as text, with every digit that tells one number from another.
            pub fn cells(&self) -> Vec<String> {
                vec![$(self.$name.to_string()),*]
            }
        }
    };
}

sample! { |scene, ship, orbit|
    /// Game seconds since the start.
    time: f64 = scene.elapsed(),
    body: &'static str = ship.body().name,
    status: &'static str = ship.status().name(),
    altitude: f64 = ship.altitude(),
    apoapsis: f64 = orbit.apoapsis(),
    periapsis: f64 = orbit.periapsis(),
    inclination: f64 = orbit.inclination(),
    eccentricity: f64 = orbit.eccentricity(),
    latitude: f64 = ship.coordinates().latitude,
    longitude: f64 = ship.coordinates().longitude,
    surface_speed: f64 = ship.surface_velocity().length(),
    vertical_speed: f64 = ship.vertical_speed() + 0.0,
    orbital_speed: f64 = ship.state().velocity.length(),
    /// Of the nose, above the horizon.
    pitch: f64 = 90.0 - ship.facing().fore().angle_to(ship.up()).to_degrees(),
    heading: f64 = compass(ship, ship.facing().fore()),
    /// In atmospheres.
    dynamic_pressure: f64 = ship.dynamic_pressure() / kerbo_physics::ONE_ATMOSPHERE,
    mass: f64 = ship.mass(),
    throttle: f64 = ship.controls.effective_throttle(),
    thrust: f64 = ship.thrust(),
    stage: u32 = ship.stage_number(),
    liquid_fuel: f64 = amount_aboard(ship, "LiquidFuel"),
    electric_charge: f64 = amount_aboard(ship, "ElectricCharge"),
}

/// Where a vessel is, to complete "the vessel is …".
pub fn describe_situation(vessel: &Vessel) -> String {
    let body = vessel.body().name;
    let orbit = vessel.orbit();
    let place = vessel.coordinates();
    let [altitude, apoapsis, periapsis] =
        [vessel.altitude(), orbit.apoapsis(), orbit.periapsis()].map(distance);
    let place = format!("{:.2}°, {:.2}°", place.latitude, place.longitude);
    let touchdown = vessel.touchdown_speed().map_or_else(String::new, |speed| {
        format!(", having touched down at {speed:.1} m/s")
    });
    match vessel.status() {
        Status::Prelaunch => "on the launch pad".to_owned(),
        Status::Landed => format!("landed on {body} at {place}{touchdown}"),
        Status::Splashed => format!("afloat on {body} at {place}{touchdown}"),
        Status::Flying => format!(
            "flying {altitude} over {body} at {:.0} m/s",
            vessel.surface_velocity().length()
        ),
        Status::SubOrbital => {
            format!("{altitude} over {body}, on a sub-orbital path with its apoapsis at {apoapsis}")
        }
        Status::Orbiting => format!(
            "orbiting {body}: {periapsis} by {apoapsis}, inclined {:.1}°",
            orbit.inclination()
        ),
        Status::Escaping => {
            format!("{altitude} over {body}, on an escape path with its periapsis at {periapsis}")
        }
    }
}

pub(super) fn describe_crash(wreck: &Vessel) -> String {
    let body = wreck.body();
    let speed = wreck.touchdown_speed().unwrap_or_default();
    let cause = match wreck.wrecked_by() {
        Some(_) if body.surface == kerbo_physics::solar_system::Surface::Gas => {
            format!("it sank into {}", body.name)
        }
        Some(part) => {
            let title = &part.kind.title;
            let tolerance = part.kind.crash_tolerance;
            format!(
                "it hit {} at {speed:.1} m/s, and its {title} stands {tolerance} m/s",
                body.name
            )
        }
        None => format!("it hit {}", body.name),
    };
    format!("the vessel was destroyed: {cause}")
}

fn distance(metres: f64) -> String {
    if metres.abs() < 10_000.0 {
        format!("{metres:.0} m")
    } else {
        format!("{:.1} km", metres / 1000.0)
    }
}
