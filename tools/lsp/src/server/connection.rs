//! The two streams to the client. A malformed message is answered here, and goes no further.

use std::fmt::Display;
use std::io::{self, BufRead, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Instant;

use lsp_server::{ErrorCode, Message, RequestId, ResponseError};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

pub struct Connection<'output> {
    inbox: Receiver<Result<Value, String>>,
    output: &'output mut dyn Write,
}

pub enum Received {
    Message(Message),
    Nothing,
    End,
}

/// Why a request has no result.
pub struct Failure(pub ResponseError);

impl Failure {
    pub fn new(code: ErrorCode, message: impl Display) -> Self {
        Self(ResponseError {
            code: code as i32,
            message: message.to_string(),
            data: None,
        })
    }
}

pub fn parse<T: DeserializeOwned>(params: Value) -> Result<T, Failure> {
    T::deserialize(params).map_err(|error| Failure::new(ErrorCode::InvalidParams, error))
}

impl<'output> Connection<'output> {
    pub fn new(
        input: impl BufRead + Send + 'static,
        output: &'output mut dyn Write,
    ) -> io::Result<Self> {
        let (sender, inbox) = mpsc::channel();
        let read = move || kerbo_protocol::messages(input).try_for_each(|it| sender.send(it));
        std::thread::Builder::new().spawn(read)?;
        Ok(Self { inbox, output })
    }

    /// Waits for a message, but not past `deadline`.
    pub fn receive(&mut self, deadline: Option<Instant>) -> io::Result<Received> {
        loop {
            let received = match deadline {
                Some(deadline) => self
                    .inbox
                    .recv_timeout(deadline.saturating_duration_since(Instant::now())),
                None => self.inbox.recv().map_err(Into::into),
            };
            match received {
                Err(RecvTimeoutError::Timeout) => return Ok(Received::Nothing),
                Err(RecvTimeoutError::Disconnected) => return Ok(Received::End),
                Ok(Err(cause)) => {
                    self.fail(Value::Null, Failure::new(ErrorCode::ParseError, cause))?
                }
                Ok(Ok(json)) => {
                    let id = json.get("id").cloned();
                    match serde_json::from_value(json) {
                        // A request whose id is unusable would pass for a notification.
                        Ok(Message::Notification(_)) if id.is_some() => {}
                        Ok(message) => return Ok(Received::Message(message)),
                        Err(_) => {}
                    }
                    let failure = Failure::new(
                        ErrorCode::InvalidRequest,
                        "this is not a message of JSON-RPC",
                    );
                    self.fail(id.unwrap_or_default(), failure)?;
                }
            }
        }
    }

    pub fn respond(&mut self, id: RequestId, answer: Result<Value, Failure>) -> io::Result<()> {
        match answer {
            Ok(result) => self.send([("id", json!(id)), ("result", result)]),
            Err(failure) => self.fail(json!(id), failure),
        }
    }

    fn fail(&mut self, id: Value, Failure(error): Failure) -> io::Result<()> {
        self.send([("id", id), ("error", json!(error))])
    }

    pub fn notify(&mut self, method: &str, params: impl Serialize) -> io::Result<()> {
        self.send([
            ("method", method.into()),
            ("params", serde_json::to_value(params)?),
        ])
    }

    /// The response is of no interest, so the method serves as the id.
    pub fn request(&mut self, method: &str, params: Value) -> io::Result<()> {
        self.send([
            ("id", method.into()),
            ("method", method.into()),
            ("params", params),
        ])
    }

    fn send(&mut self, fields: impl IntoIterator<Item = (&'static str, Value)>) -> io::Result<()> {
        let message = Value::from_iter(fields.into_iter().chain([("jsonrpc", "2.0".into())]));
        kerbo_protocol::write_message(self.output, &message)
    }
}
