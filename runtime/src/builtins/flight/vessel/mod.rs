//! Vessels, and the names by which a script reads its own.

pub mod bounds;
pub mod elements;
pub mod instruments;
pub mod others;
pub(super) mod residues;
pub mod resources;
pub mod ship;
pub mod stage;
pub mod target;
pub mod transfer;

use kerbo_physics::vessel::Target;
use kerbo_physics::{ONE_ATMOSPHERE, Part, Vessel, VesselId};

use self::bounds::Bounds;
use self::elements::Element;
use self::instruments::Sensors;
use self::resources::AggregateResource;
use self::stage::DeltaV;
use super::controls::raw::RawControl;
use super::game::crew::{self, Kerbal};
use super::game::ranges::{Presence, Ranges};
use super::parts::search::{self, By, Scope};
use super::parts::{Module, PartValue};
use super::radio::Address;
use super::radio::connection::Connection;
use super::radio::message::Inbox;
use super::space::orbitable::ORBITABLE;
use super::words::Words;
use super::{Scene, equal_by_content, structure, taken_by_value};
use crate::builtins::prelude::*;
use crate::builtins::removed;
use crate::builtins::structures::collections::read_only::ReadOnlyList;
use crate::builtins::structures::direction::Direction;
use crate::builtins::structures::serial::{Field, Record};

pub(super) const CATEGORIES: Words<&str> = Words {
    what: "a type of vessel",
    names: &[
        ("debris", "Debris"),
        ("probe", "Probe"),
        ("relay", "Relay"),
        ("rover", "Rover"),
        ("lander", "Lander"),
        ("ship", "Ship"),
        ("plane", "Plane"),
        ("station", "Station"),
        ("base", "Base"),
        ("spaceobject", "SpaceObject"),
        ("unknown", "Unknown"),
        ("eva", "EVA"),
        ("flag", "Flag"),
        ("deployedsciencecontroller", "DeployedScienceController"),
        ("deployedsciencepart", "DeployedSciencePart"),
        ("deployedgroundpart", "DeployedGroundPart"),
        ("droppedpart", "DroppedPart"),
    ],
};

structure! { VesselId: VESSEL,
    equal_by_content!();

    fn describe(&self, machine: &mut Machine, _: Value) -> Result<String> {
        Ok(format!("VESSEL(\"{}\")", machine.scene()?.vessel(*self)?.name))
    }

    fn record(&self) -> Option<Record> {
        Some(Record::of_fields(others::SAVED_AS, [("guid", Field::Text(self.0.to_string()))]))
    }

    fn extra_suffix(&self, machine: &mut Machine, name: &str) -> Result<Option<Value>> {
        let scene = machine.scene()?;
        let vessel = scene.vessel(*self)?;
        Ok(vessel.parts().resource(name).map(|_| Value::number(resources::amount_aboard(vessel, name))))
    }
}
taken_by_value!(VesselId);

