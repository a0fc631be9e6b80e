//! The typed IR, which lies between the general IR and machine code.
//!
//! Each function becomes two versions. The *fast* one assumes the likely types behind guards, and
//! is optimised. The *general* one assumes nothing. A failed guard leaves the fast version for the
//! general one, which comes back at the head of a loop. So a wrong guess costs time, and never
//! changes a result.
#![doc(hidden)]

pub mod analysis;
mod build;
pub mod ir;
pub mod passes;

pub use build::{Options, Source};
use ir::Function;

/// What a function of the general IR is compiled to.
pub struct Versions {
    pub fast: Function,
    /// All that is needed to make the general version, which a JIT may put off.
    points: build::Points,
}

impl Versions {
    pub fn new(source: &Source<'_>) -> Self {
        let (mut fast, points) = build::fast_version(source);
        passes::optimise(&mut fast);
        Self { fast, points }
    }

    /// A fast version with no start. It is entered only at the heads of loops, whose points have
    /// the same numbers in every version of a function.
    pub fn loops(source: &Source<'_>) -> Function {
        let (mut fast, _) = build::fast_version(source);
        fast.start = None;
        passes::optimise(&mut fast);
        fast
    }

    /// Whether the fast version can ever leave.
    pub fn needs_general(&self) -> bool {
        self.fast.exit_points().next().is_some()
    }

    pub fn general(&self, source: &Source<'_>) -> Function {
        let mut general = build::general_version(source, &self.points, &self.fast);
        passes::tidy(&mut general);
        general
    }

    /// The most values that one version hands to the other.
    pub fn most_handed_over(&self) -> usize {
        let entries = self.fast.entries.iter().map(|&(point, _)| point);
        let points = self.fast.exit_points().chain(entries);
        points
            .map(|point| self.points[point].live.len())
            .max()
            .unwrap_or(0)
    }
}
