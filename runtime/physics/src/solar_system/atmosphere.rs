//! Still air that turns with its body, at the mean temperature of the day.

use crate::math::{Curve, Spline};

/// In J/(mol·K), as the game rounds it.
const GAS_CONSTANT: f64 = 8.31447;

/// How far the daily swing of temperature is taken to have gone, at any hour.
const SUN_FACTOR: f64 = 0.5;

#[derive(Debug)]
pub struct Atmosphere {
    pub depth: f64,
    pub has_oxygen: bool,
    /// In kg/mol.
    pub molar_mass: f64,
    pub adiabatic_index: f64,
    /// Kilopascals, by altitude.
    pub(super) pressure: &'static Spline,
    /// Kelvin by altitude, before latitude and sunshine are counted.
    pub temperature: Curve,
    /// How much latitude and sunshine count, by altitude.
    pub(super) climate_weight: &'static Spline,
    /// Kelvin, by latitude.
    pub(super) latitude_bias: &'static Spline,
    /// Kelvin from night to afternoon, by latitude.
    pub(super) daily_swing: &'static Spline,
}

/// The air at one point.
#[derive(Clone, Copy, Debug)]
pub struct Air {
    /// In kilopascals.
    pub pressure: f64,
    pub temperature: f64,
    /// In kg/m³.
    pub density: f64,
    pub speed_of_sound: f64,
}

impl Atmosphere {
    /// In kilopascals.
    pub fn pressure(&self, altitude: f64) -> f64 {
        if altitude < self.depth {
            self.pressure.at(altitude).max(0.0)
        } else {
            0.0
        }
    }

    pub fn air(&self, altitude: f64, latitude: f64) -> Air {
        let climate = self.latitude_bias.at(latitude.abs())
            + SUN_FACTOR * self.daily_swing.at(latitude.abs());
        let temperature =
            self.temperature.at(altitude) + self.climate_weight.at(altitude) * climate;
        let pressure = self.pressure(altitude);
        let pascals_per_density = GAS_CONSTANT * temperature / self.molar_mass;
        Air {
            pressure,
            temperature,
            density: 1000.0 * pressure / pascals_per_density,
            speed_of_sound: (self.adiabatic_index * pascals_per_density).sqrt(),
        }
    }
}

impl Air {
    /// The dynamic pressure at `speed`, in kilopascals.
    #[inline]
    pub fn dynamic_pressure(&self, speed: f64) -> f64 {
        0.0005 * self.density * speed * speed
    }
}
