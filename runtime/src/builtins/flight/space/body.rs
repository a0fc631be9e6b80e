//! Celestial bodies and their atmospheres. Their fixed figures are read without building a world.

use std::sync::LazyLock;

use kerbo_physics::math::wrap_360;
use kerbo_physics::solar_system::{self, Surface};
use kerbo_physics::{BodyId, ONE_ATMOSPHERE};

use super::coordinates::GeoCoordinates;
use super::orbitable::ORBITABLE;
use crate::builtins::flight::{equal_by_content, structure, taken_by_value};
use crate::builtins::prelude::*;
use crate::builtins::structures::serial::{Field, Record};

pub const SAVED_AS: &str = "kOS.Suffixed.BodyTarget";

functions! { pub FUNCTIONS: Local, |machine| {
    /// The body of this name.
    "body"(name: String) -> BodyId => named(&name)?;
    /// Whether there is a body of this name.
    "bodyexists"(name: Value) -> bool => BodyId::named(&machine.describe(name)?).is_some();
    /// The atmosphere of the body of this name.
    "bodyatmosphere"(name: String) -> Atmosphere => Atmosphere(named(&name)?);
}}

variables! { pub VARIABLES: Local, |machine, name| {
    /// The body of this name.
    "sun" | "moho" | "eve" | "gilly" | "kerbin" | "mun" | "minmus" | "duna" | "ike" | "dres" | "jool" | "laythe"
        | "vall" | "tylo" | "bop" | "pol" | "eeloo" -> BodyId => by_variable(machine, name)?;
    /// The fixed direction from which longitudes of nodes and bodies' rotations are measured.
    world "solarprimevector" -> Vec3 => machine.scene()?.raw(Vec3::X);
}}

/// This is [`named`] without a copy of the name.
fn by_variable(machine: &mut Machine, name: Value) -> Result<BodyId> {
    let name = machine.text_of(name)?;
    match BodyId::all().find(|body| name.equals_ascii(body.name)) {
        Some(body) => Ok(body),
        None => named(&name.to_string()),
    }
}

/// What heads a body in a printed collection.
fn title(body: BodyId) -> &'static str {
    static TITLES: LazyLock<Vec<(BodyId, String)>> = LazyLock::new(|| {
        BodyId::all()
            .map(|it| (it, format!("BODY '{}'", it.name)))
            .collect()
    });
    TITLES
        .iter()
        .find(|(it, _)| *it == body)
        .map_or("", |(_, title)| title)
}

pub fn named(name: &str) -> Result<BodyId> {
    BodyId::named(name).ok_or_else(|| {
        let names = BodyId::all().map(|body| body.name.to_owned()).collect();
        Stop::error(format!("there is no body called \"{name}\"")).misspelt(name, names)
    })
}

structure! { BodyId: BODY,
    equal_by_content!();

    fn record(&self) -> Option<Record> {
        let record = Record::of_fields(SAVED_AS, [("name", Field::Text(self.name.to_owned()))]);
        Some(record.titled(title(*self)))
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok(format!("BODY(\"{}\")", self.name))
    }
}

class! {
    /// A star, planet or moon.
    pub BODY = "Body": ORBITABLE, |machine, this: BodyId| {
        /// Its name.
        "name" -> &str => this.name;
        /// A sentence about it: kerbo's, not the game's.
        "description" -> String => description(this);
        /// In kilograms.
        "mass" -> f64 => this.mass;
        /// Its gravitational parameter.
        "mu" -> f64 => this.mu;
        /// At sea level.
        "radius" -> f64 => this.radius;
        /// The radius of its sphere of influence.
        "soiradius" -> f64 => this.sphere_of_influence;
        /// Its atmosphere, which may be one that does not exist.
        "atm" -> Atmosphere => Atmosphere(this);
        /// Whether it has a sea.
        "hasocean" -> bool => this.surface == Surface::Ocean;
        /// Whether it can be landed on.
        "hassolidsurface" -> bool => this.surface != Surface::Gas;
        /// The bodies that orbit it.
        "orbitingchildren" -> Vec<BodyId> => this.satellites().map(|(body, _)| body).collect();
        /// The seconds in its sidereal day.
        "rotationperiod" -> f64 => this.rotation_period;
        /// Degrees from the solar prime vector to its prime meridian.
        "rotationangle" -> f64 => wrap_360(this.rotation_angle(machine.clock.time()).to_degrees());
        /// Its spin, in radians a second.
        "angularvel" -> Vec3 => this.angular_velocity();
        /// The height of a position above its sea level.
        "altitudeof"(position: Vec3) -> f64 => machine.scene()?.offset_from(this, position).length() - this.radius;
        /// The place on it under a position.
        "geopositionof"(position: Vec3) -> GeoCoordinates => {
            let scene = machine.scene()?;
            GeoCoordinates { body: this, coordinates: this.coordinates(scene.offset_from(this, position), scene.time()) }
        };
        /// The place on it with these coordinates.
        "geopositionlatlng"(latitude: f64, longitude: f64) -> GeoCoordinates =>
            GeoCoordinates::new(this, latitude, longitude);
    }
}

fn description(body: BodyId) -> String {
    match body.parent() {
        None => "The star at the centre of the system.".to_owned(),
        Some(BodyId::SUN) => format!("{} is a planet.", body.name),
        Some(planet) => format!("{} is a moon of {}.", body.name, planet.name),
    }
}

#[derive(Clone, Copy, Trace)]
pub struct Atmosphere(BodyId);

impl Atmosphere {
    /// A figure of the atmosphere, or zero if there is none.
    fn figure(self, read: impl FnOnce(&solar_system::Atmosphere) -> f64) -> f64 {
        self.0.atmosphere.map_or(0.0, read)
    }
}

structure! { Atmosphere: ATMOSPHERE,
    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok(format!("BODYATMOSPHERE(\"{}\")", self.0.name))
    }
}
taken_by_value!(BodyId, Atmosphere);

class! {
    /// A body's air.
    pub ATMOSPHERE = "Atmosphere": STRUCTURE, |machine, this: Atmosphere| {
        /// The body's name.
        "body" -> &str => this.0.name;
        /// Whether the body has any air.
        "exists" -> bool => this.0.atmosphere.is_some();
        /// Whether it has oxygen.
        "oxygen" -> bool => this.0.atmosphere.is_some_and(|air| air.has_oxygen);
        /// The altitude at which it ends.
        "height" -> f64 => this.0.atmosphere_depth();
        /// In atmospheres.
        "sealevelpressure" -> f64 => this.figure(|air| air.pressure(0.0)) / ONE_ATMOSPHERE;
        /// The pressure at an altitude, in atmospheres.
        "altitudepressure"(altitude: f64) -> f64 => this.figure(|air| air.pressure(altitude)) / ONE_ATMOSPHERE;
        /// The temperature at an altitude in kelvin, before latitude and sunshine are counted.
        "altitudetemperature" | "alttemp"(altitude: f64) -> f64 => this.figure(|air| air.temperature.at(altitude));
        /// In kilograms a mole.
        "molarmass" -> f64 => this.figure(|air| air.molar_mass);
        /// The ratio of its specific heats.
        "adiabaticindex" | "adbidx" -> f64 => this.figure(|air| air.adiabatic_index);
    }
}
