//! Edits that the editor can ask for: quick fixes, and formatting.

use kerbo_grammar::{Annotated, Edit, Severity, Span, fold_case};
use kerbo_refactor::{Change, Entities, apply_edits, clash_fix};
use lsp_types::{CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, TextEdit};

use super::diagnostics;
use crate::view::View;

struct Fix {
    title: String,
    changes: Vec<Change>,
    is_preferred: bool,
}

pub fn code_actions(view: View, request: &CodeActionParams) -> Vec<CodeActionOrCommand> {
    let is_asked = |kind: &CodeActionKind| {
        let only = request.context.only.as_ref();
        only.map(|only| only.iter().any(|it| kind.as_str().starts_with(it.as_str())))
    };
    let found = view.diagnostics();
    let mut actions = Vec::new();
    if is_asked(&CodeActionKind::QUICKFIX).unwrap_or(true) {
        let entities = Entities::new(view.checker);
        let asked = request.range.start.line..=request.range.end.line;
        let is_on_asked_line = |span| {
            let lines = view.range(span);
            lines.start.line <= *asked.end() && *asked.start() <= lines.end.line
        };
        // A missing period is reported at the next statement, and mended on the line before.
        let is_near = |it: &&Annotated| {
            is_on_asked_line(it.span)
                || it
                    .edit
                    .as_ref()
                    .is_some_and(|edit| is_on_asked_line(edit.span))
        };
        for diagnostic in found.iter().filter(is_near) {
            actions.extend(
                fixes(view, &entities, diagnostic)
                    .into_iter()
                    .map(|fix| CodeAction {
                        title: fix.title,
                        kind: Some(CodeActionKind::QUICKFIX),
                        diagnostics: Some(vec![diagnostics::convert(view, diagnostic)]),
                        edit: Some(view.workspace_edit(fix.changes)),
                        is_preferred: Some(fix.is_preferred),
                        ..CodeAction::default()
                    }),
            );
        }
    }
    if is_asked(&CodeActionKind::SOURCE_FIX_ALL).unwrap_or(false) {
        actions.extend(fix_all(view, found));
    }
    actions
        .into_iter()
        .map(CodeActionOrCommand::CodeAction)
        .collect()
}

fn fix_all(view: View, found: Vec<Annotated>) -> Option<CodeAction> {
    let (text, count) = apply_edits(
        view.text(),
        found.into_iter().filter_map(|it| it.edit).collect(),
    );
    (count > 0).then(|| CodeAction {
        title: "Apply the fixes that are certain".to_owned(),
        kind: Some(CodeActionKind::SOURCE_FIX_ALL),
        edit: Some(view.workspace_edit(vec![view.change(difference(view.text(), &text))])),
        ..CodeAction::default()
    })
}

fn fixes(view: View, entities: &Entities, diagnostic: &Annotated) -> Vec<Fix> {
    let mut fixes = Vec::new();
    let mut add = |title, changes, is_preferred| {
        fixes.push(Fix {
            title,
            changes,
            is_preferred,
        })
    };
    if let Some(edit) = diagnostic
        .edit
        .clone()
        .or_else(|| respelling(view, diagnostic))
    {
        let title = match (view.slice(edit.span).trim(), edit.text.trim()) {
            ("", new) => format!("Insert `{new}`"),
            (old, "") => format!("Remove `{old}`"),
            (old, new) => format!("Change `{old}` to `{new}`"),
        };
        add(title, vec![view.change(edit)], true);
    }
    let line_end = if view.text().contains("\r\n") {
        "\r\n"
    } else {
        "\n"
    };
    if let Some(renaming) = clash_fix(entities, view.file, diagnostic) {
        if let Ok(fix) = renaming {
            add(
                format!("Rename `{}` to `{}`", fix.old_name, fix.new_name),
                fix.changes,
                true,
            );
        }
        let edit = Edit::insert(0, format!("@clobberbuiltins on.{line_end}"));
        add(
            "Let this file use the names of built-ins".to_owned(),
            vec![view.change(edit)],
            false,
        );
    }
    if diagnostic.severity == Severity::Warning {
        let line = view
            .lines()
            .span_of(view.lines().line_of(diagnostic.span.start));
        let text = view.slice(line);
        let indent = &text[..text.len() - text.trim_start().len()];
        let code = diagnostic.code;
        let edit = Edit::insert(
            line.start,
            format!("{indent}// kerbo: allow({code}){line_end}"),
        );
        add(
            format!("Allow {code} on this line"),
            vec![view.change(edit)],
            false,
        );
    }
    fixes
}

/// A suggested name is likely and not certain, so only a person may apply it.
fn respelling(view: View, diagnostic: &Annotated) -> Option<Edit> {
    let near = diagnostic
        .help
        .as_ref()?
        .strip_prefix("did you mean `")?
        .strip_suffix("`?")?;
    let old = view.slice(diagnostic.span);
    let is_name = old
        .chars()
        .all(|letter| letter.is_alphanumeric() || letter == '_');
    let words = view
        .text()
        .split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    let mut spellings = words.filter(|word| word.len() == near.len() && fold_case(word) == near);
    let new = match spellings.next() {
        Some(spelling) => spelling.to_owned(),
        None if old.contains(char::is_lowercase) => near.to_owned(),
        None => near.to_uppercase(),
    };
    (is_name && !old.is_empty()).then(|| Edit::replace(diagnostic.span, new))
}

/// `None` for a file with a syntax error, which is already underlined.
pub fn formatting(view: View) -> Option<Vec<TextEdit>> {
    let formatted = kerbo_format::format(view.text(), view.settings.style).ok()?;
    let edit = (formatted != view.text()).then(|| difference(view.text(), &formatted));
    Some(Vec::from_iter(
        edit.map(|edit| TextEdit::new(view.range(edit.span), edit.text)),
    ))
}

/// One edit that leaves alone the lines that both texts begin and end with.
fn difference(old: &str, new: &str) -> Edit {
    let length = |(line, _): (&str, &str)| line.len();
    let pairs = old.split_inclusive('\n').zip(new.split_inclusive('\n'));
    let head: usize = pairs.take_while(|(old, new)| old == new).map(length).sum();
    let pairs = old[head..]
        .split_inclusive('\n')
        .rev()
        .zip(new[head..].split_inclusive('\n').rev());
    let tail: usize = pairs.take_while(|(old, new)| old == new).map(length).sum();
    Edit::replace(
        Span::new(head, old.len() - tail),
        &new[head..new.len() - tail],
    )
}
