//! The world that a run starts in: parts, vessels, places, ground, scenario files and saves.
//!
//! It is internal to kerbo. Other programs use the `kerbo` library.

mod file;
mod log;
mod maps;
mod omissions;
mod options;
mod parts;
mod saved;
mod setup;
mod start;
mod text_file;
mod vessel;

pub use file::Conditions;
pub use log::Log;
pub use maps::png::decode as decode_map;
pub use maps::{check_maps, note_on_ground};
pub use options::{FlightOptions, TerrainKind, UnknownParts};
pub use parts::load_catalog;
pub use saved::{KosSettings, checkpoint, is_save};
pub use setup::{Setup, build_world};
pub use start::{FARTHEST, Start, body};
pub use vessel::Workshop;

/// Takes each warning, as a whole message.
pub type Warn<'a> = &'a dyn Fn(&str);
