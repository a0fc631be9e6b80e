//! Definitions, references and renaming, across the files that run each other.

use kerbo_grammar::Span;
use kerbo_grammar::ast::ExprKind;
use kerbo_refactor::{Entities, Occurrence};
use kerbo_sema::files::ScriptPath;
use kerbo_sema::names::Access;
use lsp_types::{
    DocumentHighlight, DocumentHighlightKind, Location, PrepareRenameResponse, WorkspaceEdit,
};

use crate::analysis::types::Inference;
use crate::view::View;

fn touches(span: Span, offset: u32) -> bool {
    span.start <= offset && offset <= span.end
}

pub(super) fn access_at<'a>(view: View<'a>, offset: u32) -> Option<&'a Access<'a>> {
    view.names()
        .accesses
        .iter()
        .find(|access| touches(access.name.span, offset))
}

/// The script that a path at `offset` names. Any string counts, since it may be given to a loader.
pub(super) fn file_at(view: View<'_>, offset: u32) -> Option<(Span, View<'_>)> {
    let in_string = || {
        let mut exprs = view
            .checker
            .exprs(view.file)
            .iter()
            .filter(|it| touches(it.span, offset));
        exprs.find_map(|expr| {
            let ExprKind::String(path) = &expr.kind else {
                return None;
            };
            Some((
                expr.span,
                *view
                    .checker
                    .index()
                    .find(&ScriptPath::new(path), view.file)
                    .first()?,
            ))
        })
    };
    let (span, file) = view
        .checker
        .runs(view.file)
        .find(|(span, _)| touches(*span, offset))
        .or_else(in_string)?;
    Some((span, view.with(file)))
}

fn location(view: View, occurrence: &Occurrence) -> Location {
    view.with(occurrence.file).location(occurrence.name.span)
}

pub fn definitions(view: View, offset: u32) -> Option<Vec<Location>> {
    if let Some(access) = access_at(view, offset) {
        let (owner, value) = Inference::default()
            .of(view, access.object)?
            .key(&access.name.text)?;
        return Some(vec![owner.location(value.span)]);
    }
    match Entities::new(view.checker).at(view.file, offset) {
        Some(entity) => Some(
            entity
                .definitions()
                .iter()
                .map(|it| location(view, it))
                .collect(),
        ),
        None => Some(vec![file_at(view, offset)?.1.location(Span::default())]),
    }
}

pub fn references(view: View, offset: u32, with_declarations: bool) -> Option<Vec<Location>> {
    let mut found = Entities::new(view.checker)
        .at(view.file, offset)?
        .occurrences;
    found.retain(|it| with_declarations || !it.definition.is_some_and(|it| it.is_declaration));
    Some(found.iter().map(|it| location(view, it)).collect())
}

pub fn highlights(view: View, offset: u32) -> Option<Vec<DocumentHighlight>> {
    let found = Entities::new(view.checker)
        .at(view.file, offset)?
        .occurrences;
    let highlight = |occurrence: &Occurrence| DocumentHighlight {
        range: view.range(occurrence.name.span),
        kind: Some(match occurrence.definition {
            Some(_) => DocumentHighlightKind::WRITE,
            None => DocumentHighlightKind::READ,
        }),
    };
    Some(
        found
            .iter()
            .filter(|it| it.file == view.file)
            .map(highlight)
            .collect(),
    )
}

pub fn prepare_rename(view: View, offset: u32) -> Option<PrepareRenameResponse> {
    Entities::new(view.checker).at(view.file, offset)?;
    Some(PrepareRenameResponse::Range(
        view.range(view.names().name_at(offset)?.span),
    ))
}

pub fn rename(view: View, offset: u32, new_name: &str) -> Result<WorkspaceEdit, String> {
    let entities = Entities::new(view.checker);
    let entity = entities.at(view.file, offset);
    let entity = entity.ok_or("Only a script's own variable, function or lock can be renamed.")?;
    let changes = kerbo_refactor::rename(&entities, &entity, new_name);
    Ok(view.workspace_edit(changes.map_err(|reason| format!("It cannot be renamed: {reason}."))?))
}
