//! Sending diagnostics: for the edited file at once, and for the rest when the typing pauses.

use std::collections::{BTreeSet, HashMap};
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use lsp_types::{Diagnostic, MessageType, PublishDiagnosticsParams, ShowMessageParams, Uri};

use super::connection::Connection;
use crate::features::diagnostics;
use crate::view::Snapshot;
use crate::workspace::Workspace;

const PAUSE: Duration = Duration::from_millis(150);

#[derive(Default)]
pub struct Publisher {
    /// These are sent even if they are as before, so that the client knows that they are current.
    urgent: BTreeSet<PathBuf>,
    /// The last is checked first.
    stale: Vec<PathBuf>,
    stale_from: Option<Instant>,
    /// What the client is showing, for the files that have any.
    shown: HashMap<PathBuf, (Uri, Vec<Diagnostic>)>,
    complaints: BTreeSet<String>,
}

impl Publisher {
    /// Any file's diagnostics may depend on any other, so all are checked again.
    pub fn note_change(&mut self, workspace: &Workspace, edited: Option<PathBuf>) {
        let mut files =
            Vec::from_iter(workspace.archives.iter().flat_map(|archive| &archive.files));
        files.retain(|file| file.settings.is_some());
        files.sort_by_key(|file| file.version.is_some());
        // A file that has gone is checked too, and found to have nothing to show.
        let present = BTreeSet::from_iter(files.iter().map(|file| &file.path));
        let gone = self.shown.keys().filter(|path| !present.contains(path));
        self.stale = gone.cloned().collect();
        self.stale
            .extend(files.into_iter().map(|file| file.path.clone()));
        self.stale_from = Some(
            Instant::now()
                + if edited.is_some() {
                    PAUSE
                } else {
                    Duration::ZERO
                },
        );
        self.urgent.extend(edited);
    }

    /// When there will be something to publish.
    pub fn next_due(&self) -> Option<Instant> {
        if self.urgent.is_empty() {
            self.stale_from.filter(|_| !self.stale.is_empty())
        } else {
            Some(Instant::now())
        }
    }

    pub fn publish_urgent(
        &mut self,
        snapshot: &Snapshot,
        connection: &mut Connection,
    ) -> io::Result<()> {
        while let Some(path) = self.urgent.pop_first() {
            self.stale.retain(|other| *other != path);
            self.publish(snapshot, connection, path, true)?;
        }
        Ok(())
    }

    /// Does little enough that a new message is not kept waiting.
    pub fn publish_next(
        &mut self,
        snapshot: &Snapshot,
        connection: &mut Connection,
    ) -> io::Result<()> {
        if self.urgent.is_empty()
            && let Some(path) = self.stale.pop()
        {
            return self.publish(snapshot, connection, path, false);
        }
        self.publish_urgent(snapshot, connection)
    }

    fn publish(
        &mut self,
        snapshot: &Snapshot,
        connection: &mut Connection,
        path: PathBuf,
        is_urgent: bool,
    ) -> io::Result<()> {
        let check = || {
            snapshot
                .view(&path)
                .map(|view| (view.source(), diagnostics::all(view)))
        };
        let found = catch_unwind(AssertUnwindSafe(check)).unwrap_or_default();
        let mut send = |uri: &Uri, diagnostics: &[Diagnostic], version| {
            let params = PublishDiagnosticsParams::new(uri.clone(), diagnostics.to_vec(), version);
            connection.notify("textDocument/publishDiagnostics", params)
        };
        let mut before = Vec::new();
        match self.shown.remove(&path) {
            Some((uri, shown)) if found.as_ref().is_some_and(|(file, _)| file.uri == uri) => {
                before = shown
            }
            Some((uri, _)) => send(&uri, &[], None)?,
            None => {}
        }
        if let Some((file, diagnostics)) = found {
            if is_urgent || diagnostics != before {
                send(&file.uri, &diagnostics, file.version)?;
            }
            if !diagnostics.is_empty() {
                self.shown.insert(path, (file.uri.clone(), diagnostics));
            }
        }
        Ok(())
    }

    /// Shows each mistake in a `kerbo.toml` once.
    pub fn complain(
        &mut self,
        workspace: &Workspace,
        connection: &mut Connection,
    ) -> io::Result<()> {
        for complaint in workspace.complaints.difference(&self.complaints) {
            let params = ShowMessageParams {
                typ: MessageType::ERROR,
                message: complaint.clone(),
            };
            connection.notify("window/showMessage", params)?;
        }
        self.complaints.clone_from(&workspace.complaints);
        Ok(())
    }
}
