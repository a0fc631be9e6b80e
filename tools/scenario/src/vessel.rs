//! Finds the vessel that an option or a scenario names.

use std::path::Path;

use kerbo_engine::Error;
use kerbo_grammar::nearest;
use kerbo_physics::{Catalog, Design, LoadError};

use super::text_file::{self, LARGEST_CRAFT, LARGEST_TOML, paste_hint};
use crate::{Warn, parts};

type Reader = fn(&str, &Catalog) -> Result<Design, LoadError>;

/// A built-in vessel, or the one in a `.toml` or `.craft` file.
pub fn load_vessel(name: &str, catalog: &Catalog, warn: Warn) -> Result<Design, Error> {
    if let Some(design) = Design::built_in(name, catalog) {
        return Ok(design);
    }
    let path = Path::new(name);
    let (read, largest): (Reader, _) = match path
        .extension()
        .map(|extension| extension.to_ascii_lowercase())
    {
        Some(extension) if extension == "craft" => (Design::from_craft, LARGEST_CRAFT),
        Some(extension) if extension == "toml" => (Design::from_toml, LARGEST_TOML),
        _ => return Err(unknown_vessel(name)),
    };
    let text = text_file::read(path, largest, warn)?;
    let design =
        read(&text, catalog).inspect(|design| parts::warn_of_unmodelled_modules(design, warn));
    let mut design = design.map_err(
        |LoadError {
             line,
             message,
             is_limit,
         }| {
            let hint = paste_hint(text.lines().nth(line.saturating_sub(1)).unwrap_or_default());
            let message = format!("{name}:{line}:1: {message}{hint}");
            if is_limit {
                Error::limit(message)
            } else {
                Error::input(message)
            }
        },
    )?;
    if let (Design::UNTITLED, Some(stem)) = (design.name.as_str(), path.file_stem()) {
        design.name = stem.to_string_lossy().into_owned();
    }
    Ok(design)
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
