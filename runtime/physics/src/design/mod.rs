//! Vessels before launch, and the files that they are read from.

mod craft;
pub(crate) mod fittings;
mod omissions;
mod vessel_file;

#[doc(hidden)]
pub use omissions::Omissions;

use crate::assembly::{Assembly, Details, Part, StageFigures};
pub use crate::config::{ConfigNode, Entry, LoadError};
use crate::parts::Catalog;

/// More parts than the game could fly.
pub const MOST_PARTS: usize = 10_000;
pub(crate) const MOST_STAGES: u32 = 200;

/// In bytes. One entry of a file may give its tag to thousands of parts.
pub const LONGEST_TAG: usize = 1000;

/// The volume of the processor that a vessel without one is given.
pub(crate) const SUPPLIED_DISK: u64 = 100_000;

const BUILT_IN: [(&str, &str); 5] = [
    ("orbiter", include_str!("../../data/vessels/orbiter.toml")),
    (
        "orbiter-split",
        include_str!("../../data/vessels/orbiter-split.toml"),
    ),
    ("munar", include_str!("../../data/vessels/munar.toml")),
    ("probe", include_str!("../../data/vessels/probe.toml")),
    ("lander", include_str!("../../data/vessels/lander.toml")),
];

/// A vessel as it leaves the editor. It has a kOS processor: if its file has none, the root part is
/// given one.
#[derive(Clone, Debug)]
pub struct Design {
    pub name: String,
    /// With ids from zero, in the axes of the first command part.
    pub parts: Assembly,
}

impl Design {
    /// The name of a vessel whose file does not give one.
    pub const UNTITLED: &str = "Untitled Space Craft";

    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(name, _)| *name)
    }

    /// The built-in vessel of this name, in any letter case.
    pub fn built_in(name: &str, catalog: &Catalog) -> Option<Self> {
        let (_, text) = BUILT_IN
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name))?;
        Self::from_toml(text, catalog).ok()
    }

    /// Reads kerbo's own format.
    pub fn from_toml(text: &str, catalog: &Catalog) -> Result<Self, LoadError> {
        vessel_file::read(text, catalog)
    }

    /// Reads a `.craft` file of the game's.
    pub fn from_craft(text: &str, catalog: &Catalog) -> Result<Self, LoadError> {
        let (design, omissions) = craft::read(text, catalog)?;
        omissions.refusal().map_or(Ok(design), Err)
    }

    /// Reads a `.craft` file, with stand-ins for the parts that are not known.
    #[doc(hidden)]
    pub fn from_any_craft(text: &str, catalog: &Catalog) -> Result<(Self, Omissions), LoadError> {
        craft::read(text, catalog)
    }

    /// Takes parts in the order of their tree and in the editor's axes.
    fn assemble(
        name: String,
        mut parts: Vec<Part>,
        details: Vec<Details>,
    ) -> Result<Self, LoadError> {
        let origin = parts
            .first()
            .ok_or_else(|| LoadError::new(1, "the vessel has no parts"))?
            .position;
        if parts.iter().all(|part| part.disk.is_none()) {
            parts[0].disk = Some(SUPPLIED_DISK);
        }
        for part in &mut parts {
            part.position -= origin;
        }
        let mut parts = Assembly::new(parts, details);
        parts.change_axes(parts.control_axes(parts.first_command_part().id));
        Ok(Self { name, parts })
    }

    /// The stages in firing order.
    pub fn stages(&self) -> impl Iterator<Item = StageFigures> + use<> {
        self.parts.stage_figures(self.parts.stage_count(), 0.0)
    }

    /// With every seat filled, and clamps counted.
    pub fn mass(&self) -> f64 {
        self.parts.iter().map(Part::mass).sum()
    }
}

pub(crate) fn too_many_parts(line: usize) -> LoadError {
    LoadError::limit(
        line,
        format!("a vessel may have {MOST_PARTS} parts at most"),
    )
}
