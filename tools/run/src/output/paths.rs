//! Slips in naming an output that would cost the player a file.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use kerbo_engine::Error;

use super::destination::follow_links;

/// The kinds of file that kerbo reads and never writes as an output, by extension.
const INPUTS: [(&str, &str); 5] = [
    ("ks", "a script"),
    ("ksm", "a script"),
    ("toml", "a vessel or scenario"),
    ("craft", "a craft file"),
    ("cfg", "a part file"),
];

/// Refuses an input's name, which is what an option gets when its own file is forgotten.
pub fn output_file(text: &str) -> Result<PathBuf, String> {
    let path = PathBuf::from(text);
    match kind_of_input(&path) {
        Some(kind) => Err(format!(
            "this option names a file to write, and that is {kind}"
        )),
        None => Ok(path),
    }
}

fn kind_of_input(path: &Path) -> Option<&'static str> {
    let extension = path.extension()?;
    INPUTS
        .into_iter()
        .find(|(known, _)| extension.eq_ignore_ascii_case(known))
        .map(|(_, kind)| kind)
}

/// A save is told by its content, since a checkpoint may be named like one.
fn is_save(file: &Path) -> bool {
    let mut start = Vec::new();
    let read = File::open(file).and_then(|file| file.take(1024).read_to_end(&mut start));
    read.is_ok() && kerbo_scenario::is_save(&start)
}

/// Refuses an output that is, by any path or link, another of the outputs, one of `inputs`, or a
/// file of their kinds.
pub fn refuse_overlap<'a>(
    outputs: impl IntoIterator<Item = &'a Option<PathBuf>>,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Error> {
    let mut files = Vec::new();
    for (output, file) in outputs
        .into_iter()
        .flatten()
        .filter_map(|output| Some((output, file_at(output)?)))
    {
        if let Some(kind) = kind_of_input(&file)
            && file.exists()
        {
            return Err(Error::unwritable(
                output,
                format!("that would replace {kind}"),
            ));
        }
        if is_save(&file) {
            return Err(Error::unwritable(
                output,
                "that would replace a save of the game's",
            ));
        }
        if files.contains(&file) {
            return Err(Error::unwritable(output, "two options name that file"));
        }
        files.push(file);
    }
    let is_output = |input: &&Path| {
        !files.is_empty() && input.canonicalize().is_ok_and(|file| files.contains(&file))
    };
    match inputs.into_iter().find(is_output) {
        Some(input) => Err(Error::unwritable(input, "it is an input of this command")),
        None => Ok(()),
    }
}

/// The canonical path of a file, which need not exist yet. `None` for a device or the like, which
/// outputs may share.
fn file_at(path: &Path) -> Option<PathBuf> {
    if path.exists() {
        return path.canonicalize().ok().filter(|file| file.is_file());
    }
    let path = follow_links(path);
    let folder = std::path::absolute(&path)
        .ok()?
        .parent()?
        .canonicalize()
        .ok()?;
    Some(folder.join(path.file_name()?))
}
