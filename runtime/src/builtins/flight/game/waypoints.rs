//! Waypoints, which contracts make in the game and a scenario makes here.

use kerbo_encoding::is_same_name;
use kerbo_physics::BodyId;

use crate::builtins::flight::space::coordinates::GeoCoordinates;
use crate::builtins::flight::structure;
use crate::builtins::prelude::*;

#[derive(Clone, Trace)]
pub struct Waypoint {
    pub name: String,
    pub place: GeoCoordinates,
    /// Above the ground.
    pub height: f64,
    pub is_selected: bool,
}

impl Waypoint {
    fn altitude(&self, machine: &mut Machine) -> Result<f64> {
        Ok(self.place.terrain_height(&machine.scene()?) + self.height)
    }
}

structure! { Waypoint: WAYPOINT,
    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok(format!("Waypoint \"{}\"", self.name))
    }

    fn equals(&self, other: Value) -> bool {
        other.downcast::<Self>().is_some_and(|other| other.name == self.name)
    }

    fn content_hash(&self) -> Option<u64> {
        Some(std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, &self.name))
    }
}

fn named(all: &[Waypoint], name: &str) -> Result<Waypoint> {
    all.iter()
        .find(|waypoint| is_same_name(&waypoint.name, name))
        .cloned()
        .ok_or_else(|| {
            let stop = Stop::error(format!("there is no waypoint called \"{name}\""));
            match all {
                [] => stop.help("waypoints come from the file of `--scenario`"),
                _ => stop.misspelt(
                    name,
                    all.iter().map(|waypoint| waypoint.name.clone()).collect(),
                ),
            }
        })
}

functions! { pub FUNCTIONS: World, |machine| {
    /// All waypoints.
    "allwaypoints"() -> Vec<Waypoint> => machine.scene()?.game().waypoints.clone();
    /// The waypoint of this name.
    "waypoint"(name: String) -> Waypoint => named(&machine.scene()?.game().waypoints, &name)?;
}}

class! {
    /// A marked place on or over a body.
    pub WAYPOINT = "Waypoint": STRUCTURE, |machine, this: Gc<Waypoint>| {
        /// Its name.
        "name"() -> String => this.name.clone();
        /// Its body.
        "body"() -> BodyId => this.place.body;
        /// The place under it.
        "geoposition"() -> GeoCoordinates => this.place;
        /// The way from the ship to it.
        "position"() -> Vec3 => {
            let altitude = this.altitude(machine)?;
            this.place.position(&machine.scene()?, Some(altitude))
        };
        /// Its height above sea level.
        "altitude"() -> f64 => this.altitude(machine)?;
        /// Its height above the ground.
        "agl"() -> f64 => this.height;
        /// Whether it is on the ground.
        "grounded"() -> bool => this.height == 0.0;
        /// Whether it turns with the body: always.
        kept "nearsurface"() -> bool => true;
        /// Whether the player navigates by it.
        kept "isselected"() -> bool => this.is_selected;
        /// Whether it is one of a contract's group: never.
        kept "clustered"() -> bool => false;
        /// Its number in such a group.
        kept "index"() -> u32 => 0;
    }
}
