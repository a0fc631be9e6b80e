//! Pumping a resource from some parts of a vessel to others.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use kerbo_physics::assembly::Tank;
use kerbo_physics::{Assembly, Catalog, Part, PartId, STEP};

use super::elements::Element;
use crate::builtins::flight::structure;
use crate::builtins::prelude::*;
use crate::builtins::structures::collections::read_only::readable_list;
use crate::vm::machine::{NEVER, Watcher};
use crate::vm::ops::printing::number;

/// The share of its capacity that a tank gives up in a second.
const PUMP_RATE: f64 = 0.25;

/// Fewer units than this count as none.
const DREGS: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Trace)]
enum State {
    Inactive,
    Transferring,
    Finished,
    Failed,
}

#[derive(Trace)]
struct Pump {
    resource: String,
    from: BTreeSet<PartId>,
    to: BTreeSet<PartId>,
    /// `None` for as much as will go.
    goal: Option<f64>,
    moved: Cell<f64>,
    state: Cell<State>,
    failure: RefCell<String>,
}

impl Pump {
    fn tanks<'a>(&self, parts: &'a mut [Part], side: &BTreeSet<PartId>) -> Vec<&'a mut Tank> {
        let tanks = parts
            .iter_mut()
            .filter(|part| side.contains(&part.id))
            .flat_map(|part| &mut part.tanks);
        tanks
            .filter(|tank| tank.resource.is_named(&self.resource))
            .collect()
    }

    /// Pumps for one tick. The error is the message of a failure.
    fn pump(&self, parts: &mut Assembly, seconds: f64) -> std::result::Result<State, String> {
        let is_aboard = |&id: &PartId| parts.part(id).is_some();
        if !self.from.iter().all(is_aboard) {
            return Err("Not all From parts are connected".to_owned());
        }
        if !self.to.iter().all(is_aboard) {
            let is_split = self.to.iter().any(is_aboard);
            let failure = if is_split {
                "Not all To parts are connected"
            } else {
                "To and From are not connected"
            };
            return Err(failure.to_owned());
        }
        let space = |tank: &Tank| tank.capacity - tank.amount;
        let outflow = |tank: &Tank| tank.amount.min(tank.capacity * PUMP_RATE * seconds);
        let wanted = self
            .goal
            .map_or(f64::INFINITY, |goal| goal - self.moved.get());
        let room: f64 = self
            .tanks(parts, &self.to)
            .iter()
            .map(|tank| space(tank))
            .sum();
        let supply: f64 = self
            .tanks(parts, &self.from)
            .iter()
            .map(|tank| outflow(tank))
            .sum();
        let amount = wanted.min(room).min(supply);
        if amount < DREGS {
            return match self.goal {
                Some(_) if wanted >= DREGS && room < DREGS => {
                    Err("Destination is out of space".to_owned())
                }
                Some(_) if wanted >= DREGS => Err(format!("Source is out of {}", self.resource)),
                _ => Ok(State::Finished),
            };
        }
        for tank in self.tanks(parts, &self.from) {
            tank.amount -= outflow(tank) * (amount / supply);
        }
        for tank in self.tanks(parts, &self.to) {
            tank.amount += space(tank) * (amount / room);
        }
        self.moved.set(self.moved.get() + amount);
        Ok(State::Transferring)
    }

    fn run(&self, machine: &mut Machine) -> Result<()> {
        let vessel = machine.scene().and_then(|scene| match self.from.first() {
            Some(&part) => Ok(scene.mounted(part)?.0.id),
            None => Ok(scene.ship().id),
        })?;
        let seconds = machine.clock.tick_seconds().max(STEP);
        let outcome = machine.change_vessel(vessel, |vessel| {
            vessel.edit_parts(|parts| self.pump(parts, seconds))
        })?;
        self.state.set(outcome.unwrap_or_else(|failure| {
            self.failure.replace(failure);
            State::Failed
        }));
        Ok(())
    }

    fn transferred(&self) -> f64 {
        (self.moved.get() * 1e5).round() / 1e5
    }
}

/// The pumps that a machine has running.
#[derive(Default, Trace)]
pub struct Pumps(RefCell<Vec<Rc<Pump>>>);

