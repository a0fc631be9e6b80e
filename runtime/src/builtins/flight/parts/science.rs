//! Science experiments and containers. In a sandbox the data is real, but earns nothing.

use kerbo_physics::assembly::Findings;
use kerbo_physics::vessel::Status;
use kerbo_physics::{Assembly, Part, PartId, Vessel};

use super::module::PART_MODULE;
use super::{Module, adjust_part, require_own};
use crate::builtins::flight::radio::network;
use crate::builtins::flight::structure;
use crate::builtins::prelude::*;

/// The stock experiments: the game's id, the title, and the size of the data in Mits.
const EXPERIMENTS: [(&str, &str, f64); 8] = [
    ("atmosphereAnalysis", "Atmosphere Analysis", 200.0),
    ("barometerScan", "Atmospheric Pressure Scan", 12.0),
    ("crewReport", "Crew Report", 5.0),
    ("gravityScan", "Gravity Scan", 60.0),
    ("mobileMaterialsLab", "Materials Study", 25.0),
    ("mysteryGoo", "Mystery Goo™ Observation", 10.0),
    ("seismicScan", "Seismic Scan", 50.0),
    ("temperatureScan", "Temperature Scan", 8.0),
];

fn experiment_id(part: &Part) -> &str {
    part.kind
        .experiment
        .as_ref()
        .map_or("", |experiment| &experiment.id)
}

fn is_rerunnable(part: &Part) -> bool {
    part.kind
        .experiment
        .as_ref()
        .is_some_and(|experiment| experiment.rerunnable)
}

/// What an experiment would find now. `None` where it cannot be done.
fn observe(vessel: &Vessel, id: &str) -> Option<Findings> {
    let body = vessel.body().name;
    let place = match (id, vessel.status()) {
        ("atmosphereAnalysis", _) if vessel.pressure() == 0.0 => return None,
        (_, Status::Prelaunch | Status::Landed) => format!("from {body}'s surface"),
        ("seismicScan", _)
        | ("gravityScan", Status::Flying)
        | ("atmosphereAnalysis", Status::Splashed) => return None,
        (_, Status::Splashed) => format!("from {body}'s water"),
        (_, Status::Flying) => format!("while flying at {body}"),
        _ => format!("while in space near {body}"),
    };
    Some(Findings {
        experiment: id.to_owned(),
        place,
    })
}

/// As in the game, nothing happens where the experiment cannot be done.
pub(super) fn run(machine: &mut Machine, id: PartId) -> Result<()> {
    let findings = machine
        .scene()?
        .mounted(id)
        .map(|(vessel, part)| observe(vessel, experiment_id(part)))?;
    adjust_part(machine, id, |part| {
        if part.science.findings.is_none() && !part.science.is_spent {
            part.science.findings = findings;
        }
    })
}

fn deploy(machine: &mut Machine, id: PartId) -> Result<()> {
    match &machine.scene()?.own_part(id)?.science {
        science if science.findings.is_some() => fail!("the experiment holds data already"),
        science if science.is_spent => fail!("the experiment is inoperable"),
        _ => {}
    }
    run(machine, id)
}

pub(super) fn reset(machine: &mut Machine, id: PartId) -> Result<()> {
    adjust_part(machine, id, |part| part.science.findings = None)
}

/// The suffix RESET, which unlike the button refuses an experiment that is used up.
fn reset_operable(machine: &mut Machine, id: PartId) -> Result<()> {
    if machine.scene()?.own_part(id)?.science.is_spent {
        fail!("the experiment is inoperable");
    }
    reset(machine, id)
}

fn dump(machine: &mut Machine, id: PartId) -> Result<()> {
    require_own(machine, id)?;
    reset(machine, id)
}

/// Takes the data out, which uses up an experiment that is not rerunnable.
fn take_findings(part: &mut Part) -> Option<Findings> {
    let findings = part.science.findings.take()?;
    part.science.is_spent = !is_rerunnable(part);
    Some(findings)
}

