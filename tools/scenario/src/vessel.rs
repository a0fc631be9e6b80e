//! Finds the vessel that an option or a scenario names.

use std::path::Path;

use kerbo_engine::Error;
use kerbo_grammar::nearest;
use kerbo_physics::design::Omissions;
use kerbo_physics::{Assembly, Catalog, Design, Place};

use crate::text_file::{self, LARGEST_CRAFT, LARGEST_TOML};
use crate::{FlightOptions, UnknownParts, Warn, omissions};

/// What vessels are built from, and how.
#[derive(Clone, Copy)]
pub struct Workshop<'a> {
    pub catalog: &'a Catalog,
    pub unknown_parts: UnknownParts,
    pub warn: Warn<'a>,
}

impl Workshop<'_> {
    /// A built-in vessel, or the one in a `.toml` or `.craft` file.
    pub fn load_vessel(self, name: &str) -> Result<Design, Error> {
        if let Some(design) = Design::built_in(name, self.catalog) {
            return Ok(design);
        }
        let path = Path::new(name);
        let is_craft = has_extension(path, "craft");
        if !is_craft && !has_extension(path, "toml") {
            return Err(unknown_vessel(name));
        }
        let text = text_file::read(
            path,
            if is_craft {
                LARGEST_CRAFT
            } else {
                LARGEST_TOML
            },
            self.warn,
        )?;
        let read = if is_craft {
            Design::from_any_craft(&text, self.catalog)
        } else {
            Design::from_toml(&text, self.catalog).map(|design| (design, Omissions::default()))
        };
        let (mut design, omissions) =
            read.map_err(|error| text_file::error_in(path, &text, error))?;
        self.review(path, &design.parts, omissions)?;
        if let (Design::UNTITLED, Some(stem)) = (design.name.as_str(), path.file_stem()) {
            design.name = stem.to_string_lossy().into_owned();
        }
        Ok(design)
    }

    pub(crate) fn review(
        self,
        file: &Path,
        parts: &Assembly,
        omissions: Omissions,
    ) -> Result<(), Error> {
        omissions::review(file, parts, omissions, self.unknown_parts, self.warn)
    }

    /// The vessel that is to be launched at the universal time `time`, and its place.
    pub(crate) fn new_vessel(
        self,
        options: &FlightOptions,
        time: f64,
    ) -> Result<(Design, Place), Error> {
        let place = options
            .start
            .map_or(Place::Pad, |start| start.place_at(time));
        let usual_vessel = match place {
            Place::Orbit(_) => "probe",
            Place::Ground { .. } => "lander",
            Place::Pad => "orbiter",
        };
        Ok((
            self.load_vessel(options.vessel.as_deref().unwrap_or(usual_vessel))?,
            place,
        ))
    }
}

/// Whether this names a vessel that can be built.
pub(crate) fn is_design(name: &str) -> bool {
    Design::built_in_names().any(|known| known.eq_ignore_ascii_case(name))
        || ["craft", "toml"]
            .iter()
            .any(|extension| has_extension(Path::new(name), extension))
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn unknown_vessel(name: &str) -> Error {
    let hint = match nearest(name, Design::built_in_names()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!(
            "the built-in ones are {}",
            Vec::from_iter(Design::built_in_names()).join(", ")
        ),
    };
    Error::input(format!(
        "`{name}` is neither a built-in vessel nor a .toml or .craft file: {hint}"
    ))
}