impl Watcher for Pumps {
    fn look(&self, machine: &mut Machine) -> Result<u64> {
        let mut running = self.0.borrow_mut();
        running.retain(|pump| pump.state.get() == State::Transferring);
        running.iter().try_for_each(|pump| pump.run(machine))?;
        Ok(if running.is_empty() { NEVER } else { 1 })
    }
}

#[derive(Trace)]
pub struct Transfer(Rc<Pump>);

impl Transfer {
    fn new(
        machine: &mut Machine,
        name: &str,
        [from, to]: [Value; 2],
        goal: Option<f64>,
    ) -> Result<Self> {
        let from = parts_of(from)?;
        let mut to = parts_of(to)?;
        to.retain(|part| !from.contains(part));
        let aboard = machine.scene()?.ship().parts().resource(name).cloned();
        let Some(resource) = aboard.or_else(|| Catalog::default().resource(name).cloned()) else {
            fail!("there is no resource called \"{name}\"");
        };
        let resource = resource.name.into_owned();
        let state = Cell::new(State::Inactive);
        Ok(Self(Rc::new(Pump {
            resource,
            from,
            to,
            goal,
            moved: Cell::default(),
            state,
            failure: RefCell::default(),
        })))
    }

    fn switch(&self, machine: &mut Machine, is_active: bool) {
        self.0.state.set(if is_active {
            State::Transferring
        } else {
            State::Inactive
        });
        let pumps = machine.flight.pumps.clone().unwrap_or_default();
        if machine.flight.pumps.replace(pumps.clone()).is_none() {
            machine.add_watcher(pumps.clone());
        }
        let mut running = pumps.0.borrow_mut();
        running.retain(|pump| !Rc::ptr_eq(pump, &self.0));
        running.push(self.0.clone());
        machine.alert_watchers();
    }
}

structure! { Transfer: TRANSFER,
    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok(match self.0.goal {
            Some(goal) => format!("TRANSFER(\"{}\", {})", self.0.resource, number(goal)),
            None => format!("TRANSFERALL(\"{}\")", self.0.resource),
        })
    }
}

fn parts_of(value: Value) -> Result<BTreeSet<PartId>> {
    let listed = || {
        Some(
            readable_list(value)?
                .iter()
                .filter_map(PartId::from_value)
                .collect(),
        )
    };
    let element = || Some(value.downcast::<Element>()?.parts.iter().copied().collect());
    PartId::from_value(value)
        .map(|part| BTreeSet::from([part]))
        .or_else(listed)
        .or_else(element)
        .ok_or_else(|| {
            Stop::error(format!(
                "a transfer runs between parts, lists or elements, not {}",
                value.class().with_article()
            ))
        })
}

functions! { pub FUNCTIONS: World, |machine| {
    /// A transfer of so many units. Each end is a part, a list of parts or an element.
    "transfer"(resource: String, from: Value, to: Value, units: f64) -> Transfer =>
        Transfer::new(machine, &resource, [from, to], Some(units))?;
    /// A transfer that runs until one end is empty or the other full.
    "transferall"(resource: String, from: Value, to: Value) -> Transfer =>
        Transfer::new(machine, &resource, [from, to], None)?;
}}

class! {
    /// A pump between parts. It starts when ACTIVE is set.
    pub TRANSFER = "Transfer": STRUCTURE, |machine, this: Gc<Transfer>| {
        /// Whether it is running.
        "active" -> bool => this.0.state.get() == State::Transferring, set(is_on: bool) => this.switch(machine, is_on);
        /// "Inactive", "Transferring", "Finished" or "Failed".
        "status" -> String => format!("{:?}", this.0.state.get());
        /// Why it failed, or else how far it has come.
        "message" -> String => match this.0.state.get() {
            State::Failed => this.0.failure.borrow().clone(),
            _ => format!("Transferred: {}", number(this.0.transferred())),
        };
        /// The units to move, or -1 for all.
        "goal" -> f64 => this.0.goal.unwrap_or(-1.0);
        /// The units moved so far.
        "transferred" -> f64 => this.0.transferred();
        /// The name of the resource.
        "resource" -> String => this.0.resource.clone();
    }
}