class! {
    /// A vessel. Masses are in tonnes, and thrusts in kilonewtons.
    pub VESSEL = "Vessel": ORBITABLE, |machine, this: VesselId| {
        /// Its name.
        "shipname" | "name" -> String => machine.scene()?.vessel(this)?.name.clone(),
            set(name: String) => machine.change_vessel(this, |vessel| rename(vessel, name))?;
        /// Its kind on the map, such as "Ship" or "Debris".
        kept "type" -> String => machine.scene()?.vessel(this)?.category.clone(), set(name: String) => {
            let category = CATEGORIES.parse(&name)?;
            machine.change_vessel(this, |vessel| vessel.category = category.to_owned())?
        };
        /// The same as TYPE, for anything but an asteroid.
        kept "sizeclass" -> String => machine.scene()?.vessel(this)?.category.clone();
        /// PRELAUNCH, LANDED, SPLASHED, FLYING, SUB_ORBITAL, ORBITING or ESCAPING.
        "status" -> &str => machine.scene()?.vessel(this)?.status().name();
        /// Whether it has been destroyed.
        "isdead"() -> bool => machine.scene()?.vessel(this).map_or(true, Vessel::is_destroyed);
        /// Whether it is near enough to the active vessel for the game to have it in memory.
        "loaded" -> bool => Presence::of(&machine.scene()?, this)?.is_loaded;
        /// Whether it is near enough for the game to run its physics, and not on rails.
        "unpacked" -> bool => {
            let scene = machine.scene()?;
            Presence::of(&scene, this)?.is_unpacked && !scene.warp().is_on_rails()
        };
        /// The distances at which the game would load it.
        "loaddistance" -> Ranges => Ranges(Some(this));
        /// The kerbals aboard.
        "crew"() -> Vec<Kerbal> => crew::aboard(machine.scene()?.vessel(this)?);
        /// The number of its seats.
        "crewcapacity"() -> usize => crew::aboard(machine.scene()?.vessel(this)?).len();
        /// The way to send it messages.
        "connection"() -> Connection => Connection::To(Address::Vessel(this));
        /// The messages that were sent to it.
        "messages"() -> Inbox => Inbox::of_vessel(machine, this)?;

        /// Its height above sea level.
        "altitude" -> f64 => machine.scene()?.vessel(this)?.altitude();
        /// The latitude under it.
        "latitude" -> f64 => machine.scene()?.vessel(this)?.coordinates().latitude;
        /// The longitude under it.
        "longitude" -> f64 => machine.scene()?.vessel(this)?.coordinates().longitude;
        /// Its rate of climb.
        "verticalspeed" -> f64 => residues::vertical_speed(machine.scene()?.vessel(this)?);
        /// Its speed along the ground.
        "groundspeed" -> f64 => ground_speed(machine.scene()?.vessel(this)?);
        /// Its speed through the air.
        "airspeed" -> f64 => residues::surface_velocity(machine.scene()?.vessel(this)?).length();
        /// An error: kOS has removed it.
        "surfacespeed" -> f64 => return Err(removed::error("surfacespeed"));
        /// An error: kOS has removed it.
        "termvelocity" -> f64 => return Err(removed::error("termvelocity"));
        /// In atmospheres.
        "dynamicpressure" | "q" -> f64 => residues::dynamic_pressure(machine.scene()?.vessel(this)?) / ONE_ATMOSPHERE;
        /// The way that its control part points.
        "facing" -> Direction => {
            let scene = machine.scene()?;
            scene.direction(scene.vessel(this)?.facing())
        };
        /// Its spin, in radians a second.
        "angularvel" -> Vec3 => {
            let scene = machine.scene()?;
            angular_velocity(&scene, scene.vessel(this)?)
        };
        /// Its angular momentum, about its pitch, roll and yaw axes.
        "angularmomentum" -> Vec3 => angular_momentum(machine.scene()?.vessel(this)?);
        /// The compass heading from the ship to it.
        "heading" -> f64 => {
            let scene = machine.scene()?;
            scene.heading_to(scene.position_of(Target::Vessel(this))?)
        };
        /// The degrees to starboard from the ship's heading to it.
        "bearing" -> f64 => {
            let scene = machine.scene()?;
            scene.bearing_to(scene.position_of(Target::Vessel(this))?)
        };
        /// Its raw controls.
        "control" -> RawControl => RawControl::of(&machine.scene()?, this)?;
        /// Its sensors' readings.
        "sensors" -> Sensors => Sensors(this);
        /// The box round it. As in kOS, asking takes the rest of the tick.
        "bounds" -> Bounds => {
            let bounds = Bounds::of_vessel(machine.scene()?.vessel(this)?);
            machine.clock.give_up_tick();
            bounds
        };

        /// Its present mass.
        "mass" -> f64 => machine.scene()?.vessel(this)?.mass();
        /// Its mass with empty tanks.
        "drymass" -> f64 => total_mass(machine.scene()?.vessel(this)?, Part::dry_mass);
        /// Its mass with full tanks.
        "wetmass" -> f64 => total_mass(machine.scene()?.vessel(this)?, Part::wet_mass);
        /// What its tanks hold, by resource.
        "resources" -> Vec<AggregateResource> => resources::aboard(machine.scene()?.vessel(this)?);
        /// The units of liquid fuel aboard.
        "liquidfuel" -> f64 => resources::amount_aboard(machine.scene()?.vessel(this)?, "LiquidFuel");
        /// The units of oxidizer aboard.
        "oxidizer" -> f64 => resources::amount_aboard(machine.scene()?.vessel(this)?, "Oxidizer");
        /// The units of solid fuel aboard.
        "solidfuel" -> f64 => resources::amount_aboard(machine.scene()?.vessel(this)?, "SolidFuel");
        /// The units of monopropellant aboard.
        "monopropellant" -> f64 => resources::amount_aboard(machine.scene()?.vessel(this)?, "MonoPropellant");
        /// The units of xenon aboard.
        "xenongas" -> f64 => resources::amount_aboard(machine.scene()?.vessel(this)?, "XenonGas");
        /// The units of charge aboard.
        "electriccharge" -> f64 => resources::amount_aboard(machine.scene()?.vessel(this)?, "ElectricCharge");
        /// The units of intake air aboard.
        "intakeair" -> f64 => resources::amount_aboard(machine.scene()?.vessel(this)?, "IntakeAir");
        /// The units of ore aboard.
        "ore" -> f64 => resources::amount_aboard(machine.scene()?.vessel(this)?, "Ore");
        /// The units of ablator aboard.
        "ablator" -> f64 => resources::amount_aboard(machine.scene()?.vessel(this)?, "Ablator");

        /// Its present thrust.
        "thrust" -> f64 => machine.scene()?.vessel(this)?.thrust();
        /// The thrust of its burning engines at full throttle, limiters ignored.
        "maxthrust" -> f64 => max_thrust(machine.scene()?.vessel(this)?);
        /// The same at a pressure in atmospheres.
        "maxthrustat"(pressure: f64) -> f64 => machine.scene()?.vessel(this)?.max_thrust_at(pressure.max(0.0) * ONE_ATMOSPHERE);
        /// The thrust of its burning engines at full throttle.
        "availablethrust" -> f64 => available_thrust(machine.scene()?.vessel(this)?);
        /// The same at a pressure in atmospheres.
        "availablethrustat"(pressure: f64) -> f64 =>
            machine.scene()?.vessel(this)?.available_thrust_at(pressure.max(0.0) * ONE_ATMOSPHERE);
        /// The stage that was fired last.
        "stagenum" -> u32 => machine.scene()?.vessel(this)?.stage_number();
        /// What all its stages can do.
        "deltav" -> DeltaV => DeltaV { vessel: this, stage: None };
        /// What one stage can do.
        "stagedeltav"(stage: i32) -> DeltaV => DeltaV { vessel: this, stage: Some(stage.max(0).unsigned_abs()) };

        /// The root of its tree of parts.
        "rootpart" -> PartValue => PartValue::of(&machine.scene()?.vessel(this)?.parts()[0]);
        /// The part that it is steered from.
        "controlpart" -> PartValue => {
            let scene = machine.scene()?;
            PartValue::of(scene.part(scene.vessel(this)?.control_part())?)
        };
        /// All its parts, each before its children.
        "parts"() -> ReadOnlyList => lent_parts(machine, this, |_| true)?;
        /// The vessels that have docked to make it.
        "elements"() -> Vec<Element> => Element::all(machine.scene()?.vessel(this)?);
        /// Its engines.
        "engines"() -> Vec<PartValue> => search::of_kind(machine.scene()?.vessel(this)?, search::ENGINES);
        /// Its RCS thrusters.
        "rcs"() -> Vec<PartValue> => search::of_kind(machine.scene()?.vessel(this)?, search::THRUSTERS);
        /// Its docking ports.
        "dockingports"() -> ReadOnlyList => lent_parts(machine, this, search::DOCKING_PORTS)?;
        /// Its decouplers, clamps and docking ports.
        "decouplers" | "separators"() -> ReadOnlyList => lent_parts(machine, this, search::DECOUPLERS)?;
        /// Its parts of this name.
        "partsnamed"(name: String) -> Vec<PartValue> => Scope::Vessel(this).called(machine, By::Name, &name)?;
        /// Its parts of this title.
        "partstitled"(title: String) -> Vec<PartValue> => Scope::Vessel(this).called(machine, By::Title, &title)?;
        /// Its parts with this tag.
        "partstagged"(tag: String) -> Vec<PartValue> => Scope::Vessel(this).called(machine, By::Tag, &tag)?;
        /// Its parts with this name, title or tag.
        "partsdubbed"(word: String) -> Vec<PartValue> => Scope::Vessel(this).called(machine, By::Any, &word)?;
        /// Its parts whose names match a regular expression.
        "partsnamedpattern"(pattern: String) -> Vec<PartValue> =>
            Scope::Vessel(this).matching(machine, By::Name, &pattern)?;
        /// Its parts whose titles match a regular expression.
        "partstitledpattern"(pattern: String) -> Vec<PartValue> =>
            Scope::Vessel(this).matching(machine, By::Title, &pattern)?;
        /// Its parts whose tags match a regular expression.
        "partstaggedpattern"(pattern: String) -> Vec<PartValue> =>
            Scope::Vessel(this).matching(machine, By::Tag, &pattern)?;
        /// Its parts whose names, titles or tags match a regular expression.
        "partsdubbedpattern"(pattern: String) -> Vec<PartValue> =>
            Scope::Vessel(this).matching(machine, By::Any, &pattern)?;
        /// Its parts that have a tag.
        "alltaggedparts"() -> Vec<PartValue> => Scope::Vessel(this).tagged(machine)?;
        /// Its modules of this name.
        "modulesnamed"(name: String) -> Vec<Module> => Scope::Vessel(this).modules(machine, &name)?;
        /// Its parts that an action group acts on.
        "partsingroup"(group: String) -> Vec<PartValue> => search::in_group(machine.scene()?.vessel(this)?, &group)?;
    }
}

