//! What is under the pointer: a built-in's line of the manual, or a definition with its comment.

use kerbo_grammar::Span;
use kerbo_refactor::Entities;
use kerbo_runtime::vm::tables::{self, api};
use kerbo_sema::names::{Access, Meaning, Role};
use lsp_types::{Hover, HoverContents};

use super::navigation::{access_at, file_at};
use crate::analysis::describe::{Description, markdown};
use crate::analysis::types::{Inference, classes, own_suffix};
use crate::view::View;

/// A suffix of a value whose type is not known may belong to many.
const MOST_MEANINGS: usize = 4;

pub fn hover(view: View, offset: u32) -> Option<Hover> {
    let (span, descriptions) = if let Some(access) = access_at(view, offset) {
        (access.name.span, of_suffix(view, access))
    } else if let Some((span, description)) = of_name(view, offset) {
        (span, vec![description])
    } else {
        let (span, file) = file_at(view, offset)?;
        (span, vec![Description::of_file(file)])
    };
    let section = |it: &Description| format!("```kerboscript\n{}\n```\n{}", it.heading(), it.text);
    let text = Vec::from_iter(descriptions.iter().map(section)).join("\n\n");
    (!text.is_empty()).then(|| Hover {
        contents: HoverContents::Markup(markdown(text)),
        range: Some(view.range(span)),
    })
}

fn of_suffix(view: View, access: &Access) -> Vec<Description> {
    let name = &access.name.text;
    let found = match Inference::default().of(view, access.object) {
        Some(owner) => Vec::from_iter(owner.suffix(name)),
        None => classes()
            .filter_map(|class| Some((class, own_suffix(class, name)?)))
            .collect(),
    };
    let found = found.into_iter().take(MOST_MEANINGS);
    found
        .map(|(class, suffix)| Description::of_builtin(format!("{}:{name}", class.name), suffix))
        .collect()
}

fn of_name(view: View, offset: u32) -> Option<(Span, Description)> {
    let name = view.names().name_at(offset)?;
    let entity = Entities::new(view.checker).at(view.file, offset);
    let is_control = api::variable(&name.text).is_some_and(|it| it.is_settable);
    if let Some(entity) = entity.filter(|it| !is_control || !it.is_global()) {
        let first = *entity.definitions().first()?;
        let owner = view.with(first.file);
        let definition = first.definition?;
        let mut description = Description::of_definition(owner, definition);
        if let Some(found) = Inference::default().of_definition(owner, definition) {
            let verb = if matches!(definition.meaning, Meaning::Function(_)) {
                "gives "
            } else {
                ""
            };
            description.tail += &format!("  // {verb}{}", found.class.with_article());
        }
        if first.file != view.file {
            description.text += &format!("\n\nIn `{}`.", owner.path_in_archive());
        }
        return Some((name.span, description));
    }
    let role = view.names().reference(name).map(|used| used.role);
    let function = tables::function(&name.text);
    let builtin = match role {
        Some(Role::Call(_) | Role::Delegate) => function.or(tables::variable(&name.text)),
        _ => tables::variable(&name.text).or(function),
    };
    let is_in_kos = api::is_function(&name.text) || api::variable(&name.text).is_some();
    match builtin {
        Some(builtin) => Some((
            name.span,
            Description::of_builtin(name.text.clone(), builtin),
        )),
        None => is_in_kos.then(|| (name.span, Description::unavailable(name.text.clone()))),
    }
}
