//! Mending a name that clashes with a built-in, as many do in scripts from before kOS 1.4.
//!
//! The fix is certain if the scripts then do what they did with CONFIG:CLOBBERBUILTINS on.

use kerbo_grammar::{Annotated, Span, fold_case};

use crate::{Change, Entities, Entity, rename};

pub struct ClashFix {
    pub old_name: String,
    pub new_name: String,
    pub changes: Vec<Change>,
}

/// The place of the name that a diagnostic says clashes, if it says so.
pub(crate) fn clashing_name(diagnostic: &Annotated) -> Option<Span> {
    let span = diagnostic
        .labels
        .first()
        .map_or(diagnostic.span, |it| it.span);
    (diagnostic.code == "clobber").then_some(span)
}

/// The renaming that mends an error of `file`, or why none is certain. `None` for any diagnostic
/// but a clash.
pub fn clash_fix(
    entities: &Entities,
    file: usize,
    diagnostic: &Annotated,
) -> Option<Result<ClashFix, String>> {
    let span = clashing_name(diagnostic)?;
    Some(fix_entity(entities, &entities.at(file, span.start)?))
}

pub(crate) fn fix_entity(entities: &Entities, entity: &Entity) -> Result<ClashFix, String> {
    let documents = entities.checker.documents();
    let first = &entity.occurrences[0];
    let old_name = first.name.span.slice(documents[first.file].text());
    let stem = if old_name.chars().any(char::is_lowercase) {
        format!("my_{old_name}")
    } else {
        format!("MY_{old_name}")
    };
    let mut new_name = stem.clone();
    let mut number = 1;
    while entities.is_spelt(&fold_case(&new_name)) {
        number += 1;
        new_name = format!("{stem}{number}");
    }
    Ok(ClashFix {
        changes: rename(entities, entity, &new_name)?,
        old_name: old_name.to_owned(),
        new_name,
    })
}
