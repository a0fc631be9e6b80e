//! Manoeuvre nodes, in or out of a flight plan.

use std::cell::Cell;

use kerbo_physics::VesselId;
use kerbo_physics::vessel::{MOST_NODES, Maneuver, NodeId};

use super::orbit::OrbitValue;
use super::prediction;
use crate::builtins::flight::words::OrNone;
use crate::builtins::flight::{Scene, structure};
use crate::builtins::prelude::*;
use crate::builtins::structures::time::{GivenAs, Seconds};
use crate::vm::ops::printing::number;
use crate::vm::stop::Reason;

functions! { pub FUNCTIONS: World, |machine| {
    /// A manoeuvre at a time, or a time span from now, that is not yet in the flight plan.
    "node"(time: Seconds, radial: f64, normal: f64, prograde: f64) -> Node =>
        Node::new(Maneuver { time: time_of_node(machine, time), radial, normal, prograde }, None);
    /// ADD.
    "add"(node: Gc<Node>) => add(machine, node)?;
    /// REMOVE.
    "remove"(node: Gc<Node>) => remove(machine, node)?;
}}

variables! { pub VARIABLES: World, |machine, name| {
    /// Whether the ship's flight plan has a node.
    "hasnode" -> bool => machine.scene().map(|scene| !scene.ship().nodes().is_empty() && scene.is_ship_active())?;
    /// Its first node.
    "nextnode" -> Gc<Node> => {
        machine.scene()?.require_active("NEXTNODE")?;
        planned(machine, 0)?.ok_or_else(|| Stop::error("there is no manoeuvre node").help("ask `HASNODE` first"))?
    };
    /// Its nodes, in order of time.
    "allnodes" -> Vec<Gc<Node>> => (0..).map_while(|index| planned(machine, index).transpose()).collect::<Result<_>>()?;
    /// The orbit after its first encounter, or "None".
    "encounter" -> OrNone<OrbitValue> => OrNone(prediction::encounter(&machine.scene()?));
}}

#[derive(Trace)]
pub struct Node {
    maneuver: Cell<Maneuver>,
    /// Where it is, once it has been added.
    place: Cell<Option<(VesselId, NodeId)>>,
}

impl Node {
    fn new(maneuver: Maneuver, place: Option<(VesselId, NodeId)>) -> Self {
        Self {
            maneuver: Cell::new(maneuver),
            place: Cell::new(place),
        }
    }

    fn edit(&self, machine: &mut Machine, change: impl FnOnce(&mut Maneuver)) -> Result<()> {
        let mut maneuver = self.maneuver.get();
        change(&mut maneuver);
        self.maneuver.set(maneuver);
        let Some((vessel, id)) = self.place.get() else {
            return Ok(());
        };
        machine.change_vessel(vessel, |vessel| vessel.edit_node(id, maneuver))
    }

    /// What is left to burn, in inertial axes.
    pub fn burn_vector(&self, scene: &Scene) -> Result<Vec3> {
        let (vessel, id) = self.place.get().ok_or_else(not_added)?;
        scene.vessel(vessel)?.burn_vector(id).ok_or_else(not_added)
    }

    fn orbit(&self, scene: &Scene) -> Result<OrbitValue> {
        let (vessel, id) = self.place.get().ok_or_else(not_added)?;
        Ok(OrbitValue::AfterNode(
            vessel,
            *scene.vessel(vessel)?.node(id).ok_or_else(not_added)?,
        ))
    }
}

fn not_added() -> Stop {
    Stop::error("this node is not in the flight plan").help("put it there with `ADD`")
}

fn time_of_node(machine: &Machine, time: Seconds) -> f64 {
    if time.given_as == GivenAs::Span {
        machine.clock.time() + time.count
    } else {
        time.count
    }
}

fn add(machine: &mut Machine, node: Gc<Node>) -> Result<()> {
    if node.place.get().is_some() {
        fail!("this node has already been added");
    }
    machine.scene()?.require_active("ADD")?;
    if machine.scene()?.ship().nodes().len() >= MOST_NODES {
        return Err(
            Reason::Limit(format!("a flight plan may have {MOST_NODES} nodes at most")).into(),
        );
    }
    node.place.set(Some(
        machine.change_ship(|ship| (ship.id, ship.add_node(node.maneuver.get())))?,
    ));
    machine.flight.nodes.push(node);
    Ok(())
}

fn remove(machine: &mut Machine, node: Gc<Node>) -> Result<()> {
    let Some((vessel, id)) = node.place.take() else {
        return Ok(());
    };
    machine
        .flight
        .nodes
        .retain(|known| known.place.get().is_some());
    machine
        .change_vessel(vessel, |vessel| vessel.remove_node(id))
        .map(drop)
}

/// The value of one of the ship's nodes. One that this machine did not add gets its value now.
fn planned(machine: &mut Machine, index: usize) -> Result<Option<Gc<Node>>> {
    let scene = machine.scene()?;
    let Some(node) = scene
        .ship()
        .nodes()
        .get(index)
        .filter(|_| scene.is_ship_active())
    else {
        return Ok(None);
    };
    let maneuver = node.maneuver;
    let place = Some((scene.ship().id, node.id));
    drop(scene);
    let nodes = &mut machine.flight.nodes;
    if let Some(&known) = nodes.iter().find(|known| known.place.get() == place) {
        return Ok(Some(known));
    }
    let value = machine.heap.object(Node::new(maneuver, place));
    nodes.push(value);
    Ok(Some(value))
}

structure! { Node: NODE,
    fn describe(&self, machine: &mut Machine, _: Value) -> Result<String> {
        let Maneuver { time, radial, normal, prograde } = self.maneuver.get();
        Ok(format!("NODE({})", [time - machine.clock.time(), radial, normal, prograde].map(number).join(",")))
    }
}

class! {
    /// An instant burn, measured along the orbit before it.
    pub NODE = "Node": STRUCTURE, |machine, this: Gc<Node>| {
        /// The universal time of the burn.
        "time" -> f64 => this.maneuver.get().time,
            set(time: f64) => this.edit(machine, |maneuver| maneuver.time = time)?;
        /// The seconds until the burn.
        "eta" -> f64 => this.maneuver.get().time - machine.clock.time(), set(seconds: f64) => {
            let time = machine.clock.time() + seconds;
            this.edit(machine, |maneuver| maneuver.time = time)?
        };
        /// Its part along the velocity.
        "prograde" -> f64 => this.maneuver.get().prograde,
            set(speed: f64) => this.edit(machine, |maneuver| maneuver.prograde = speed)?;
        /// Its part out of the orbit's plane.
        "normal" -> f64 => this.maneuver.get().normal,
            set(speed: f64) => this.edit(machine, |maneuver| maneuver.normal = speed)?;
        /// Its part away from the body.
        "radialout" -> f64 => this.maneuver.get().radial,
            set(speed: f64) => this.edit(machine, |maneuver| maneuver.radial = speed)?;
        /// What is left to burn. It shrinks as the burn is flown.
        "deltav" | "burnvector" -> Vec3 => {
            let scene = machine.scene()?;
            scene.raw(this.burn_vector(&scene)?)
        };
        /// The orbit after the burn.
        "obt" | "orbit" -> OrbitValue => this.orbit(&machine.scene()?)?;
    }
}
