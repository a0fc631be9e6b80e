//! TweakScale: each of a part's figures goes as some power of its scale. The powers are the mod's.
//!
//! A craft file states what its tanks hold, and how its masses differ from the usual ones.

use super::Draft;
use crate::math::elementary::cube;

impl Draft<'_> {
    pub(super) fn rescale(&mut self, scale: f64) {
        self.rescale_shape(scale);
        self.rescale_modules(scale);
    }

    fn rescale_shape(&mut self, scale: f64) {
        let kind = &mut self.kind;
        let offsets = [
            &mut kind.com_offset,
            &mut kind.cop_offset,
            &mut kind.col_offset,
        ];
        let hub = kind.rcs.as_mut().map(|rcs| &mut rcs.hub);
        for point in kind
            .nodes
            .values_mut()
            .chain(offsets)
            .chain(&mut kind.size)
            .chain(hub)
        {
            *point = point.map(|length| length * scale);
        }
        for cube in &mut kind.cubes {
            cube.area = cube.area.map(|area| area * scale * scale);
        }
        for (centre, half) in &mut self.file.boxes {
            *centre = *centre * scale;
            *half = *half * scale;
        }
        if let Some((place, _)) = &mut self.file.nozzle {
            *place = *place * scale;
        }
    }

    fn rescale_modules(&mut self, scale: f64) {
        let area = scale * scale;
        let volume = cube(scale);
        let force = area * scale.sqrt();
        let kind = &mut self.kind;
        kind.alternator *= volume;
        self.file.generator *= volume;
        if let Some(engine) = &mut kind.engine {
            let factor = if engine.solid { volume } else { force };
            engine.max_thrust *= factor;
            engine.min_thrust *= factor;
        }
        if let Some(rcs) = &mut kind.rcs {
            rcs.thrust_per_nozzle *= force;
        }
        if let Some(decoupler) = &mut kind.decoupler {
            decoupler.ejection_force *= force;
        }
        if let Some(wheel) = &mut kind.wheel {
            for figure in [
                &mut wheel.pitch,
                &mut wheel.yaw,
                &mut wheel.roll,
                &mut wheel.charge,
            ] {
                *figure *= volume;
            }
        }
        if let Some(surface) = &mut kind.lifting_surface {
            surface.coefficient *= area;
        }
        if let Some(panel) = &mut kind.solar_panel {
            panel.charge *= area;
        }
    }
}
