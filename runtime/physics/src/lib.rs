//! The solar system and the vessels that fly in it, in plain `f64` and with no knowledge of
//! scripts.
//!
//! A [`Design`] is loaded from a file and launched into a [`World`], which is then advanced tick by
//! tick or many ticks at once. The result is the same to the bit, and looking at a world never
//! changes it.
//!
//! ```
//! use kerbo_physics::{Catalog, Design, Place, World};
//!
//! let design = Design::built_in("orbiter", &Catalog::default()).unwrap();
//! let mut world = World::new(&design, Place::Pad, 0.0);
//! world.active_mut().controls.throttle = Some(1.0);
//! world.stage(world.active().id);
//! world.advance(500);
//! assert!(world.active().altitude() > 300.0);
//! ```
//!
//! Units are the game's: metres, seconds, tonnes, kilonewtons and kilopascals. Vectors are in
//! inertial, left-handed axes (+Y north, +X the solar prime vector) unless they are said to be in a
//! vessel's own axes (+X starboard, +Y top, +Z fore). [`World::raw_axes`] relates the inertial axes
//! to those that scripts see.

pub mod assembly;
mod config;
pub mod control;
pub mod design;
mod forces;
pub mod game;
pub mod math;
#[doc(hidden)]
pub mod memo;
pub mod orbit;
pub mod parts;
#[doc(hidden)]
pub mod save;
pub mod solar_system;
mod time;
pub mod vessel;
pub mod world;

pub use assembly::{Assembly, Part, PartId};
pub use design::{Design, LoadError};
pub use orbit::{Orbit, Patch, State};
pub use parts::Catalog;
pub use solar_system::BodyId;
pub use time::STEP;
pub use vessel::{Vessel, VesselId};
pub use world::{Place, World};

/// The acceleration, in m/s², that turns specific impulse into exhaust speed.
pub const STANDARD_GRAVITY: f64 = 9.80665;

/// One atmosphere in kilopascals.
pub const ONE_ATMOSPHERE: f64 = 101.325;
