//! `kerbo check --fix`: applies every fix that is certain, until none is left.

use std::collections::{BTreeMap, BTreeSet};

use kerbo_grammar::{Annotated, Edit, fold_case};
use kerbo_lint::check::{Checker, Document, Options};

use crate::clashes::{clashing_name, fix_entity};
use crate::rename::place;
use crate::{Change, Entities, Entity};

/// One fix can uncover others, and a round shows at most 20 syntax errors of a file.
const MOST_ROUNDS: usize = 100;

#[derive(Default)]
pub struct Outcome {
    /// By file.
    pub fixed: BTreeMap<usize, Fixed>,
    pub unfixed: Vec<Unfixed>,
}

/// What was done to one file.
#[derive(Default)]
pub struct Fixed {
    pub old_text: String,
    pub edits: usize,
    /// Each old name with its new one.
    pub renames: BTreeSet<(String, String)>,
}

/// A clash with a built-in for which no fix is certain.
pub struct Unfixed {
    pub file: usize,
    pub name: String,
    /// The start of the name's first clash in the file.
    pub offset: u32,
    pub reason: String,
}

/// Replaces each of the `asked` documents that has a fix with its fixed version.
pub fn fix(documents: &mut [Document], asked: &[usize], options: &Options) -> Outcome {
    let mut outcome = Outcome::default();
    for _ in 0..MOST_ROUNDS {
        let mut round = Round::default();
        round.plan(&Checker::new(documents), asked, options);
        outcome.unfixed = round.unfixed;
        if round.edits.is_empty() {
            break;
        }
        for (file, edits) in round.edits {
            let document = &mut documents[file];
            let fixed = outcome.fixed.entry(file).or_insert_with(|| Fixed {
                old_text: document.text().to_owned(),
                ..Fixed::default()
            });
            let (text, count) = apply_edits(document.text(), edits);
            match round.renames.remove(&file) {
                Some(renames) => fixed.renames.extend(renames),
                None => fixed.edits += count,
            }
            document.set_text(text);
        }
    }
    outcome
}

/// The text after those of `edits` that do not touch an earlier one, and their number.
pub fn apply_edits(text: &str, mut edits: Vec<Edit>) -> (String, usize) {
    edits.sort_by_key(|edit| edit.span);
    let mut result = String::with_capacity(text.len());
    let mut copied = 0;
    let mut count = 0;
    for Edit {
        span, text: new, ..
    } in edits
    {
        let start = span.start as usize;
        if count == 0 || start > copied {
            result += &text[copied..start];
            result += &new;
            copied = span.end as usize;
            count += 1;
        }
    }
    (result + &text[copied..], count)
}

/// The fixes for one state of the archive.
#[derive(Default)]
struct Round {
    edits: BTreeMap<usize, Vec<Edit>>,
    renames: BTreeMap<usize, BTreeSet<(String, String)>>,
    unfixed: Vec<Unfixed>,
}

impl Round {
    fn plan(&mut self, checker: &Checker, asked: &[usize], options: &Options) {
        // For each name, the files and offsets of its clashes.
        let mut clashes: BTreeMap<String, BTreeSet<(usize, u32)>> = BTreeMap::new();
        for &file in asked {
            let text = checker.documents()[file].text();
            for diagnostic in checker.diagnostics(file, options) {
                if let Some(span) = clashing_name(&diagnostic) {
                    let name = fold_case(span.slice(text));
                    clashes.entry(name).or_default().insert((file, span.start));
                }
                if let Annotated {
                    edit: Some(edit), ..
                } = diagnostic
                {
                    self.edits.entry(file).or_default().push(edit);
                }
            }
        }
        // Syntax errors can hide names, so renaming comes when all else is done.
        if !self.edits.is_empty() {
            return;
        }
        let entities = Entities::new(checker);
        let asked = BTreeSet::from_iter(asked.iter().copied());
        for (name, places) in clashes {
            for entity in entities.named(&name) {
                self.rename(&entities, &entity, &places, &asked);
            }
        }
        self.unfixed.sort_by_key(|it| (it.file, it.offset));
    }

    fn rename(
        &mut self,
        entities: &Entities,
        entity: &Entity,
        clashes: &BTreeSet<(usize, u32)>,
        asked: &BTreeSet<usize>,
    ) {
        let places = entity
            .occurrences
            .iter()
            .map(|it| (it.file, it.name.span.start));
        let mut own = Vec::from_iter(places.filter(|place| clashes.contains(place)));
        if own.is_empty() {
            return;
        }
        let fix = match entity
            .occurrences
            .iter()
            .find(|it| !asked.contains(&it.file))
        {
            Some(outside) => {
                let place = place(entities.checker, outside.file, outside.name.span);
                Err(format!(
                    "it is also used at {place}; name that file too, or the whole archive"
                ))
            }
            None => fix_entity(entities, entity),
        };
        match fix {
            Ok(fix) => {
                for Change { file, edit } in fix.changes {
                    self.edits.entry(file).or_default().push(edit);
                    let names = (fix.old_name.clone(), fix.new_name.clone());
                    self.renames.entry(file).or_default().insert(names);
                }
            }
            Err(reason) => {
                own.dedup_by_key(|(file, _)| *file);
                self.unfixed
                    .extend(own.into_iter().map(|(file, offset)| Unfixed {
                        file,
                        name: entity.name().to_owned(),
                        offset,
                        reason: reason.clone(),
                    }));
            }
        }
    }
}
