//! `ALT`, and the readings of a vessel's sensors.

use kerbo_physics::{Vessel, VesselId};

use super::residues;
use crate::builtins::flight::{Scene, structure, taken_by_value};
use crate::builtins::prelude::*;
use crate::vm::ops::printing::number;

/// The kelvins at which a grey ball settles in the sunlight at Kerbin. Heat is not modelled.
const SPACE_TEMPERATURE: f64 = 278.0;

#[derive(Trace)]
pub struct Altitude;

fn radar(scene: &Scene) -> f64 {
    scene.ship().altitude() - scene.ship().ground(scene.terrain()).height
}

structure! { Altitude: ALTITUDE,
    one_of_a_kind!();

    fn describe(&self, machine: &mut Machine, _: Value) -> Result<String> {
        let scene = machine.scene()?;
        let orbit = scene.ship().orbit();
        let [apoapsis, periapsis, radar] = [orbit.apoapsis(), orbit.periapsis(), radar(&scene)].map(number);
        Ok(format!("ALT: Apoapsis={apoapsis} Periapsis={periapsis} Radar={radar}"))
    }
}

class! {
    /// The ship's heights.
    pub ALTITUDE = "VesselAltitude": STRUCTURE, |machine, this: Value| {
        /// Of its centre of mass, above the ground or the sea.
        "radar"() -> f64 => radar(&machine.scene()?);
        /// Of its apoapsis.
        "apoapsis"() -> f64 => machine.scene()?.ship().apsides().1;
        /// Of its periapsis.
        "periapsis"() -> f64 => machine.scene()?.ship().apsides().0;
    }
}

/// One of the four stock sensors.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sensor {
    Acceleration,
    Gravity,
    Pressure,
    Temperature,
}

impl Sensor {
    /// The sensor that a part of this name is.
    pub fn of(part: &str) -> Option<Self> {
        [
            Self::Acceleration,
            Self::Gravity,
            Self::Pressure,
            Self::Temperature,
        ]
        .into_iter()
        .find(|it| it.part() == part)
    }

    fn part(self) -> &'static str {
        match self {
            Self::Acceleration => "sensorAccelerometer",
            Self::Gravity => "sensorGravimeter",
            Self::Pressure => "sensorBarometer",
            Self::Temperature => "sensorThermometer",
        }
    }

    pub fn code(self) -> &'static str {
        match self {
            Self::Acceleration => "ACC",
            Self::Gravity => "GRAV",
            Self::Pressure => "PRES",
            Self::Temperature => "TEMP",
        }
    }

    /// What its display shows.
    pub fn display(self, vessel: &Vessel) -> String {
        match self {
            Self::Acceleration => {
                format!(
                    "{:.3}g",
                    vessel.felt_acceleration().length() / kerbo_physics::STANDARD_GRAVITY
                )
            }
            Self::Gravity => format!("{:.2}m/s^2", gravity(vessel).length()),
            Self::Pressure => format!("{:.4}", vessel.pressure()),
            Self::Temperature => format!("{:.2}", temperature(vessel)),
        }
    }
}

fn gravity(vessel: &Vessel) -> Vec3 {
    vessel.body().gravity(vessel.state().position)
}

fn temperature(vessel: &Vessel) -> f64 {
    vessel.air().map_or_else(
        || SPACE_TEMPERATURE * vessel.sunlight().sqrt().sqrt(),
        |air| air.temperature,
    )
}

#[derive(Clone, Copy, Trace)]
pub struct Sensors(pub VesselId);

impl Sensors {
    /// A reading, if the vessel has the sensor for it.
    fn read<T>(
        self,
        machine: &mut Machine,
        sensor: Sensor,
        read: fn(&Scene, &Vessel) -> T,
    ) -> Result<T> {
        let scene = machine.scene()?;
        let vessel = scene.vessel(self.0)?;
        if !vessel
            .parts()
            .iter()
            .any(|part| part.kind.name == sensor.part())
        {
            fail!(
                "SENSORS:{} needs the part `{}` on the vessel",
                sensor.code(),
                sensor.part()
            );
        }
        Ok(read(&scene, vessel))
    }
}

structure! { Sensors: SENSORS, described_as!("VesselSensor"); }
taken_by_value!(Sensors);

class! {
    /// The readings of a vessel's sensors.
    pub SENSORS = "VesselSensors": STRUCTURE, |machine, this: Sensors| {
        /// Its acceleration, gravity's included.
        "acc" -> Vec3 =>
            this.read(machine, Sensor::Acceleration, |scene, it| scene.raw(residues::acceleration(it)))?;
        /// The acceleration of gravity.
        "grav" -> Vec3 => this.read(machine, Sensor::Gravity, |scene, it| scene.raw(gravity(it)))?;
        /// The pressure in kilopascals.
        "pres" -> f64 => this.read(machine, Sensor::Pressure, |_, it| it.pressure())?;
        /// The temperature in kelvin: the air's, or else an estimate from the sunlight.
        "temp" -> f64 => this.read(machine, Sensor::Temperature, |_, it| temperature(it))?;
        /// The exposure of its solar panels, added up.
        "light" -> f64 => {
            let scene = machine.scene()?;
            let vessel = scene.vessel(this.0)?;
            vessel.parts().iter().map(|part| vessel.exposure(part)).sum::<f64>() * f64::from(!vessel.is_in_shadow())
        };
    }
}
