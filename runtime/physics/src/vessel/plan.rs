//! The flight plan: manoeuvre nodes, and the patches that are predicted through them.

use super::Vessel;
use super::motion::Motion;
use crate::math::Vec3;
use crate::memo::Memo;
use crate::orbit::{Orbit, Patch, Transition};

/// The longest flight plan that is allowed. Each edit replans the nodes that follow.
pub const MOST_NODES: usize = 1000;

/// Names one of a vessel's nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(u32);

/// An instant burn, measured along the orbit before it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Maneuver {
    pub time: f64,
    pub radial: f64,
    pub normal: f64,
    pub prograde: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub id: NodeId,
    pub maneuver: Maneuver,
    /// The orbit after the burn, as of the last edit. It stays put while the burn is flown.
    pub planned: Orbit,
}

/// The two velocities at a node whose difference is its burn vector. Each edit forgets them.
#[derive(Clone, Debug, Default)]
pub(super) struct KnownBurn {
    before: Memo<(Orbit, NodeId), Vec3>,
    after: Memo<NodeId, Vec3>,
}

impl Maneuver {
    /// The orbit that this makes of `orbit`.
    pub fn applied_to(&self, orbit: &Orbit) -> Orbit {
        let mut state = orbit.state_at(self.time);
        let [radial, normal, prograde] = state.maneuver_axes();
        state.velocity += radial * self.radial + normal * self.normal + prograde * self.prograde;
        Orbit::from_state(orbit.body, state, self.time)
    }
}

impl Node {
    /// The patch that begins with the burn.
    pub fn patch(&self) -> Patch {
        Patch::new(self.planned, self.maneuver.time, Transition::Maneuver)
    }
}

impl Vessel {
    /// The present orbit.
    pub fn orbit(&self) -> Orbit {
        match &self.motion {
            Motion::Coasting(coast) => coast.orbit,
            _ => {
                let state = self.state();
                let measure = || Orbit::from_state(self.body, state, self.time());
                self.known_orbit
                    .get_or((self.time(), self.body, state), measure)
            }
        }
    }

    /// The altitudes of its periapsis and apoapsis.
    #[inline]
    pub fn apsides(&self) -> (f64, f64) {
        match &self.motion {
            Motion::Coasting(coast) => (coast.orbit.periapsis(), coast.orbit.apoapsis()),
            _ => self.state().apsides(self.body),
        }
    }

    /// The present patch, nodes aside.
    pub fn patch(&self) -> Patch {
        match &self.motion {
            Motion::Coasting(coast) => coast.with_search(|search| {
                Patch::found_by(search, coast.orbit, self.time(), Transition::Initial)
            }),
            _ => Patch::new(self.orbit(), self.time(), Transition::Initial),
        }
    }

    /// In order of time.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn node(&self, id: NodeId) -> Option<&Node> {
        self.nodes.iter().find(|node| node.id == id)
    }

    pub fn add_node(&mut self, maneuver: Maneuver) -> NodeId {
        let id = NodeId(self.nodes_made);
        self.nodes_made = self.nodes_made.wrapping_add(1);
        self.nodes.push(Node {
            id,
            maneuver,
            planned: self.orbit(),
        });
        self.replan(maneuver.time);
        id
    }

    pub fn edit_node(&mut self, id: NodeId, maneuver: Maneuver) {
        let Some(node) = self.nodes.iter_mut().find(|node| node.id == id) else {
            return;
        };
        let earliest = std::mem::replace(&mut node.maneuver, maneuver)
            .time
            .min(maneuver.time);
        self.replan(earliest);
    }

    pub fn remove_node(&mut self, id: NodeId) -> Option<Maneuver> {
        let removed = self
            .nodes
            .remove(self.nodes.iter().position(|node| node.id == id)?)
            .maneuver;
        self.replan(removed.time);
        Some(removed)
    }

    /// Works out the orbits after the nodes from `time` on.
    fn replan(&mut self, time: f64) {
        self.known_burn = KnownBurn::default();
        self.nodes
            .sort_by(|left, right| left.maneuver.time.total_cmp(&right.maneuver.time));
        for index in self.nodes.partition_point(|node| node.maneuver.time < time)..self.nodes.len()
        {
            self.nodes[index].planned = self.nodes[index]
                .maneuver
                .applied_to(&self.orbit_before(index));
        }
    }

    /// The patch on which the first `count` nodes leave the vessel.
    fn patch_after(&self, count: usize) -> Patch {
        self.nodes[..count]
            .last()
            .map_or_else(|| self.patch(), Node::patch)
    }

    fn orbit_before(&self, index: usize) -> Orbit {
        self.patch_after(index)
            .at(self.nodes[index].maneuver.time)
            .orbit
    }

    /// What is left to burn: the planned velocity at the node, less that of the present orbit there.
    /// As in kOS, it includes what earlier nodes change.
    pub fn burn_vector(&self, id: NodeId) -> Option<Vec3> {
        let index = self.nodes.iter().position(|node| node.id == id)?;
        let Node {
            maneuver: Maneuver { time, .. },
            ref planned,
            ..
        } = self.nodes[index];
        // A burn that has overshot into another sphere of influence is still measured in the
        // node's.
        let before = if planned.body == self.body {
            self.orbit()
        } else {
            let unchanged = self.patch().at(time).orbit;
            if unchanged.body == planned.body {
                unchanged
            } else {
                self.orbit_before(index)
            }
        };
        let velocity_before = self.known_burn.before.get_or((before, id), || {
            before.state_at(time).velocity + before.body.state_from(planned.body, time).velocity
        });
        let velocity_after = self
            .known_burn
            .after
            .get_or(id, || planned.state_at(time).velocity);
        Some(velocity_after - velocity_before)
    }

    /// The patch that holds `time`, if the nodes are flown.
    pub fn patch_at(&self, time: f64) -> Patch {
        self.patch_after(
            self.nodes
                .partition_point(|node| node.maneuver.time <= time),
        )
        .at(time)
    }

    /// The patches from now on, if the nodes are flown.
    pub fn flight_plan(&self) -> Vec<Patch> {
        let mut plan = Vec::new();
        for count in 0..=self.nodes.len() {
            let burn = self.nodes.get(count).map(|node| node.maneuver.time);
            for patch in self.patch_after(count).onward() {
                let burn =
                    burn.filter(|&time| time < patch.end || patch.ends_with == Transition::Final);
                plan.push(burn.map_or(patch, |time| patch.until_maneuver(time)));
                if burn.is_some() {
                    break;
                }
            }
        }
        plan
    }
}
