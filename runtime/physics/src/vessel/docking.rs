//! Two vessels becoming one, and one becoming two again.

use super::Vessel;
use super::motion::Attitude;
use crate::assembly::{MassModel, PartId, PortState};
use crate::math::Vec3;
use crate::orbit::State;
use crate::solar_system::Terrain;

/// A port with nothing on it, in inertial axes.
pub(crate) struct FreePort<'a> {
    pub id: PartId,
    pub size: &'a str,
    pub is_ready: bool,
    /// From the centre of the vessel's body.
    pub state: State,
    pub outward: Vec3,
}

impl Vessel {
    pub(crate) fn has_free_port(&self) -> bool {
        !self.systems.free_ports.is_empty()
    }

    /// No port is further than this from the centre of mass.
    pub(crate) fn radius(&self) -> f64 {
        self.systems.radius
    }

    pub(crate) fn free_ports(&self) -> impl Iterator<Item = FreePort<'_>> {
        self.systems.free_ports.iter().filter_map(|&index| {
            let part = &self.parts[index];
            let (place, facing) = part.port_pose()?;
            let position = self.offset_of(place);
            Some(FreePort {
                id: part.id,
                size: &part.kind.docking_port.as_ref()?.size,
                is_ready: part.port == PortState::Ready,
                state: self.state()
                    + State {
                        position,
                        velocity: (self.facing() * self.spin()).cross(position),
                    },
                outward: self.facing() * facing.fore(),
            })
        })
    }

    /// Sets the state of a port, which none of the cached models depends on, and returns the old
    /// one.
    pub(crate) fn set_port(&mut self, id: PartId, state: PortState) -> Option<PortState> {
        Some(std::mem::replace(&mut self.parts.part_mut(id)?.port, state))
    }

    /// Takes in `guest`. The centre of mass and the momentum of the pair are kept.
    pub(crate) fn absorb(
        &mut self,
        port: PartId,
        mut guest: Self,
        guest_port: PartId,
    ) -> Option<()> {
        for (vessel, port) in [(&mut *self, port), (&mut guest, guest_port)] {
            vessel.set_port(
                port,
                PortState::Docked {
                    name: vessel.name.clone(),
                    root: vessel.parts[0].id,
                },
            );
        }
        let share = guest.mass() / (self.mass() + guest.mass());
        let own = self.state();
        let apart = guest.state() - self.state();
        guest
            .parts
            .change_axes(guest.facing().inverse() * self.facing());
        self.parts
            .join(self.parts.index_of(port)?, guest.parts, guest_port)?;
        self.stage = self.stage.max(guest.stage);
        self.rebuild();
        self.set_free(
            own + State {
                position: apart.position * share,
                velocity: apart.velocity * share,
            },
        );
        self.attitude = Attitude::new(
            self.facing(),
            self.attitude.spin * (1.0 - share),
            self.clock,
        );
        self.sas.release();
        Some(())
    }

    /// Lets go of whatever is on a port, and returns that as a vessel numbered from `vessels_made`.
    pub(crate) fn undock(
        &mut self,
        port: PartId,
        vessels_made: &mut u32,
        terrain: &Terrain,
    ) -> Option<Self> {
        let index = self.parts.index_of(port)?;
        let other = self.parts[self.parts.joined_to_port(index)?].id;
        let old_centre = MassModel::new(&self.parts).properties(&self.parts).centre;
        let separation = self.parts.part_at(index)?;
        self.rebuild();
        let mut piece = self
            .shed(vec![separation], old_centre, vessels_made, terrain)
            .pop()?;
        for id in [port, other] {
            self.set_port(id, PortState::Disengaged);
            if let Some(PortState::Docked { name, root }) =
                piece.set_port(id, PortState::Disengaged)
            {
                piece.name = name;
                piece.parts.make_root(root);
                piece.rebuild();
            }
        }
        Some(piece)
    }
}
