//! The vessels of a save of the game's: where they are, and what they are doing.

use std::collections::HashMap;

use super::parts::SavedParts;
use super::{Saved, Stray};
use crate::assembly::{ActionGroup, PartId};
use crate::config::{ConfigNode, LoadError};
use crate::design::MOST_STAGES;
use crate::design::fittings::{self, Fitter};
use crate::math::Vec3;
use crate::orbit::{Elements, Orbit};
use crate::parts::Catalog;
use crate::solar_system::{BodyId, Coordinates, Terrain};
use crate::vessel::{MOST_NODES, Maneuver, Progress, Target, Vessel, VesselId, Whereabouts};
use crate::world::World;

const MOST_VESSELS: usize = 10_000;

/// In seconds, some 100,000 of Kerbin's years. Time would lose its precision much beyond.
const LATEST: f64 = 1e12;

/// In metres. Positions lose their precision beyond.
const FARTHEST: f64 = 1e15;

/// No land of the stock planets is this many metres from sea level.
const HIGHEST_LAND: f64 = 30_000.0;

/// In m/s.
const LARGEST_BURN: f64 = 1e6;

pub(super) fn read<'a>(
    game: &'a ConfigNode<'a>,
    text: &'a str,
    catalog: &'a Catalog,
    terrain: Terrain,
) -> Result<Saved<'a>, LoadError> {
    let flights = game.required_block("FLIGHTSTATE")?;
    let time = number_within(flights, "UT", LATEST)?;
    let active = flights.number("activeVessel")?;
    if let Some(excess) = flights.blocks("VESSEL").nth(MOST_VESSELS) {
        return Err(LoadError::limit(
            excess.line,
            format!("a save may have {MOST_VESSELS} vessels at most"),
        ));
    }
    let mut reader = Reader {
        saved: Saved {
            world: World::empty(time, terrain),
            active: None,
            block: game,
            processors: Vec::new(),
            omissions: Vec::new(),
            strays: Vec::new(),
        },
        fitter: Fitter::new(catalog),
        text,
        vessels: HashMap::new(),
        parts: HashMap::new(),
        targets: Vec::new(),
    };
    for (block, number) in flights.blocks("VESSEL").zip(0..) {
        reader.add_vessel(block, active == Some(f64::from(number)))?;
    }
    reader.aim();
    Ok(reader.saved)
}

struct Reader<'a> {
    saved: Saved<'a>,
    fitter: Fitter<'a>,
    text: &'a str,
    /// By the game's ids for them.
    vessels: HashMap<&'a str, VesselId>,
    parts: HashMap<&'a str, PartId>,
    /// Each vessel's `TARGET`, which may name a later one.
    targets: Vec<(VesselId, &'a ConfigNode<'a>)>,
}

impl<'a> Reader<'a> {
    fn add_vessel(&mut self, block: &'a ConfigNode<'a>, is_active: bool) -> Result<(), LoadError> {
        let name = block.required("name")?;
        let name = fittings::in_english(name, self.text)
            .unwrap_or(name.value)
            .to_owned();
        let world = &mut self.saved.world;
        let (body, whereabouts) = match whereabouts(block, world.time())? {
            Ok(place) => place,
            Err(cause) => {
                self.saved.strays.push(Stray {
                    name,
                    was_active: is_active,
                    cause,
                });
                return Ok(());
            }
        };
        let parts = SavedParts::read(block, world.next_part_id(), &mut self.fitter)?;
        let is_launched = block.text("sit") != Some("PRELAUNCH");
        let progress = Progress {
            whereabouts,
            rotation: fittings::rotation(block.required("rot")?)?,
            control_part: block
                .text("ref")
                .and_then(|uid| parts.by_uid.get(uid))
                .copied(),
            stage: block
                .number("stg")?
                .unwrap_or(0.0)
                .min(f64::from(MOST_STAGES + 1)) as u32,
            launch_time: is_launched.then_some(block.number("lct")?.unwrap_or(world.time())),
        };
        let vessel = world.resume(name, parts.assembly, body, progress);
        if let Some(category) = block.text("type") {
            category.clone_into(&mut vessel.category);
        }
        read_groups(vessel, block);
        read_nodes(vessel, block)?;
        if is_active {
            read_pilot(vessel, block)?;
            self.saved.active = Some(vessel.id);
        }
        let id = vessel.id;
        self.vessels.extend(block.text("pid").map(|pid| (pid, id)));
        self.parts.extend(parts.by_uid);
        self.targets
            .extend(block.blocks("TARGET").map(|target| (id, target)));
        self.saved.processors.extend(parts.processors);
        self.saved
            .omissions
            .push((id, std::mem::take(&mut self.fitter.omissions)));
        Ok(())
    }

