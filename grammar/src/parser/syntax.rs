//! The result of parsing any text at all.

use super::recovery;
use crate::ast::File;
use crate::diagnostic::Annotated;
use crate::lexer::{Repairs, lossless};
use crate::source::Span;
use crate::tokens::SourceToken;

/// A script's tree, tokens and syntax errors.
#[derive(Clone, Debug)]
pub struct Syntax {
    /// A statement that lacks only its period is whole here. Any other that does not parse is a
    /// series of empty statements and of the blocks that it holds, all inside an error node.
    pub file: File,
    /// The first is at the token where kOS stops. A file with any must not be run.
    pub errors: Vec<Annotated>,
    pub error_nodes: ErrorNodes,
    pub(super) repairs: Repairs,
}

impl Syntax {
    pub fn parse(text: &str) -> Self {
        recovery::parse(text)
    }

    /// Tokens that cover `text`, which must be the text that was parsed, from end to end.
    ///
    /// They are made on demand, since running a script has no use for them.
    pub fn tokens(&self, text: &str) -> Vec<SourceToken> {
        lossless::tokens(text, &self.repairs)
    }
}

/// The parts of a file where the tree is a guess. Any word in them may declare or use a name.
#[derive(Clone, Debug, Default)]
pub struct ErrorNodes(Vec<Span>);

impl ErrorNodes {
    pub const NONE: &ErrorNodes = &ErrorNodes(Vec::new());

    /// In source order. No two overlap.
    pub fn spans(&self) -> &[Span] {
        &self.0
    }

    /// Whether `offset` lies in an error node.
    pub fn contains(&self, offset: u32) -> bool {
        self.overlaps(Span {
            start: offset,
            end: offset.saturating_add(1),
        })
    }

    /// Whether any part of `span` lies in an error node.
    pub fn overlaps(&self, span: Span) -> bool {
        let next = self.0.partition_point(|node| node.end <= span.start);
        self.0.get(next).is_some_and(|node| node.start < span.end)
    }

    /// Adds a node, and merges it with those that it overlaps.
    pub(super) fn add(&mut self, mut added: Span) {
        self.0.retain(|node| {
            let is_apart = node.end <= added.start || added.end <= node.start;
            if !is_apart {
                added.start = added.start.min(node.start);
                added.end = added.end.max(node.end);
            }
            is_apart
        });
        self.0.push(added);
        self.0.sort_unstable();
    }
}
