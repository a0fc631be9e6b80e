//! The server's loop: messages in, answers and diagnostics out.
//!
//! It works in rounds. In each, requests are answered from one snapshot, and diagnostics are sent
//! whenever no message is waiting. A message that changes the workspace ends the round.

mod changes;
mod connection;
mod publisher;
mod requests;

use std::io::{self, BufRead, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::Value;

use self::connection::{Connection, Failure, Received};
use self::publisher::Publisher;
use crate::settings::ReadSettings;
use crate::view::Snapshot;
use crate::workspace::Workspace;

/// Serves one client, and tells whether that shut the server down before it left. It needs a stack
/// that is deep enough for the parser.
pub fn serve(
    input: impl BufRead + Send + 'static,
    output: &mut dyn Write,
    read_settings: ReadSettings,
) -> io::Result<bool> {
    let mut workspace = Workspace::new(read_settings);
    let mut server = Server {
        connection: Connection::new(input, output)?,
        publisher: Publisher::default(),
        stage: Stage::New,
        can_watch_files: false,
    };
    let mut deferred = None;
    loop {
        match server.round(&Snapshot::new(&workspace), deferred.take())? {
            Turn::Exit => return Ok(server.stage == Stage::ShutDown),
            Turn::Initialize(request) => server.initialize(&mut workspace, request)?,
            Turn::Change(notification) => server.change(&mut workspace, notification)?,
            Turn::Refresh(request) => {
                workspace.refresh();
                deferred = Some(request);
            }
        }
    }
}

struct Server<'output> {
    connection: Connection<'output>,
    publisher: Publisher,
    stage: Stage,
    can_watch_files: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    New,
    Running,
    ShutDown,
}

/// What ends a round.
enum Turn {
    Initialize(Request),
    Change(Notification),
    /// The request makes edits, which must fit the files as they are on disk just now.
    Refresh(Request),
    Exit,
}

impl Server<'_> {
    fn round(&mut self, snapshot: &Snapshot, deferred: Option<Request>) -> io::Result<Turn> {
        if let Some(request) = deferred {
            self.answer(snapshot, request)?;
        }
        loop {
            let message = match self.connection.receive(self.publisher.next_due())? {
                Received::Message(message) => message,
                Received::Nothing => {
                    self.publisher
                        .publish_next(snapshot, &mut self.connection)?;
                    continue;
                }
                Received::End => return Ok(Turn::Exit),
            };
            match (message, self.stage) {
                (Message::Notification(it), _) if it.method == "exit" => return Ok(Turn::Exit),
                (Message::Notification(it), Stage::Running) if changes::is_known(&it) => {
                    return Ok(Turn::Change(it));
                }
                (Message::Notification(_) | Message::Response(_), _) => {}
                (Message::Request(it), Stage::New) if it.method == "initialize" => {
                    return Ok(Turn::Initialize(it));
                }
                (Message::Request(it), Stage::Running) if it.method == "textDocument/rename" => {
                    return Ok(Turn::Refresh(it));
                }
                (Message::Request(it), _) => self.answer(snapshot, it)?,
            }
        }
    }

    fn answer(
        &mut self,
        snapshot: &Snapshot,
        Request { id, method, params }: Request,
    ) -> io::Result<()> {
        // Someone is waiting for a completion. Anything else can wait for the edited file's errors.
        if method != "textDocument/completion" {
            self.publisher
                .publish_urgent(snapshot, &mut self.connection)?;
        }
        let answer = match self.stage {
            Stage::New => Err(Failure::new(
                ErrorCode::ServerNotInitialized,
                "`initialize` must come first",
            )),
            Stage::ShutDown => Err(Failure::new(
                ErrorCode::InvalidRequest,
                "the server has been shut down",
            )),
            Stage::Running if method == "shutdown" => {
                self.stage = Stage::ShutDown;
                self.publisher = Publisher::default();
                Ok(Value::Null)
            }
            Stage::Running => catch_unwind(AssertUnwindSafe(|| {
                requests::answer(snapshot, &method, params)
            }))
            .unwrap_or_else(|_| {
                Err(Failure::new(
                    ErrorCode::InternalError,
                    "this is a fault in kerbo",
                ))
            }),
        };
        self.connection.respond(id, answer)
    }
}