    fn aim(&mut self) {
        for &(id, block) in &self.targets {
            let target = self
                .target(block)
                .filter(|&target| target != Target::Vessel(id));
            if let Some(vessel) = self.saved.world.vessel_mut(id) {
                vessel.target = target;
            }
        }
    }

    fn target(&self, block: &ConfigNode) -> Option<Target> {
        let port = || {
            let &id = self.parts.get(block.text("partUID")?)?;
            let (_, part) = self.saved.world.part(id)?;
            part.kind.docking_port.is_some().then_some(Target::Port(id))
        };
        let vessel = || {
            let pid = block.text("vesselID")?.replace('-', "");
            self.vessels.get(pid.as_str()).copied().map(Target::Vessel)
        };
        match block.text("type")? {
            "CelestialBody" => BodyId::named(block.text("uniqueName")?).map(Target::Body),
            "Vessel" => vessel(),
            _ => port().or_else(vessel),
        }
    }
}

/// The outer error is damage to the file. The inner one says why a vessel of a sound file has no
/// place among the stock planets.
fn whereabouts(
    vessel: &ConfigNode,
    time: f64,
) -> Result<Result<(BodyId, Whereabouts), LoadError>, LoadError> {
    let orbit = vessel.required_block("ORBIT")?;
    let reference = orbit.required("REF")?;
    let [number] = reference.numbers()?;
    let Some(body) = BodyId::all().find(|body| body.index() as f64 == number) else {
        return Ok(Err(
            reference.error("it is at a body that the stock game does not have")
        ));
    };
    let is_afloat = vessel.flag("splashed") == Some(true);
    let whereabouts = if is_afloat || vessel.flag("landed") == Some(true) {
        surface(vessel, body, is_afloat)?
    } else {
        flight(vessel, orbit, body, time)?
    };
    Ok(whereabouts.map(|whereabouts| (body, whereabouts)))
}

fn surface(
    vessel: &ConfigNode,
    body: BodyId,
    is_afloat: bool,
) -> Result<Result<Whereabouts, LoadError>, LoadError> {
    let coordinates = Coordinates {
        latitude: number_within(vessel, "lat", 1e6)?,
        longitude: number_within(vessel, "lon", 1e6)?,
    };
    let altitude = number_within(vessel, "alt", FARTHEST)?;
    if !(-HIGHEST_LAND.min(body.radius / 2.0)..HIGHEST_LAND).contains(&altitude) {
        let message = format!(
            "it stands at a height that the stock {} does not have",
            body.name
        );
        return Ok(Err(vessel.required("alt")?.error(message)));
    }
    let root = coordinates.direction() * (body.radius + altitude);
    Ok(Ok(Whereabouts::Surface { root, is_afloat }))
}

