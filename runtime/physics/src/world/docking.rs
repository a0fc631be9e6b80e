//! When ports meet.
//!
//! The game's magnets pull two ports together from half a metre apart. Here the ports latch at that moment.
//! Vessels do not collide otherwise.

use super::World;
use crate::assembly::{PartId, PortState};
use crate::time::STEP;
use crate::vessel::{FreePort, Target, Vessel, VesselId};

/// In metres: how near two ports latch, and how far they must have been apart before they do so again.
pub const ACQUIRE_RANGE: f64 = 0.5;
pub const REENGAGE_DISTANCE: f64 = 1.0;

/// The cosine of the widest angle by which two ports may be out of line.
const LEAST_ALIGNMENT: f64 = 0.7;

/// In m/s. The game's ports bounce apart at about this speed.
const FASTEST_APPROACH: f64 = 2.0;

/// In m/s²: more than two vessels can speed towards each other.
const FIERCEST: f64 = 1000.0;

impl World {
    /// Parts a port from whatever is on it.
    pub fn undock(&mut self, port: PartId) {
        let Some(vessel) = self.vessels.iter_mut().find(|vessel| vessel.parts().part(port).is_some()) else { return };
        if let Some(piece) = vessel.undock(port, &mut self.vessels_made) {
            self.vessels.push(piece);
            self.has_disengaged_ports = true;
        }
    }

    /// A number of steps, at least one, before the end of which no port can change its state.
    pub(super) fn steps_to_contact(&self) -> u64 {
        if self.has_disengaged_ports {
            return 1;
        }
        let steps = self.pairs_with_ports().map(|(one, other)| {
            let apart = other.state_from(one.body()) - one.state();
            let gap = (apart.position.length() - one.radius() - other.radius() - ACQUIRE_RANGE).max(0.0);
            let speed = apart.velocity.length();
            (((speed * speed + 2.0 * FIERCEST * gap).sqrt() - speed) / FIERCEST / STEP) as u64
        });
        steps.min().map_or(u64::MAX, |steps| steps.max(1))
    }

    /// Docks the ports that have met.
    pub(super) fn work_ports(&mut self) {
        if self.has_disengaged_ports {
            self.rearm_clear_ports();
        }
        let meeting = self.pairs_with_ports().find_map(|(one, other)| {
            let ports = meeting_ports(one, other)?;
            Some([(one.id, ports.0), (other.id, ports.1)])
        });
        match meeting {
            Some([guest, host]) if host.0 == self.active().id => self.dock(host, guest),
            Some([host, guest]) => self.dock(host, guest),
            None => {}
        }
    }

    fn pairs_with_ports(&self) -> impl Iterator<Item = (&Vessel, &Vessel)> {
        let with_ports = || self.vessels.iter().filter(|vessel| vessel.has_free_port());
        with_ports().flat_map(move |one| with_ports().filter(|other| one.id < other.id).map(move |other| (one, other)))
    }

    fn rearm_clear_ports(&mut self) {
        let ports = || self.vessels.iter().flat_map(|vessel| vessel.free_ports().map(move |port| (vessel, port)));
        let is_clear = |(vessel, port): &(&Vessel, FreePort)| {
            let mut others = ports().filter(|(other, _)| other.id != vessel.id);
            others.all(|(_, other)| (other.state.position - port.state.position).length() > REENGAGE_DISTANCE)
        };
        let (clear, near): (Vec<_>, Vec<_>) = ports().filter(|(_, port)| !port.is_ready).partition(is_clear);
        let clear: Vec<PartId> = clear.iter().map(|(_, port)| port.id).collect();
        self.has_disengaged_ports = !near.is_empty();
        for vessel in &mut self.vessels {
            for &port in &clear {
                vessel.set_port(port, PortState::Ready);
            }
        }
    }

    fn dock(&mut self, (host, port): (VesselId, PartId), (guest, guest_port): (VesselId, PartId)) {
        let Some(guest_index) = self.index_of(guest) else { return };
        let (active, absorbed) = (self.active().id, self.vessels.remove(guest_index));
        self.active = self.index_of(active).unwrap_or_default();
        for vessel in &mut self.vessels {
            let aims_at_guest = match vessel.target {
                Some(Target::Vessel(id)) => id == guest,
                Some(Target::Port(id)) => absorbed.parts().part(id).is_some(),
                _ => false,
            };
            if aims_at_guest {
                vessel.target = (vessel.id != host).then_some(Target::Vessel(host));
            }
        }
        if let Some(host) = self.vessel_mut(host) {
            host.absorb(port, absorbed, guest_port);
        }
    }
}

fn meeting_ports(one: &Vessel, other: &Vessel) -> Option<(PartId, PartId)> {
    let distance = (other.state().position - one.state().position).length();
    if one.body() != other.body() || distance > one.radius() + other.radius() + ACQUIRE_RANGE {
        return None;
    }
    one.free_ports().find_map(|port| Some((port.id, other.free_ports().find(|other| latch(&port, other))?.id)))
}

fn latch(one: &FreePort, other: &FreePort) -> bool {
    let apart = other.state - one.state;
    one.is_ready
        && other.is_ready
        && one.size == other.size
        && apart.position.length() < ACQUIRE_RANGE
        && apart.velocity.length() < FASTEST_APPROACH
        && -one.outward.dot(other.outward) > LEAST_ALIGNMENT
}
