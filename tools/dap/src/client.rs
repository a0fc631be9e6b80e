//! The editor at the other end: its requests, and our responses and events.

use std::cell::{Cell, RefCell};
use std::io::{self, BufRead, Write};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// The body of a response, or why the request failed.
pub type Answer = Result<Value, String>;

#[derive(Default, Deserialize)]
pub struct Request {
    seq: i64,
    pub command: String,
    #[serde(default)]
    arguments: Value,
}

impl Request {
    pub fn arguments<T: DeserializeOwned>(&self) -> Result<T, String> {
        let none = json!({});
        let given = if self.arguments.is_null() {
            &none
        } else {
            &self.arguments
        };
        T::deserialize(given)
            .map_err(|error| format!("the arguments of `{}` are wrong: {error}", self.command))
    }
}

/// What the reading thread tells the one that flies.
#[derive(Default)]
struct Flags {
    has_mail: AtomicBool,
    is_leaving: AtomicBool,
}

pub struct Client {
    output: RefCell<Box<dyn Write>>,
    sent: Cell<i64>,
    inbox: Receiver<Result<Value, String>>,
    flags: Arc<Flags>,
    /// Setting this ends the run.
    pub interrupt: Arc<AtomicBool>,
    /// What the script prints is dropped, since it is flying a part that it has flown before.
    pub is_muted: Cell<bool>,
    /// The numbers that the client gives to the first line and the first column.
    pub first_line: Cell<u32>,
    pub first_column: Cell<u32>,
}

impl Client {
    pub fn connect(
        input: impl BufRead + Send + 'static,
        output: Box<dyn Write>,
    ) -> io::Result<Self> {
        let (sender, inbox) = mpsc::channel();
        let client = Self {
            output: RefCell::new(output),
            sent: Cell::new(0),
            inbox,
            flags: Arc::default(),
            interrupt: Arc::default(),
            is_muted: Cell::new(false),
            first_line: Cell::new(1),
            first_column: Cell::new(1),
        };
        let flags = client.flags.clone();
        let interrupt = client.interrupt.clone();
        std::thread::Builder::new().spawn(move || {
            // A flight with no program running reaches no probe, so it would never read its mail.
            let leave = || {
                flags.is_leaving.store(true, Ordering::SeqCst);
                interrupt.store(true, Ordering::SeqCst);
            };
            for message in kerbo_protocol::messages(input) {
                let command = message.as_ref().ok().and_then(|it| it["command"].as_str());
                if matches!(command, Some("disconnect" | "terminate")) {
                    leave();
                }
                sender.send(message).ok();
                flags.has_mail.store(true, Ordering::SeqCst);
            }
            leave();
        })?;
        Ok(client)
    }

    /// Whether the client has asked for the end, or has gone.
    pub fn is_leaving(&self) -> bool {
        self.flags.is_leaving.load(Ordering::SeqCst)
    }

    /// Lets scripts run again after an interruption, unless the client is leaving.
    pub fn clear_interrupt(&self) {
        self.interrupt.store(false, Ordering::SeqCst);
        self.interrupt.fetch_or(self.is_leaving(), Ordering::SeqCst);
    }

    /// Waits for the next request. `None` if the client has gone.
    pub fn receive(&self) -> Option<Request> {
        self.inbox
            .iter()
            .find_map(|message| self.understand(message))
    }

    /// The next request if one is there. This is cheap enough for every probe.
    pub fn poll(&self) -> Option<Request> {
        if !self.flags.has_mail.load(Ordering::Relaxed) {
            return None;
        }
        self.flags.has_mail.store(false, Ordering::SeqCst);
        let request = self
            .inbox
            .try_iter()
            .find_map(|message| self.understand(message))?;
        self.flags.has_mail.store(true, Ordering::SeqCst);
        Some(request)
    }

    /// Answers a message that is no request with an error.
    fn understand(&self, message: Result<Value, String>) -> Option<Request> {
        let seq = message.as_ref().ok().and_then(|it| it["seq"].as_i64());
        let request = message.and_then(|message| {
            Request::deserialize(message).map_err(|error| format!("this is no request: {error}"))
        });
        let refuse = |error| {
            let seq = seq.unwrap_or(0);
            self.respond(
                &Request {
                    seq,
                    ..Request::default()
                },
                Err(error),
            );
        };
        request.map_err(refuse).ok()
    }

    pub fn respond(&self, request: &Request, answer: Answer) {
        let mut response = json!({
            "type": "response",
            "request_seq": request.seq,
            "command": request.command,
            "success": answer.is_ok(),
        });
        match answer {
            Ok(Value::Null) => {}
            Ok(body) => response["body"] = body,
            Err(message) => {
                response["message"] = message.into();
                response["body"] = json!({});
            }
        }
        self.send(response);
    }

    pub fn event(&self, event: &str, body: Value) {
        self.send(json!({ "type": "event", "event": event, "body": body }));
    }

    /// Shows text in the debug console. The category is `stdout`, `stderr` or `console`.
    pub fn show(&self, category: &str, text: &str) {
        if !self.is_muted.get() {
            self.event("output", json!({ "category": category, "output": text }));
        }
    }

    fn send(&self, mut message: Value) {
        self.sent.update(|sent| sent + 1);
        message["seq"] = self.sent.get().into();
        if kerbo_protocol::write_message(&mut *self.output.borrow_mut(), &message).is_err() {
            self.flags.is_leaving.store(true, Ordering::SeqCst);
            self.interrupt.store(true, Ordering::SeqCst);
        }
    }
}

/// The script's terminal.
pub struct Console(pub Rc<Client>);

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.show("stdout", &String::from_utf8_lossy(bytes));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
