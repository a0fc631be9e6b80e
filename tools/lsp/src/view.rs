//! The workspace between two changes, with its names resolved.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::path::Path;

use kerbo_grammar::{Annotated, Edit, Span, Syntax};
use kerbo_lint::check::Checker;
use kerbo_refactor::Change;
use kerbo_sema::names::Resolution;
use lsp_types::{Location, Position, Range, TextEdit, Uri, WorkspaceEdit};

use crate::lines::Lines;
use crate::settings::Settings;
use crate::workspace::{Archive, SourceFile, Workspace};

pub struct Snapshot<'a> {
    pub workspace: &'a Workspace,
    /// By archive. Each is made when it is first needed.
    checkers: Vec<OnceCell<Checker<'a>>>,
}

impl<'a> Snapshot<'a> {
    pub fn new(workspace: &'a Workspace) -> Self {
        Self {
            workspace,
            checkers: workspace.archives.iter().map(|_| OnceCell::new()).collect(),
        }
    }

    pub fn view(&self, path: &Path) -> Option<View<'_>> {
        let (archive, file) = self.workspace.locate(path)?;
        self.view_at(archive, file)
    }

    pub fn view_of(&self, uri: &Uri) -> Option<View<'_>> {
        self.view(&Workspace::path_of(uri))
    }

    /// Every script, in the archive that it runs in.
    pub fn views(&self) -> impl Iterator<Item = View<'_>> {
        let archives = self.workspace.archives.iter().enumerate();
        archives.flat_map(move |(index, archive)| {
            (0..archive.files.len()).filter_map(move |file| self.view_at(index, file))
        })
    }

    fn view_at(&self, index: usize, file: usize) -> Option<View<'_>> {
        let archive = &self.workspace.archives[index];
        Some(View {
            archive,
            settings: archive.files[file].settings.as_ref()?,
            checker: self.checkers[index].get_or_init(|| Checker::new(&archive.documents)),
            file,
        })
    }
}

/// One file, in the light of its archive.
#[derive(Clone, Copy)]
pub struct View<'a> {
    archive: &'a Archive,
    pub checker: &'a Checker<'a>,
    pub settings: &'a Settings,
    pub file: usize,
}

impl<'a> View<'a> {
    /// Another file of the archive.
    pub fn with(self, file: usize) -> Self {
        Self { file, ..self }
    }

    pub fn source(self) -> &'a SourceFile {
        &self.archive.files[self.file]
    }

    pub fn path_in_archive(self) -> &'a str {
        self.archive.documents[self.file].path()
    }

    pub fn text(self) -> &'a str {
        self.archive.documents[self.file].text()
    }

    pub fn slice(self, span: Span) -> &'a str {
        span.slice(self.text())
    }

    pub fn syntax(self) -> Option<&'a Syntax> {
        self.archive.documents[self.file].syntax()
    }

    pub fn names(self) -> &'a Resolution<'a> {
        self.checker.names(self.file)
    }

    pub fn diagnostics(self) -> Vec<Annotated> {
        self.checker.diagnostics(self.file, &self.settings.check)
    }

    pub fn lines(self) -> &'a Lines {
        &self.source().lines
    }

    pub fn offset(self, position: Position) -> u32 {
        self.lines().offset(self.text(), position)
    }

    pub fn range(self, span: Span) -> Range {
        self.lines().range(span)
    }

    pub fn location(self, span: Span) -> Location {
        Location::new(self.source().uri.clone(), self.range(span))
    }

    pub fn change(self, edit: Edit) -> Change {
        Change {
            file: self.file,
            edit,
        }
    }

    #[allow(
        clippy::mutable_key_type,
        reason = "the protocol's crate has chosen the key"
    )]
    pub fn workspace_edit(self, changes: Vec<Change>) -> WorkspaceEdit {
        let mut edits: HashMap<Uri, Vec<TextEdit>> = HashMap::new();
        for Change { file, edit } in changes {
            let Location { uri, range } = self.with(file).location(edit.span);
            edits
                .entry(uri)
                .or_default()
                .push(TextEdit::new(range, edit.text));
        }
        WorkspaceEdit::new(edits)
    }
}
