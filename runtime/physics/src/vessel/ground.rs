//! Standing, lifting off, touching down and crashing.
//!
//! A vessel that survives contact comes to rest at once: on its tail if it would not topple, else
//! on its side, and in either case flat on the slope.

use super::motion::{Attitude, Motion, SurfacePose};
use super::{FIERCEST, Vessel};
use crate::assembly::{ActionGroup, CanopyStage};
use crate::math::elementary::square;
use crate::math::{Quat, Vec3};
use crate::solar_system::{Coordinates, Ground, Surface, Terrain};

/// Parts stand this much more speed on water, where only the speed of descent counts.
const WATER_TOLERANCE: f64 = 1.2;

/// Contacts within this many seconds of each other are one touchdown, as when the engine is cut
/// late.
const LONGEST_HOP: f64 = 2.0;

/// A vessel at rest that is within this many metres of the ground stands on it.
const SNUG: f64 = 0.01;

/// Clamps hold a vessel no more than this many metres above the ground.
const TALLEST_CLAMP: f64 = 100.0;

/// The ground under a vessel, taken for a plane.
struct Slope {
    ground: Ground,
    /// In inertial axes.
    normal: Vec3,
}

impl Vessel {
    /// The ground below.
    pub fn ground(&self, terrain: &Terrain) -> Ground {
        terrain.ground_under(self.body, || {
            self.body.rotation(self.time()).inverse() * self.state().position
        })
    }

    fn slope(&self, terrain: &Terrain) -> Slope {
        let rotation = self.body.rotation(self.time());
        let point = rotation.inverse() * self.state().position;
        Slope {
            ground: terrain.ground(self.body, point),
            normal: rotation * terrain.normal(self.body, point),
        }
    }

    /// The altitude at which the hull just touches a slope with this facing, and the part that does.
    fn resting_altitude(&self, slope: &Slope, facing: Quat) -> (f64, usize) {
        let (reach, part) = self.reach(facing.inverse() * -slope.normal);
        (
            slope.ground.height + reach / slope.normal.dot(self.up()),
            part,
        )
    }

    /// Raises or lowers the ground to meet a vessel that stands on land.
    pub(crate) fn fit_ground(&self, terrain: &mut Terrain) {
        let Motion::Resting(SurfacePose {
            position,
            is_afloat: false,
            ..
        }) = self.motion
        else {
            return;
        };
        let slope = self.slope(terrain);
        let gap = self.altitude() - self.resting_altitude(&slope, self.facing()).0;
        let highest = if self.systems.is_clamped {
            TALLEST_CLAMP
        } else {
            SNUG
        };
        if slope.ground.surface == Surface::Ocean || !(-SNUG..highest).contains(&gap) {
            terrain.add_site(self.body, position.normalized(), slope.ground.height + gap);
        }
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
        let facing = Quat::look(up, -Vec3::Y);
        let normal = terrain.normal(self.body, up);
        let reach = self.reach(facing.inverse() * -normal).0 / normal.dot(up);
        let altitude = terrain.ground(self.body, up).height + height + reach;
        let position = up * (self.body.radius + altitude);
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
        let ceiling = self.body.radius + terrain.ceiling(self.body) + self.systems.radius;
        if state.position.length_squared() > ceiling * ceiling
            || self.clock.step < self.airborne_until
        {
            return;
        }
        let gap = self.gap_to(self.ground(terrain).height);
        if gap > 0.0 {
            self.airborne_until = self.clock.step + self.steps_to_close(gap, FIERCEST);
            return;
        }
        let up = state.position.normalized();
        let slope = self.slope(terrain);
        let (resting_altitude, lowest) = self.resting_altitude(&slope, self.facing());
        let depth = resting_altitude - self.altitude();
        // A vessel that is rising may still be a little in the ground, if its centre of mass has
        // moved.
        if depth < 0.0 || (self.surface_velocity().dot(slope.normal) > 0.0 && depth < 1.0) {
            return;
        }
        let speed = self.surface_velocity().length();
        let blow = match slope.ground.surface {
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
            self.settle(&slope);
        }
    }

    fn settle(&mut self, slope: &Slope) {
        let up = self.up();
        let facing = self.facing();
        let stands =
            facing.fore().angle_to(up) < self.systems.hull.topple_angle(self.systems.mass.centre);
        let level = facing.fore().without(slope.normal);
        let fore = if stands {
            slope.normal
        } else if level.length() > 1e-6 {
            level
        } else {
            facing.top().without(slope.normal)
        };
        let facing = Quat::from_to(facing.fore(), fore) * facing;
        let position = up * (self.body.radius + self.resting_altitude(slope, facing).0);

        let to_body_axes = self.body.rotation(self.time()).inverse();
        self.attitude = Attitude::new(facing, Vec3::ZERO, self.clock);
        self.set_motion(Motion::Resting(SurfacePose {
            position: to_body_axes * position,
            facing: to_body_axes * facing,
            is_afloat: slope.ground.surface == Surface::Ocean,
            axes_offset: self.axes_angle() - self.body.rotation_angle(self.time()),
        }));
        for part in self.parts.iter_mut().filter(|part| part.canopy.is_out()) {
            part.canopy.stage = CanopyStage::Cut;
        }
    }
}
