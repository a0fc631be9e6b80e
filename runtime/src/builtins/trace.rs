//! Tracing for the types that cannot derive it.
#![allow(unsafe_code)]

use kerbo_physics::assembly::Findings;
use kerbo_physics::orbit::Patch;
use kerbo_physics::parts::Resource;
use kerbo_physics::solar_system::Coordinates;
use kerbo_physics::vessel::{Maneuver, Node, NodeId};
use kerbo_physics::{BodyId, PartId, VesselId};

use super::computer::files::Volume;
use super::flight::Simulation;
use super::structures::iterator::Walk;
use crate::vm::heap::{Trace, Tracer, holds_no_values};

// A volume and a simulation are shared among machines, so they can hold no value of any.
holds_no_values!(Simulation, Volume);
holds_no_values!(
    BodyId,
    Coordinates,
    Findings,
    Maneuver,
    Node,
    NodeId,
    PartId,
    Patch,
    Resource,
    VesselId
);

// SAFETY: `Walk::trace` has no default, and each walk passes it on to its derived `Trace`.
unsafe impl Trace for dyn Walk {
    fn trace(&self, tracer: &mut Tracer) {
        Walk::trace(self, tracer);
    }
}
