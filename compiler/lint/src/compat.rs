//! The way into the lints of release 0.1, from trees that the caller has parsed.

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::File;

use crate::archive::{self, Input};
use crate::rules::{self, Subject};
use crate::silence::Silenced;

/// One file of an archive.
#[derive(Clone, Copy)]
pub struct Source<'ast> {
    /// From the archive's root, with `/` between folders.
    pub path: &'ast str,
    pub content: Content<'ast>,
}

#[derive(Clone, Copy)]
pub enum Content<'ast> {
    Script(&'ast File),
    /// The text of a script with a syntax error.
    Broken(&'ast str),
    /// Anything else, such as data or compiled code.
    Unread,
}

/// What all of a player's scripts say together.
pub struct Archive<'ast>(archive::Archive<'ast>);

impl<'ast> Archive<'ast> {
    pub fn new(sources: Vec<Source<'ast>>) -> Self {
        let input = |Source { path, content }| match content {
            Content::Script(tree) => Input::tree(path, tree),
            Content::Broken(text) => Input {
                text,
                has_syntax_error: true,
                ..Input::unread(path)
            },
            Content::Unread => Input::unread(path),
        };
        Self(archive::Archive::new(
            sources.into_iter().map(input).collect(),
        ))
    }

    /// The warnings about the source at index `file`, in source order.
    pub fn warnings(&self, file: usize) -> Vec<Diagnostic> {
        let warnings = Subject::new(&self.0, file).apply(rules::ALL);
        warnings.into_iter().map(Diagnostic::from).collect()
    }
}

/// Drops the warnings that a comment in `text` allows.
pub fn remove_silenced(diagnostics: &mut Vec<Diagnostic>, text: &str) {
    let silenced = Silenced::in_text(text);
    diagnostics.retain(|diagnostic| !silenced.covers(diagnostic));
}
