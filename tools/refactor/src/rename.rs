//! Renaming an entity, or saying why that could change what a script does.

use kerbo_grammar::ast::{Expr, ExprKind};
use kerbo_grammar::{Edit, LineIndex, Span, TokenKind, fold_case, is_keyword, rough_tokens};
use kerbo_lint::check::Checker;
use kerbo_runtime::vm::tables::api;

use crate::{Entities, Entity, Occurrence};

/// An edit of one file of the archive.
#[derive(Clone, Debug)]
pub struct Change {
    pub file: usize,
    pub edit: Edit,
}

/// The changes that give `entity` another name. The error completes "It cannot be renamed: …".
pub fn rename(entities: &Entities, entity: &Entity, new_name: &str) -> Result<Vec<Change>, String> {
    let folded = fold_case(new_name);
    if folded != entity.name() {
        check_spelling(new_name, &folded)?;
        let files = entities.loaded_with(entity);
        check_all_found(entities.checker, entity, &files)?;
        check_free(entities.checker, entity, &files, &folded)?;
    }
    let change = |occurrence: &Occurrence| Change {
        file: occurrence.file,
        edit: Edit::replace(occurrence.name.span, new_name),
    };
    Ok(entity.occurrences.iter().map(change).collect())
}

fn check_spelling(name: &str, folded: &str) -> Result<(), String> {
    let kinds = Vec::from_iter(rough_tokens(name, 0..name.len()).map(|token| token.kind));
    if kinds != [TokenKind::Name] {
        Err(format!("`{name}` is not a name"))
    } else if is_keyword(name) {
        Err(format!("`{name}` is a keyword"))
    } else if api::is_function(folded) || api::variable(folded).is_some() {
        Err(format!("`{name}` is the name of a built-in"))
    } else {
        Ok(())
    }
}

/// Fails unless the occurrences are all that may mean the entity, and mean nothing else.
fn check_all_found(checker: &Checker, entity: &Entity, files: &[usize]) -> Result<(), String> {
    let name = entity.name();
    if let Some(doubt) = entity.occurrences.iter().find(|it| it.may_be_builtin) {
        let place = place(checker, doubt.file, doubt.name.span);
        return Err(format!("at {place}, `{name}` may mean the built-in"));
    }
    let own_file = [entity.occurrences[0].file];
    for &file in if entity.is_global() { files } else { &own_file } {
        let document = &checker.documents()[file];
        let damaged = document
            .syntax()
            .map_or(&[][..], |it| it.error_nodes.spans());
        let hides_name = |node: &&Span| words(node.slice(document.text())).any(|it| it == name);
        if let Some(&node) = damaged.iter().find(hides_name) {
            let place = place(checker, file, node);
            return Err(format!(
                "the syntax error at {place} may hide a use of `{name}`"
            ));
        }
        let writes_code =
            |expr: &&&Expr| matches!(&expr.kind, ExprKind::String(text) if defines(text, name));
        if entity.is_global()
            && let Some(string) = checker.exprs(file).iter().find(writes_code)
        {
            let place = place(checker, file, string.span);
            return Err(format!(
                "the string at {place} looks like code that sets `{name}`"
            ));
        }
    }
    Ok(())
}

/// Whether a string reads as the start of a statement that gives `name` a value, as those do that
/// a script writes to a file and then runs.
fn defines(text: &str, name: &str) -> bool {
    let words = Vec::from_iter(words(text));
    words.windows(3).any(|three| {
        matches!(three[0].as_str(), "set" | "global" | "lock")
            && three[1] == name
            && matches!(three[2].as_str(), "to" | "is")
    })
}

fn words(text: &str) -> impl Iterator<Item = String> {
    let pieces = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    pieces.filter(|word| !word.is_empty()).map(fold_case)
}

/// Fails if the new name would hide another thing, or be hidden by one.
fn check_free(
    checker: &Checker,
    entity: &Entity,
    files: &[usize],
    new_name: &str,
) -> Result<(), String> {
    let taken = |file, span| {
        let place = place(checker, file, span);
        Err(format!("`{new_name}` already has a meaning, at {place}"))
    };
    for occurrence in &entity.occurrences {
        let names = checker.names(occurrence.file);
        let visible = names.scopes.around(occurrence.name.span.start);
        let declared = visible.flat_map(|scope| &scope.bindings);
        let mut declarations = declared.map(|&local| names.local(local).definitions[0].name);
        if let Some(other) = declarations.find(|other| other.text == new_name) {
            return taken(occurrence.file, other.span);
        }
        if occurrence.definition.is_some_and(|it| it.is_declaration) {
            let scopes = occurrence
                .locals
                .iter()
                .map(|&local| names.scopes[local].scope);
            let mut uses = scopes.flat_map(|it| names.references_within(names.scopes[it].span));
            if let Some(other) = uses.find(|used| used.name.text == new_name) {
                return taken(occurrence.file, other.name.span);
            }
        }
    }
    // A global function or lock hides even a local variable.
    for &file in files {
        let names = checker.names(file);
        if let Some(other) = names.globals.get(new_name)
            && (entity.is_global() || other.is_callable())
        {
            return taken(file, other.definitions[0].name.span);
        }
        let mut uses = names.references.iter();
        if entity.is_global()
            && let Some(other) = uses.find(|used| used.name.text == new_name)
        {
            return taken(file, other.name.span);
        }
    }
    Ok(())
}

/// `FILE:LINE`.
pub(crate) fn place(checker: &Checker, file: usize, span: Span) -> String {
    let document = &checker.documents()[file];
    let line = LineIndex::new(document.text()).line(span.start);
    format!("{}:{line}", document.path())
}