fn flight(
    vessel: &ConfigNode,
    block: &ConfigNode,
    body: BodyId,
    time: f64,
) -> Result<Result<Whereabouts, LoadError>, LoadError> {
    // The game itself writes NaN for a vessel that it has lost.
    let element = |key| {
        let entry = block.required(key)?;
        entry.value.parse::<f64>().map_err(|_| entry.unsound())
    };
    let elements = Elements {
        semi_major_axis: element("SMA")?,
        eccentricity: element("ECC")?,
        inclination: element("INC")?,
        ascending_node: element("LAN")?,
        argument_of_periapsis: element("LPE")?,
        mean_anomaly: element("MNA")?,
        epoch: element("EPH")?,
    };
    let stray = |message: String| Ok(Err(LoadError::new(block.line, message)));
    let is_in_reach = |orbit: &Orbit| orbit.state_at(time).position.length() < FARTHEST;
    let Some(orbit) = Orbit::from_elements(body, &elements).filter(is_in_reach) else {
        return stray("its elements describe no orbit".to_owned());
    };
    if is_of_another_system(&orbit, vessel.number("alt").ok().flatten(), time) {
        return stray(format!(
            "its orbit and altitude do not fit the stock {}, as if a mod had resized it",
            body.name
        ));
    }
    Ok(Ok(Whereabouts::Orbit(orbit)))
}

/// A vessel's altitude may be stale, but on the stock planets it is at least one that its orbit has.
fn is_of_another_system(orbit: &Orbit, altitude: Option<f64>, time: f64) -> bool {
    let body = orbit.body;
    let is_below_orbit =
        |altitude: f64| altitude > 0.0 && orbit.periapsis() - altitude > body.radius / 2.0;
    let distance = orbit.state_at(time).position.length();
    distance > 2.0 * body.sphere_of_influence
        || (altitude.is_some_and(is_below_orbit) && body.parent().is_some())
}

fn number_within(block: &ConfigNode, key: &str, largest: f64) -> Result<f64, LoadError> {
    let entry = block.required(key)?;
    let [number] = entry.numbers()?;
    if number.abs() > largest {
        return Err(entry.unsound());
    }
    Ok(number)
}

/// The parts have their own states in the save, so no action is set off.
fn read_groups(vessel: &mut Vessel, block: &ConfigNode) {
    for entry in block
        .blocks("ACTIONGROUPS")
        .flat_map(|groups| &groups.entries)
    {
        if let Some(group) = ActionGroup::named(entry.key) {
            vessel
                .controls
                .switch(group, entry.value.starts_with("True"));
        }
    }
}

fn read_nodes(vessel: &mut Vessel, block: &ConfigNode) -> Result<(), LoadError> {
    let mut maneuvers = Vec::new();
    for node in block
        .blocks("FLIGHTPLAN")
        .flat_map(|plan| plan.blocks("MANEUVER"))
    {
        if maneuvers.len() == MOST_NODES {
            return Err(LoadError::limit(
                node.line,
                format!("a flight plan may have {MOST_NODES} nodes at most"),
            ));
        }
        let burn = node.required("dV")?;
        let [radial, normal, prograde] = burn.numbers()?;
        if Vec3::new(radial, normal, prograde).length() > LARGEST_BURN {
            return Err(burn.unsound());
        }
        maneuvers.push(Maneuver {
            time: number_within(node, "UT", LATEST)?,
            radial,
            normal,
            prograde,
        });
    }
    // In this order no node is planned twice.
    maneuvers.sort_by(|left, right| left.time.total_cmp(&right.time));
    for maneuver in maneuvers {
        vessel.add_node(maneuver);
    }
    Ok(())
}

fn read_pilot(vessel: &mut Vessel, block: &ConfigNode) -> Result<(), LoadError> {
    for controls in block.blocks("CTRLSTATE") {
        let input = |key| {
            controls
                .number(key)
                .map(|input| input.unwrap_or(0.0).clamp(-1.0, 1.0))
        };
        vessel.controls.pilot_throttle = input("mainThrottle")?.max(0.0);
        vessel.controls.pilot_trim =
            Vec3::new(input("trimPitch")?, input("trimYaw")?, input("trimRoll")?);
    }
    Ok(())
}
