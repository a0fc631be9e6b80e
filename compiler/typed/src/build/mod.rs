//! From the general IR to the typed IR.
//!
//! `plan` decides which fast forms an instruction gets, and `forms` spells them out. The two
//! versions of a function share those, and differ in how they carry values between blocks.

mod builder;
mod detours;
mod fast;
mod forms;
mod general;
mod instructions;
mod plan;
mod source;

use cranelift_entity::PrimaryMap;
pub(crate) use fast::fast_version;
pub(crate) use general::general_version;
use kerbo_ir::ir::{BlockId, ValueId};
pub use source::{Options, Source};

use crate::ir::Point;

/// Where a point lies in the general IR, and what is handed over there.
pub(crate) struct PointData {
    pub block: BlockId,
    /// The instruction that runs next, or the block's length for its exit.
    pub position: usize,
    pub live: Vec<ValueId>,
}

pub(crate) type Points = PrimaryMap<Point, PointData>;