/// As in the game, a blank name is ignored.
fn rename(vessel: &mut Vessel, name: String) {
    if !name.trim().is_empty() {
        vessel.name = name;
    }
}

fn lent_parts(machine: &mut Machine, id: VesselId, kind: search::Kind) -> Result<ReadOnlyList> {
    let parts = search::from_the_root(machine.scene()?.vessel(id)?, kind);
    Ok(ReadOnlyList::new(machine, parts))
}

fn total_mass(vessel: &Vessel, mass: fn(&Part) -> f64) -> f64 {
    vessel
        .parts()
        .iter()
        .filter(|part| !part.kind.is_clamp())
        .map(mass)
        .sum()
}

fn ground_speed(vessel: &Vessel) -> f64 {
    residues::surface_velocity(vessel)
        .without(vessel.up())
        .length()
}

fn max_thrust(vessel: &Vessel) -> f64 {
    vessel.max_thrust_at(vessel.pressure())
}

fn available_thrust(vessel: &Vessel) -> f64 {
    vessel.available_thrust_at(vessel.pressure())
}

/// Measured in the scripts' axes, which may themselves be turning.
fn angular_velocity(scene: &Scene, vessel: &Vessel) -> Vec3 {
    let own = if vessel.is_resting() {
        vessel.body().angular_velocity()
    } else {
        vessel.facing() * vessel.spin()
    };
    let of_axes = if scene.are_raw_axes_turning() {
        scene.active().body().angular_velocity()
    } else {
        Vec3::ZERO
    };
    scene.raw(residues::spin(vessel, own - of_axes))
}

/// From a vessel's axes to its control part's, in which the game keeps some vectors.
fn in_part_axes(vector: Vec3) -> Vec3 {
    Vec3::new(vector.x, vector.z, -vector.y)
}

fn angular_momentum(vessel: &Vessel) -> Vec3 {
    in_part_axes(
        vessel
            .mass_properties()
            .inertia
            .scale(residues::spin(vessel, vessel.spin())),
    )
}
