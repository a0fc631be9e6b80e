//! When ports meet.
//!
//! The game's magnets pull two ports together from half a metre apart. Here the ports latch at that
//! moment. Vessels do not collide otherwise.

use super::World;
use crate::assembly::{PartId, PortState};
use crate::orbit::State;
use crate::time::STEP;
use crate::vessel::{FIERCEST, FreePort, Target, Vessel, VesselId, least_time};

/// In metres: how near two ports latch, and how far they must have been apart before they do so
/// again.
pub const ACQUIRE_RANGE: f64 = 0.5;
pub const REENGAGE_DISTANCE: f64 = 1.0;

/// The cosine of the widest angle by which two ports may be out of line.
const LEAST_ALIGNMENT: f64 = 0.7;

/// In m/s. The game's ports bounce apart at about this speed.
const FASTEST_APPROACH: f64 = 2.0;

/// A vessel with a free port, as seen from the active vessel's body.
struct Candidate<'a> {
    vessel: &'a Vessel,
    state: State,
}

impl Candidate<'_> {
    /// The lowest and the highest X at which it could latch.
    fn extent(&self) -> (f64, f64) {
        let reach = self.vessel.radius() + ACQUIRE_RANGE;
        (self.state.position.x - reach, self.state.position.x + reach)
    }

    /// How far the two must still come together before a port could latch, and their relative
    /// speed.
    fn gap_to(&self, other: &Self) -> (f64, f64) {
        let apart = other.state - self.state;
        (
            apart.position.length() - self.vessel.radius() - other.vessel.radius() - ACQUIRE_RANGE,
            apart.velocity.length(),
        )
    }
}

/// The steps that two vessels need at least, to close a gap.
fn steps_to_close((gap, speed): (f64, f64)) -> u64 {
    (least_time(gap.max(0.0), speed, 2.0 * FIERCEST) / STEP) as u64
}

impl World {
    /// Parts a port from whatever is on it.
    pub fn undock(&mut self, port: PartId) {
        let Some(vessel) = self
            .vessels
            .iter_mut()
            .find(|vessel| vessel.parts().part(port).is_some())
        else {
            return;
        };
        if let Some(piece) = vessel.undock(port, &mut self.vessels_made, &self.terrain) {
            self.vessels.push(piece);
            self.has_disengaged_ports = true;
        }
    }

    /// A number of steps, from one to `most`, before the end of which no port can change its state.
    pub(super) fn steps_to_contact(&self, most: u64) -> u64 {
        if self.has_disengaged_ports || most == 1 {
            return 1;
        }
        let candidates = self.candidates();
        let top_speed = candidates
            .iter()
            .map(|it| it.state.velocity.length())
            .fold(0.0, f64::max);
        let mut steps = most;
        for (position, one) in candidates.iter().enumerate() {
            for other in &candidates[position + 1..] {
                if steps <= 1
                    || steps_to_close((other.extent().0 - one.extent().1, 2.0 * top_speed)) >= steps
                {
                    break;
                }
                steps = steps.min(steps_to_close(one.gap_to(other)));
            }
        }
        steps.max(1)
    }

    /// Docks the ports that have met. The active vessel takes in the other, or else the older one
    /// does.
    pub(super) fn work_ports(&mut self) {
        if self.has_disengaged_ports {
            self.rearm_clear_ports();
        }
        let candidates = self.candidates();
        let meeting = candidates.iter().enumerate().find_map(|(position, one)| {
            let overlapping = candidates[position + 1..]
                .iter()
                .take_while(|other| other.extent().0 <= one.extent().1);
            overlapping
                .filter(|other| one.gap_to(other).0 <= 0.0)
                .find_map(|other| meeting(one.vessel, other.vessel))
        });
        match meeting {
            Some([guest, host]) if host.0 == self.active().id => self.dock(host, guest),
            Some([host, guest]) => self.dock(host, guest),
            None => {}
        }
    }

    /// Whether two vessels each have a free port.
    pub fn can_dock(&self) -> bool {
        self.vessels.len() > 1 && self.vessels_with_ports().nth(1).is_some()
    }

    fn vessels_with_ports(&self) -> impl Iterator<Item = &Vessel> {
        self.vessels.iter().filter(|vessel| vessel.has_free_port())
    }

    /// Sorted along X, so that each need be compared only with its neighbours. A lone one is left
    /// out.
    fn candidates(&self) -> Vec<Candidate<'_>> {
        if !self.can_dock() {
            return Vec::new();
        }
        let candidate = |vessel| Candidate {
            vessel,
            state: vessel.state_from(self.active().body()),
        };
        let mut candidates: Vec<_> = self.vessels_with_ports().map(candidate).collect();
        candidates.sort_by(|left, right| left.extent().0.total_cmp(&right.extent().0));
        candidates
    }

    fn rearm_clear_ports(&mut self) {
        let ports = || {
            self.vessels
                .iter()
                .flat_map(|vessel| vessel.free_ports().map(move |port| (vessel, port)))
        };
        let is_clear = |(vessel, port): &(&Vessel, FreePort)| {
            let mut others = ports().filter(|(other, _)| other.id != vessel.id);
            others.all(|(_, other)| {
                (other.state.position - port.state.position).length() > REENGAGE_DISTANCE
            })
        };
        let (clear, near): (Vec<_>, Vec<_>) = ports()
            .filter(|(_, port)| !port.is_ready)
            .partition(is_clear);
        let clear: Vec<PartId> = clear.iter().map(|(_, port)| port.id).collect();
        self.has_disengaged_ports = !near.is_empty();
        for vessel in &mut self.vessels {
            for &port in &clear {
                vessel.set_port(port, PortState::Ready);
            }
        }
    }

    fn dock(&mut self, (host, port): (VesselId, PartId), (guest, guest_port): (VesselId, PartId)) {
        let Some(guest_index) = self.index_of(guest) else {
            return;
        };
        let active = self.active().id;
        let absorbed = self.vessels.remove(guest_index);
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

/// Two ports that latch, each with its vessel. The older vessel's is first.
fn meeting(one: &Vessel, other: &Vessel) -> Option<[(VesselId, PartId); 2]> {
    if one.body() != other.body() {
        return None;
    }
    let (older, newer) = if one.id < other.id {
        (one, other)
    } else {
        (other, one)
    };
    older.free_ports().find_map(|port| {
        let partner = newer.free_ports().find(|partner| latch(&port, partner))?;
        Some([(older.id, port.id), (newer.id, partner.id)])
    })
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
