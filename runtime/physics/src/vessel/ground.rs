//! Standing, lifting off, touching down and crashing.
//!
//! A vessel that survives contact comes to rest at once: on its tail if it would not topple, else
//! on its side.

use super::Vessel;
use super::motion::{Attitude, Motion, SurfacePose};
use crate::assembly::{ActionGroup, CanopyStage};
use crate::math::elementary::square;
use crate::math::{Quat, Vec3};
use crate::solar_system::{Coordinates, Ground, Surface, Terrain};

/// Parts stand this much more speed on water, where only the speed of descent counts.
const WATER_TOLERANCE: f64 = 1.2;

/// Contacts within this many seconds of each other are one touchdown, as when the engine is cut
/// late.
const LONGEST_HOP: f64 = 2.0;

impl Vessel {
    /// The ground below.
    pub fn ground(&self, terrain: &Terrain) -> Ground {
        terrain.ground_under(self.body, || {
            self.body.rotation(self.time()).inverse() * self.state().position
        })
    }

    /// How far the hull reaches from the centre of mass along a unit vector in the vessel's axes,
    /// and with which part.
    fn reach(&self, direction: Vec3) -> (f64, usize) {
        let (reach, part) = self.systems.hull.reach(direction);
        (reach - self.systems.mass.centre.dot(direction), part)
    }

    pub(crate) fn stand_on_legs(&mut self) {
        self.controls.switch(ActionGroup::Gear, true);
        self.edit_parts(|parts| {
            for leg in parts.iter_mut().filter(|part| part.kind.is_leg()) {
                leg.is_deployed = true;
            }
        });
    }

    /// Starts the vessel upright and still, with its top to the south and its tail `height` above
    /// the ground.
    pub(crate) fn place_upright(
        &mut self,
        coordinates: Coordinates,
        height: f64,
        terrain: &Terrain,
    ) {
        let up = coordinates.direction();
        let altitude = terrain.ground(self.body, up).height + height + self.reach(-Vec3::Z).0;
        let position = up * (self.body.radius + altitude);
        let facing = Quat::look(up, -Vec3::Y);
        self.set_motion(Motion::Resting(SurfacePose {
            position,
            facing,
            is_afloat: false,
            axes_offset: 0.0,
        }));
        if height > 0.0 {
            self.set_free(self.state());
        }
    }

    /// Whether the vessel is at rest and this acceleration cannot lift it.
    pub(super) fn stays_on_the_ground(&self, acceleration: Vec3) -> bool {
        let Motion::Resting(_) = self.motion else {
            return false;
        };
        let state = self.state();
        let centrifugal =
            Vec3::new(state.position.x, 0.0, state.position.z) * square(self.body.rotation_rate());
        let lift =
            (acceleration + self.body.gravity(state.position) + centrifugal).dot(state.position);
        self.systems.is_clamped || lift <= 0.0
    }

    /// Lands or destroys a vessel that has come down to the surface.
    pub(super) fn touch_ground(&mut self, terrain: &Terrain) {
        let state = self.state();
        let ceiling = self.body.radius + Terrain::HIGHEST + self.systems.radius;
        if state.position.length_squared() > ceiling * ceiling {
            return;
        }
        let ground = self.ground(terrain);
        if self.altitude() > ground.height + self.systems.radius {
            return;
        }
        let up = state.position.normalized();
        let (reach, lowest) = self.reach(self.facing().inverse() * -up);
        let depth = ground.height + reach - self.altitude();
        // A vessel that is rising may still be a little in the ground, if its centre of mass has
        // moved.
        if depth < 0.0 || (state.velocity.dot(up) > 0.0 && depth < 1.0) {
            return;
        }
        let speed = self.surface_velocity().length();
        let blow = match ground.surface {
            Surface::Land => speed,
            Surface::Ocean => (-state.velocity.dot(up)).max(speed / 3.0) / WATER_TOLERANCE,
            Surface::Gas => f64::INFINITY,
        };
        let hop = self
            .touchdown
            .filter(|&(step, _)| self.clock.seconds_since(step) < LONGEST_HOP);
        self.touchdown = Some((
            self.clock.step,
            hop.map_or(speed, |(_, first)| speed.max(first)),
        ));
        if blow > self.parts[lowest].kind.crash_tolerance {
            self.wrecked_by = Some(self.parts[lowest].id);
        } else {
            self.settle(up, ground);
        }
    }

    fn settle(&mut self, up: Vec3, ground: Ground) {
        let facing = self.facing();
        let stands =
            facing.fore().angle_to(up) < self.systems.hull.topple_angle(self.systems.mass.centre);
        let level = facing.fore().without(up);
        let fore = if stands {
            up
        } else if level.length() > 1e-6 {
            level
        } else {
            facing.top().without(up)
        };
        let facing = Quat::from_to(facing.fore(), fore) * facing;
        let position =
            up * (self.body.radius + ground.height + self.reach(facing.inverse() * -up).0);

        let to_body_axes = self.body.rotation(self.time()).inverse();
        self.attitude = Attitude::new(facing, Vec3::ZERO, self.clock);
        self.set_motion(Motion::Resting(SurfacePose {
            position: to_body_axes * position,
            facing: to_body_axes * facing,
            is_afloat: ground.surface == Surface::Ocean,
            axes_offset: self.axes_angle() - self.body.rotation_angle(self.time()),
        }));
        for part in self.parts.iter_mut().filter(|part| part.canopy.is_out()) {
            part.canopy.stage = CanopyStage::Cut;
        }
    }
}
