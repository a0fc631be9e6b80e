//! The options that say what flies, from where, and over what ground.

use std::path::PathBuf;

pub use kerbo_physics::solar_system::TerrainKind;

use crate::Start;

/// What flies, and from where. By default, the built-in `orbiter` stands on the launch pad.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FlightOptions {
    /// The name of a built-in vessel, or the path of a vessel `.toml` or a `.craft` file.
    /// The default is `probe` in orbit, and `lander` on the ground.
    /// With `load`, it may also be the name of one of the saved vessels.
    pub vessel: Option<String>,
    /// A KSP folder, whose GameData supplies parts beyond the built-in ones.
    pub game: Option<PathBuf>,
    /// What happens when a craft or the saved vessel has parts that are not known.
    pub unknown_parts: UnknownParts,
    /// Where the vessel starts, if not on the launch pad.
    pub start: Option<Start>,
    /// The body or vessel that starts as TARGET.
    pub target: Option<String>,
    /// A scenario file, with vessels, places, nodes, waypoints and what the player presses when.
    pub scenario: Option<PathBuf>,
    /// A save of the game's, or a checkpoint, to start from.
    pub load: Option<PathBuf>,
    /// The size of volume 1 in bytes. The default is that of the vessel's processor.
    pub disk: Option<u64>,
    /// What the ground is made of.
    pub terrain: TerrainKind,
    /// A folder of height maps, named and laid out as `HeightMaps` of `Kopernicus/kittopia-dumps`.
    pub maps: Option<PathBuf>,
}

/// What happens when a vessel has parts or resources that are not known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnknownParts {
    /// The vessel is refused, with a list of them all.
    #[default]
    Refuse,
    /// It flies with stand-ins that do nothing, and a warning says what that leaves out.
    Inert,
}