fn transmit(machine: &mut Machine, id: PartId) -> Result<()> {
    require_own(machine, id)?;
    let has_antenna = machine
        .scene()?
        .mounted(id)?
        .0
        .parts()
        .iter()
        .any(|part| part.kind.has_module("ModuleDataTransmitter"));
    if has_antenna && network::reaches_home(machine)? {
        adjust_part(machine, id, |part| drop(take_findings(part)))
    } else {
        Ok(())
    }
}

pub(super) fn collect_all(machine: &mut Machine, container: PartId) -> Result<()> {
    let vessel = machine.scene()?.mounted(container)?.0.id;
    let collect = |parts: &mut Assembly| {
        parts
            .iter_mut()
            .filter_map(take_findings)
            .collect::<Vec<_>>()
    };
    let collected = machine.change_vessel(vessel, |vessel| vessel.edit_parts(collect))?;
    adjust_part(machine, container, |part| {
        part.science.stored.extend(collected)
    })
}

/// kOS takes a place in DATA, though its manual says that it takes the data.
fn dump_stored(machine: &mut Machine, id: PartId, index: i32) -> Result<()> {
    let count = machine.scene()?.part(id)?.science.stored.len();
    let Some(index) = usize::try_from(index).ok().filter(|&index| index < count) else {
        fail!("the container has no data at {index}: it holds {count}");
    };
    adjust_part(machine, id, |part| drop(part.science.stored.remove(index)))
}

fn known(findings: &Findings) -> Option<(&'static str, f64)> {
    EXPERIMENTS
        .into_iter()
        .find(|(id, ..)| *id == findings.experiment)
        .map(|(_, title, mits)| (title, mits))
}

structure!(Findings: SCIENCE_DATA);

class! {
    /// The result of an experiment.
    pub SCIENCE_DATA = "ScienceData": STRUCTURE, |machine, this: Gc<Findings>| {
        /// What was done, and where. Biomes and heights are not told apart.
        "title"() -> String => format!("{} {}", known(&this).map_or(this.experiment.as_str(), |it| it.0), this.place);
        /// Its size in Mits.
        "dataamount"() -> f64 =>
            known(&this).ok_or_else(|| Stop::unavailable(format!("the size of {}'s data", this.experiment)))?.1;
        /// What it would earn if brought home: nothing, in a sandbox.
        kept "sciencevalue"() -> f64 => 0.0;
        /// What it would earn if sent.
        kept "transmitvalue"() -> f64 => 0.0;
    }
}

class! {
    /// A science experiment.
    pub EXPERIMENT = "ScienceExperimentModule": PART_MODULE, |machine, this: Module| {
        /// Runs it.
        "deploy"() => deploy(machine, this.part)?;
        /// Throws its data away.
        "dump"() => dump(machine, this.part)?;
        /// The same, but an error if it is inoperable.
        "reset"() => reset_operable(machine, this.part)?;
        /// Sends its data home at once, if the vessel has an antenna and a link.
        "transmit"() => transmit(machine, this.part)?;
        /// Whether it holds data.
        "hasdata" -> bool => machine.scene()?.part(this.part)?.science.findings.is_some();
        /// That data, in a list.
        "data" -> Vec<Findings> => machine.scene()?.part(this.part)?.science.findings.iter().cloned().collect();
        /// Whether it has been run and not reset.
        "deployed" -> bool =>
            machine.scene()?.part(this.part).map(|it| it.science.findings.is_some() || it.science.is_spent)?;
        /// Whether it works again after its data has been taken out.
        "rerunnable" -> bool => is_rerunnable(machine.scene()?.part(this.part)?);
        /// Whether it has been used up.
        "inoperable" -> bool => machine.scene()?.part(this.part)?.science.is_spent;
    }
}

class! {
    /// A store for the data of experiments.
    pub CONTAINER = "ScienceContainerModule": PART_MODULE, |machine, this: Module| {
        /// Whether it holds data.
        "hasdata" -> bool => !machine.scene()?.part(this.part)?.science.stored.is_empty();
        /// That data.
        "data" -> Vec<Findings> => machine.scene()?.part(this.part)?.science.stored.clone();
        /// Takes the data of all the vessel's experiments.
        "collectall"() => collect_all(machine, this.part)?;
        /// Throws away the result at this place in DATA.
        "dumpdata"(index: i32) => dump_stored(machine, this.part, index)?;
    }
}
