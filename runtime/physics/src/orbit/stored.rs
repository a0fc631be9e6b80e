//! An orbit in a checkpoint. The classical elements would not bring it back to the bit.

use super::{Conic, Orbit, State};
use crate::config::Value;
use crate::math::Vec3;
use crate::solar_system::BodyId;

impl Value for Orbit {
    fn text(&self) -> String {
        let Conic {
            eccentricity,
            inverse_axis,
            latus,
            ..
        } = self.conic;
        let rows = [
            [eccentricity, inverse_axis, latus],
            self.to_periapsis.to_array(),
            self.onward.to_array(),
            [self.equatorial_node, self.epoch, self.since_periapsis],
        ];
        format!("{},{}", self.body.text(), rows.text())
    }

    fn parse(text: &str) -> Option<Self> {
        let (body, figures) = <(BodyId, [f64; 12])>::parse(text)?;
        let [shape, to_periapsis, onward, timing] = *figures.as_chunks::<3>().0.first_chunk()?;
        let [eccentricity, inverse_axis, latus] = shape;
        let [equatorial_node, epoch, since_periapsis] = timing;
        let conic = Conic::new(eccentricity, inverse_axis, latus);
        let orbit = Self {
            body,
            conic,
            to_periapsis: to_periapsis.into(),
            onward: onward.into(),
            equatorial_node,
            epoch,
            since_periapsis,
            period: conic.period(body.mu),
            root_mu: body.mu.sqrt(),
        };
        // The three figures of a conic must agree, or its period would not be that of its path.
        let mismatch = 1.0 - latus * inverse_axis - eccentricity * eccentricity;
        let is_conic =
            eccentricity >= 0.0 && mismatch.abs() < 1e-6 * (1.0 + eccentricity * eccentricity);
        (is_conic && orbit.is_sound()).then_some(orbit)
    }
}

impl Value for State {
    fn text(&self) -> String {
        [self.position, self.velocity].text()
    }

    fn parse(text: &str) -> Option<Self> {
        let [x, y, z, along_x, along_y, along_z] = <[f64; 6]>::parse(text)?;
        let position = Vec3::new(x, y, z);
        (position != Vec3::ZERO).then_some(Self {
            position,
            velocity: Vec3::new(along_x, along_y, along_z),
        })
    }
}
