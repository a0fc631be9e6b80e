//! Kinds of part and of resource: the figures that every copy of a part shares.

mod catalog;
mod modules;
mod part_type;
mod resource;

pub use catalog::Catalog;
pub use modules::*;
pub use part_type::{DragCube, PartType};
pub use resource::{ELECTRIC_CHARGE, Flow, Resource};
