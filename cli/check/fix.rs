//! `kerbo check --fix`: writes the fixes that are certain, and says what it did and did not do.

use std::path::{Path, PathBuf};

use kerbo::Error;
use kerbo_engine::error::from_disk;
use kerbo_grammar::{LineIndex, Position};
use kerbo_lint::check::{Document, Options, Survey};
use kerbo_project::Revision;
use kerbo_refactor::{Fixed, Unfixed};
use kerbo_run::counted;

/// Returns the lines to show after the diagnostics that remain. What cannot be read is left for
/// the check that follows to report.
pub fn fix_paths(
    paths: &[PathBuf],
    archive: Option<&Path>,
    options: &Options,
) -> Result<Vec<String>, Error> {
    let mut revisions = Vec::new();
    let mut done = Vec::new();
    let mut left = Vec::new();
    for members in Survey::take(paths, archive).map_err(from_disk)?.archives {
        let mut documents = Vec::from_iter(members.iter().map(|member| Document::read(member).0));
        let asked = Vec::from_iter((0..members.len()).filter(|&file| members[file].is_asked));
        let outcome = kerbo_refactor::fix(&mut documents, &asked, options);
        for (file, fixed) in &outcome.fixed {
            let path = &members[*file].file;
            revisions.push(Revision::prepare(
                path,
                &fixed.old_text,
                documents[*file].text(),
            )?);
            done.push(format!("fixed {}: {}", path.display(), describe(fixed)));
        }
        for Unfixed {
            file,
            name,
            offset,
            reason,
        } in outcome.unfixed
        {
            let text = documents[file].text();
            let Position { line, column } = LineIndex::new(text).position(text, offset);
            let path = members[file].file.display();
            left.push(format!(
                "{path}:{line}:{column}: note: no fix is certain for `{name}`: {reason}"
            ));
        }
    }
    // A name is renamed in all its files or in none, so nothing is written until all can be.
    Error::all(revisions.into_iter().map(Revision::write))?;
    Ok([done, left].concat())
}

fn describe(fixed: &Fixed) -> String {
    let edits = (fixed.edits > 0).then(|| counted(fixed.edits as u64, "edit"));
    let renames = fixed
        .renames
        .iter()
        .map(|(old, new)| format!("`{old}` is now `{new}`"));
    Vec::from_iter(edits.into_iter().chain(renames)).join(", ")
}
