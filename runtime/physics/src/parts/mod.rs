//! Kinds of part and of resource: the figures that every copy of a part shares.

mod catalog;
mod file;
mod modules;
mod part_type;
pub(crate) mod reader;
mod resource;
pub(crate) mod support;

pub use catalog::Catalog;
pub(crate) use catalog::{built_in_file, built_in_text};
pub(crate) use file::LIGHTEST;
#[doc(hidden)]
pub use file::{ModuleFile, Origin, PartFile, Style};
pub use modules::*;
pub use part_type::{DragCube, PartType};
pub use resource::{ELECTRIC_CHARGE, Flow, Resource};
