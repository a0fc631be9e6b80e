//! Changes to scripts that keep their meaning: renaming across an archive, and the fixes that are
//! certain. The language server and `kerbo check --fix` share them. It is internal to kerbo.

mod clashes;
mod entity;
mod fix;
mod loading;
mod occurrence;
mod rename;

pub use clashes::{ClashFix, clash_fix};
pub use entity::{Entities, Entity};
pub use fix::{Fixed, Outcome, Unfixed, apply_edits, fix};
pub use occurrence::Occurrence;
pub use rename::{Change, rename};
