//! The messages that change the workspace.

use std::io;
use std::path::PathBuf;

use lsp_server::{Notification, Request};
use lsp_types::{
    DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, LogMessageParams, MessageType, Uri, WorkspaceFolder,
};
use serde::Deserialize;
use serde_json::{Value, json};

use super::connection::{Failure, parse};
use super::{Server, Stage, requests};
use crate::uri;
use crate::workspace::Workspace;

const KNOWN: [&str; 7] = [
    "initialized",
    "textDocument/didOpen",
    "textDocument/didChange",
    "textDocument/didSave",
    "textDocument/didClose",
    "workspace/didChangeWatchedFiles",
    "workspace/didChangeWorkspaceFolders",
];

pub fn is_known(notification: &Notification) -> bool {
    KNOWN.contains(&notification.method.as_str())
}

/// The whole of the protocol's own struct would refuse a client for any capability that it misreads.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct InitializeParams {
    root_uri: Option<Uri>,
    workspace_folders: Option<Vec<WorkspaceFolder>>,
    #[serde(default)]
    capabilities: Value,
}

impl Server<'_> {
    pub(super) fn initialize(
        &mut self,
        workspace: &mut Workspace,
        request: Request,
    ) -> io::Result<()> {
        let answer = parse(request.params).map(|params: InitializeParams| {
            let folders = params.workspace_folders.unwrap_or_default();
            workspace.folders = paths(&folders).collect();
            if folders.is_empty() {
                workspace
                    .folders
                    .extend(params.root_uri.as_ref().and_then(uri::to_path));
            }
            let watching = &params.capabilities["workspace"]["didChangeWatchedFiles"];
            self.can_watch_files = watching["dynamicRegistration"] == true;
            self.stage = Stage::Running;
            json!({
                "capabilities": requests::capabilities(),
                "serverInfo": { "name": "kerbo", "version": env!("CARGO_PKG_VERSION") },
            })
        });
        self.connection.respond(request.id, answer)
    }

    pub(super) fn change(
        &mut self,
        workspace: &mut Workspace,
        notification: Notification,
    ) -> io::Result<()> {
        let Notification { method, params } = notification;
        if method == "initialized" && self.can_watch_files {
            let watchers =
                ["**/*.[kK][sS]", "**/kerbo.toml"].map(|glob| json!({ "globPattern": glob }));
            let registration = json!({
                "id": "scripts",
                "method": "workspace/didChangeWatchedFiles",
                "registerOptions": { "watchers": watchers },
            });
            self.connection.request(
                "client/registerCapability",
                json!({ "registrations": [registration] }),
            )?;
        }
        match apply(workspace, &method, params) {
            Ok(edited) => {
                self.publisher.note_change(workspace, edited);
                self.publisher.complain(workspace, &mut self.connection)
            }
            // A notification cannot be answered.
            Err(Failure(error)) => {
                let message = format!("`{method}` was ignored: {}", error.message);
                self.connection.notify(
                    "window/logMessage",
                    LogMessageParams {
                        typ: MessageType::ERROR,
                        message,
                    },
                )
            }
        }
    }
}

/// Returns the file whose text the editor has set.
fn apply(
    workspace: &mut Workspace,
    method: &str,
    params: Value,
) -> Result<Option<PathBuf>, Failure> {
    match method {
        "textDocument/didOpen" => {
            let opened = parse::<DidOpenTextDocumentParams>(params)?.text_document;
            let path = Workspace::path_of(&opened.uri);
            workspace.open(opened.uri, opened.version, opened.text);
            return Ok(Some(path));
        }
        "textDocument/didChange" => {
            let params: DidChangeTextDocumentParams = parse(params)?;
            let path = Workspace::path_of(&params.text_document.uri);
            workspace.edit(&path, params.text_document.version, params.content_changes);
            return Ok(Some(path));
        }
        "textDocument/didClose" => workspace.close(
            &parse::<DidCloseTextDocumentParams>(params)?
                .text_document
                .uri,
        ),
        "workspace/didChangeWorkspaceFolders" => {
            let event = parse::<DidChangeWorkspaceFoldersParams>(params)?.event;
            workspace
                .folders
                .retain(|folder| paths(&event.removed).all(|it| it != *folder));
            workspace.folders.extend(paths(&event.added));
            workspace.refresh();
        }
        _ => workspace.refresh(),
    }
    Ok(None)
}

fn paths(folders: &[WorkspaceFolder]) -> impl Iterator<Item = PathBuf> {
    folders
        .iter()
        .filter_map(|folder| uri::to_path(&folder.uri))
}
