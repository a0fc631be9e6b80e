//! Built-ins and definitions in words, for hovers, signatures and completion.

use kerbo_grammar::ast::{Statement, StatementKind};
use kerbo_runtime::vm::tables::{Arity, Builtin, MemberKind, Status};
use kerbo_sema::names::{Definition, Meaning};
use lsp_types::{MarkupContent, MarkupKind};

use crate::view::View;

const LONGEST_EXCERPT: usize = 120;

pub struct Description {
    pub name: String,
    /// Only what can be called has them.
    pub parameters: Option<Vec<String>>,
    /// What follows those, such as the type.
    pub tail: String,
    /// In Markdown.
    pub text: String,
}

impl Description {
    pub fn of_builtin(name: String, builtin: &Builtin) -> Self {
        let parameters = builtin.parameters.iter().map(|parameter| {
            let name = parameter.name.trim_start_matches('_');
            let typed = match parameter.accepts.class() {
                Some(class) => format!("{name}: {}", class.name),
                None => name.to_owned(),
            };
            match parameter.arity {
                Arity::Required => typed,
                Arity::Optional => format!("[{typed}]"),
                Arity::Rest => format!("{typed}…"),
            }
        });
        let mut text = builtin.documentation.trim().to_owned();
        if builtin.setter.is_some() {
            text += " It can be set.";
        }
        if builtin.status == Status::Kept {
            text += " Kerbo keeps its value, with no other effect.";
        }
        Self {
            name,
            parameters: (builtin.form != MemberKind::Property).then(|| parameters.collect()),
            tail: builtin
                .result
                .class()
                .map(|class| format!(" → {}", class.name))
                .unwrap_or_default(),
            text,
        }
    }

    pub fn unavailable(name: String) -> Self {
        Self {
            name,
            parameters: None,
            tail: String::new(),
            text: "kOS has this, and kerbo does not model it.".to_owned(),
        }
    }

    pub fn of_definition(view: View, definition: Definition) -> Self {
        let body = definition.meaning.function_body();
        let tail = match definition.meaning {
            Meaning::Lock(value) => format!(" locked to {}", excerpt(view.slice(value.span))),
            Meaning::Value(value) if body.is_none() && definition.is_declaration => {
                format!(" is {}", excerpt(view.slice(value.span)))
            }
            _ => String::new(),
        };
        let line = view.lines().line_of(definition.name.span.start);
        let mut comment = Vec::from_iter((0..line).rev().map_while(|it| comment_line(view, it)));
        comment.reverse();
        if let Some(body) = body.filter(|_| comment.is_empty()) {
            let inside =
                view.lines().line_of(body.span.start) + 1..view.lines().line_of(body.span.end);
            comment.extend(inside.map_while(|it| comment_line(view, it)));
        }
        Self {
            name: view.slice(definition.name.span).to_owned(),
            parameters: body.map(|body| parameters(view, &body.statements)),
            tail,
            text: prose(comment),
        }
    }

    /// A script, as RUN calls it.
    pub fn of_file(view: View) -> Self {
        let lines = 0..=view.lines().line_of(u32::MAX);
        Self {
            name: view.path_in_archive().to_owned(),
            parameters: view
                .syntax()
                .map(|syntax| parameters(view, &syntax.file.statements)),
            tail: String::new(),
            text: prose(lines.map_while(|line| comment_line(view, line)).collect()),
        }
    }

    pub fn heading(&self) -> String {
        match &self.parameters {
            Some(parameters) => format!("{}({}){}", self.name, parameters.join(", "), self.tail),
            None => format!("{}{}", self.name, self.tail),
        }
    }
}

pub fn markdown(value: String) -> MarkupContent {
    MarkupContent {
        kind: MarkupKind::Markdown,
        value,
    }
}

fn parameters(view: View, body: &[Statement]) -> Vec<String> {
    let mut all = Vec::new();
    for statement in body {
        if let StatementKind::Parameter { parameters, .. } = &statement.kind {
            all.extend(parameters.iter().map(|(name, default)| match default {
                Some(default) => format!(
                    "{} is {}",
                    view.slice(name.span),
                    excerpt(view.slice(default.span))
                ),
                None => view.slice(name.span).to_owned(),
            }));
        }
    }
    all
}

/// The start of some code, on one line.
fn excerpt(code: &str) -> String {
    let line = code.split(['\n', '\r']).next().unwrap_or_default();
    let start = &line[..line.floor_char_boundary(LONGEST_EXCERPT)];
    format!(
        "{start}{}",
        if start.len() < code.len() { " …" } else { "" }
    )
}

/// The text of a line that has only a comment.
fn comment_line(view: View<'_>, line: u32) -> Option<&str> {
    let comment = view
        .slice(view.lines().span_of(line))
        .trim()
        .strip_prefix("//")?;
    Some(comment.trim_start_matches('/').trim())
}

/// Comments are laid out by hand, so their lines are kept. Rules of dashes and the like are not.
fn prose(mut lines: Vec<&str>) -> String {
    lines.retain(|line| line.is_empty() || line.contains(char::is_alphanumeric));
    lines.join("  \n").trim().replace('<', "\\<")
}
