//! What `LIST` gives for the things of the flight.

use kerbo_physics::{BodyId, Vessel};

use super::parts::{processor, search};
use super::vessel::elements::Element;
use super::vessel::{others, resources};
use crate::builtins::computer::listing::Listing;
use crate::builtins::prelude::*;

const PART_COLUMNS: &[&str] = &["uid", "stage", "name", "tag"];

pub static LISTINGS: &[Listing] = &[
    Listing {
        kind: "parts",
        items: |machine| aboard(machine, |ship| search::from_the_root(ship, |_| true)),
        columns: PART_COLUMNS,
    },
    Listing {
        kind: "engines",
        items: |machine| parts(machine, search::ENGINES),
        columns: PART_COLUMNS,
    },
    Listing {
        kind: "rcs",
        items: |machine| parts(machine, search::THRUSTERS),
        columns: PART_COLUMNS,
    },
    Listing {
        kind: "sensors",
        items: |machine| parts(machine, search::SENSORS),
        columns: &["name", "type"],
    },
    Listing {
        kind: "dockingports",
        items: |machine| parts(machine, search::DOCKING_PORTS),
        columns: PART_COLUMNS,
    },
    Listing {
        kind: "resources",
        items: |machine| aboard(machine, resources::aboard),
        columns: &["name", "amount", "capacity"],
    },
    Listing {
        kind: "processors",
        items: |machine| aboard(machine, |ship| processor::aboard(ship).collect()),
        columns: &["name", "tag", "mode"],
    },
    Listing {
        kind: "elements",
        items: |machine| aboard(machine, Element::all),
        columns: &["name", "uid"],
    },
    Listing {
        kind: "targets",
        items: targets,
        columns: &["name", "distance"],
    },
    Listing {
        kind: "bodies",
        items: |machine| Ok(BodyId::all().map(|body| body.into_value(machine)).collect()),
        columns: &["name", "distance"],
    },
];

fn aboard<T: IntoValue>(
    machine: &mut Machine,
    find: impl FnOnce(&Vessel) -> Vec<T>,
) -> Result<Vec<Value>> {
    let found = find(machine.scene()?.ship());
    Ok(found
        .into_iter()
        .map(|item| item.into_value(machine))
        .collect())
}

fn targets(machine: &mut Machine) -> Result<Vec<Value>> {
    let others = others::all(&machine.scene()?);
    Ok(others
        .into_iter()
        .map(|id| id.into_value(machine))
        .collect())
}

fn parts(machine: &mut Machine, kind: search::Kind) -> Result<Vec<Value>> {
    aboard(machine, |ship| search::of_kind(ship, kind))
}
