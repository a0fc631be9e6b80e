//! The classical elements, by which the bodies' paths are given.

/// Keplerian elements as the game's saves hold them: the mean anomaly in radians, the other angles
/// in degrees.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Elements {
    /// Negative on a hyperbola.
    pub semi_major_axis: f64,
    pub eccentricity: f64,
    pub inclination: f64,
    /// The longitude of the ascending node, east of the solar prime vector.
    pub ascending_node: f64,
    pub argument_of_periapsis: f64,
    /// At the epoch.
    pub mean_anomaly: f64,
    pub epoch: f64,
}
