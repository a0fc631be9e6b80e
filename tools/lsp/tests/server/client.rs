//! A client of the language server, for the tests and the benchmark.
#![allow(
    dead_code,
    clippy::unwrap_used,
    reason = "each user needs a part, and fails by panicking"
)]

use std::collections::HashMap;
use std::io::{BufReader, Read, Write};
use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

pub struct Client {
    pub root: PathBuf,
    pub input: Box<dyn Write>,
    messages: Box<dyn Iterator<Item = Result<Value, String>>>,
    version: i32,
    /// The latest parameters of `publishDiagnostics`, by URI.
    pub published: HashMap<String, Value>,
    pub complaints: Vec<String>,
}

impl Client {
    pub fn start(root: &Path, input: impl Write + 'static, output: impl Read + 'static) -> Self {
        let mut client = Self {
            root: root.canonicalize().unwrap(),
            input: Box::new(input),
            messages: Box::new(kerbo_protocol::messages(BufReader::new(output))),
            version: 0,
            published: HashMap::new(),
            complaints: Vec::new(),
        };
        client.ask(
            "initialize",
            json!({ "rootUri": client.uri(""), "capabilities": {} }),
        );
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
            .remove(b'/')
            .remove(b'.')
            .remove(b'-')
            .remove(b'_');
        if name.starts_with("untitled:") {
            return name.to_owned();
        }
        let path = self
            .root
            .join(name)
            .display()
            .to_string()
            .replace(r"\\?\", "/")
            .replace('\\', "/");
        format!("file://{}", utf8_percent_encode(&path, ESCAPED))
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    pub fn send(&mut self, message: Value) {
        kerbo_protocol::write_message(&mut self.input, &message).unwrap();
    }

    /// Reads one message, and returns it if it is a response.
    pub fn receive(&mut self) -> Option<Value> {
        let mut message = self.messages.next().unwrap().unwrap();
        let params = message["params"].take();
        match message["method"].as_str() {
            None => return Some(message),
            Some("textDocument/publishDiagnostics") => {
                self.published
                    .insert(params["uri"].as_str().unwrap().to_owned(), params);
            }
            Some(_) => self
                .complaints
                .extend(params["message"].as_str().map(String::from)),
        }
        None
    }

    pub fn response(&mut self) -> Value {
        std::iter::repeat_with(|| self.receive())
            .flatten()
            .next()
            .unwrap()
    }

    pub fn try_ask(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }));
        self.response()
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.try_ask(method, params);
        assert!(response["error"].is_null(), "{method}: {response}");
        response["result"].take()
    }

    /// A request about a file. `method` is without its `textDocument/`.
    #[track_caller]
    pub fn ask_about(&mut self, method: &str, name: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri(name) });
        self.ask(&format!("textDocument/{method}"), params)
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.version += 1;
        let document = json!({ "uri": self.uri(name), "languageId": "kerboscript", "version": self.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, name: &str, change: Value) {
        self.version += 1;
        let document = json!({ "uri": self.uri(name), "version": self.version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    /// Waits for the diagnostics of the file that was opened or changed last.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let version = self.version;
        self.wait_for(name, |published| published["version"] == version)
    }

    pub fn wait_for(&mut self, name: &str, is_wanted: impl Fn(&Value) -> bool) -> Vec<Value> {
        let uri = self.uri(name);
        while !self.published.get(&uri).is_some_and(&is_wanted) {
            self.receive();
        }
        self.published[&uri]["diagnostics"]
            .as_array()
            .unwrap()
            .clone()
    }
}

/// The position of the end of `text`.
pub fn end_of(text: &str) -> Value {
    let lines = text.replace("\r\n", "\n").replace('\r', "\n");
    let last = lines.rsplit('\n').next().unwrap();
    json!({ "line": lines.matches('\n').count(), "character": last.encode_utf16().count() })
}
