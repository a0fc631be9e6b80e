//! The world from a processor's point of view.
//!
//! Scripts use kOS's SHIP-RAW frame: its origin is their own vessel's centre of mass, and its axes
//! are the world's raw ones. The model uses inertial axes, and every vector is converted here on
//! its way in or out.

use std::cell::{Ref, RefMut};
use std::ops::Deref;

use kerbo_physics::solar_system::Coordinates;
use kerbo_physics::vessel::Target;
use kerbo_physics::{BodyId, Part, PartId, State, Vessel, VesselId, World};

use super::game::Game;
use super::simulation::{Readings, Simulation, gone};
use crate::builtins::prelude::*;
use crate::builtins::structures::direction::Direction;

pub struct Scene<'a> {
    simulation: &'a Simulation,
    world: Ref<'a, World>,
    ship: Ref<'a, Vessel>,
    processor: PartId,
}

impl Deref for Scene<'_> {
    type Target = World;

    fn deref(&self) -> &World {
        &self.world
    }
}

impl<'a> Scene<'a> {
    #[inline]
    pub(super) fn new(
        simulation: &'a Simulation,
        world: Ref<'a, World>,
        ship: Ref<'a, Vessel>,
        processor: PartId,
    ) -> Self {
        Self {
            simulation,
            world,
            ship,
            processor,
        }
    }

    /// The readings that have been kept, and the world's present revision.
    pub(super) fn readings(&self) -> (&Readings, u64) {
        (&self.simulation.readings, self.simulation.revision())
    }

    /// The latitude and longitude under a vessel.
    pub(super) fn coordinates(&self, vessel: &Vessel) -> Coordinates {
        let (readings, revision) = self.readings();
        readings
            .coordinates
            .get_or((revision, vessel.id), || vessel.coordinates())
    }

    /// The vessel that the processor is on.
    pub fn ship(&self) -> &Vessel {
        &self.ship
    }

    pub fn processor(&self) -> PartId {
        self.processor
    }

    /// What the world's processors share beyond its physics. Changing it disturbs no flight.
    pub fn game(&self) -> RefMut<'a, Game> {
        self.simulation.game.borrow_mut()
    }

    #[inline]
    pub fn vessel(&self, id: VesselId) -> Result<&Vessel> {
        self.world.vessel(id).ok_or_else(|| gone("vessel"))
    }

    /// A part, and the vessel that it is on.
    pub fn mounted(&self, id: PartId) -> Result<(&Vessel, &Part)> {
        self.world.part(id).ok_or_else(|| gone("part"))
    }

    pub fn part(&self, id: PartId) -> Result<&Part> {
        Ok(self.mounted(id)?.1)
    }

    /// A part that the script means to work. kOS refuses those of other vessels.
    pub(crate) fn own_part(&self, id: PartId) -> Result<&Part> {
        let (vessel, part) = self.mounted(id)?;
        if vessel.id != self.ship.id {
            let message = format!(
                "the part `{}` is on another vessel, \"{}\"",
                part.kind.name, vessel.name
            );
            return Err(
                Stop::error(message).help("a script can work only the parts of its own vessel")
            );
        }
        Ok(part)
    }

    /// Whether the player is with the ship.
    #[inline]
    pub(super) fn is_ship_active(&self) -> bool {
        self.ship.id == self.active().id
    }

    /// Fails unless the player is with the ship. `what` names the thing that needs that.
    pub(super) fn require_active(&self, what: &str) -> Result<()> {
        if self.is_ship_active() {
            return Ok(());
        }
        let message = format!(
            "{what} works only on the active vessel, which is \"{}\"",
            self.active().name
        );
        Err(Stop::error(message).help("first `set kuniverse:activevessel to ship.`"))
    }

    /// The rotation from the scripts' axes to inertial ones.
    fn axes(&self) -> Quat {
        self.world.raw_axes()
    }

    /// An inertial vector in the scripts' axes.
    #[inline]
    pub fn raw(&self, inertial: Vec3) -> Vec3 {
        turn_about_pole(self.axes().inverse(), inertial)
    }

    #[inline]
    pub fn inertial(&self, raw: Vec3) -> Vec3 {
        turn_about_pole(self.axes(), raw)
    }

    #[inline]
    pub fn raw_rotation(&self, inertial: Quat) -> Quat {
        let Quat { y: sin, w: cos, .. } = self.axes().inverse();
        let Quat { x, y, z, w } = inertial;
        // This is the product of the two, for a first that turns about the Y axis.
        Quat::new(
            cos * x + sin * z,
            cos * y + sin * w,
            cos * z - sin * x,
            cos * w - sin * y,
        )
    }

    #[inline]
    pub fn direction(&self, inertial: Quat) -> Direction {
        Direction::from(self.raw_rotation(inertial))
    }

    /// The direction with this fore vector and the nearest top, both inertial.
    pub fn look(&self, fore: Vec3, top: Vec3) -> Direction {
        Direction::from(Quat::look(self.raw(fore), self.raw(top)))
    }

    /// The scripts' position of a point that is `offset` from a body's centre.
    pub fn position_near(&self, body: BodyId, offset: Vec3) -> Vec3 {
        self.raw(offset - self.ship.state_from(body).position)
    }

    /// The way from a body's centre to a script's position.
    pub fn offset_from(&self, body: BodyId, position: Vec3) -> Vec3 {
        self.inertial(position) + self.ship.state_from(body).position
    }

    /// The scripts' position of a point given in a vessel's axes.
    pub fn position_on(&self, vessel: &Vessel, point: Vec3) -> Vec3 {
        self.raw(
            vessel.state_from(self.ship.body()).position - self.ship.state().position
                + vessel.offset_of(point),
        )
    }

    /// The scripts' position of a body or vessel.
    pub fn position_of(&self, target: Target) -> Result<Vec3> {
        let State { position, .. } = self
            .world
            .state_from(&self.ship, target)
            .ok_or_else(|| gone("vessel"))?;
        Ok(self.raw(position))
    }
}

/// `rotation * vector`, without the terms that are zero for a rotation about the Y axis.
#[inline]
fn turn_about_pole(rotation: Quat, vector: Vec3) -> Vec3 {
    let twice_x = 2.0 * (rotation.y * vector.z);
    let twice_z = -2.0 * (rotation.y * vector.x);
    Vec3::new(
        vector.x + twice_x * rotation.w + rotation.y * twice_z,
        vector.y,
        vector.z + twice_z * rotation.w - rotation.y * twice_x,
    )
}
