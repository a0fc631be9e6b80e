//! The language server, through its protocol.
#![cfg(test)]

mod client;
mod features;
mod robustness;

use std::io::BufReader;
use std::ops::{Deref, DerefMut};

use client::{Client, end_of};
use kerbo_lsp::Settings;
use serde_json::{Value, json};
use tempfile::TempDir;

/// A server on a thread, in a folder of its own.
struct Editor {
    client: Client,
    _folder: TempDir,
}

impl Editor {
    fn new(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::Builder::new()
            .prefix("mes fusées")
            .tempdir()
            .unwrap();
        for (name, text) in files {
            let file = folder.path().join(name);
            std::fs::create_dir_all(file.parent().unwrap()).unwrap();
            std::fs::write(file, text).unwrap();
        }
        Self {
            client: serve(folder.path()),
            _folder: folder,
        }
    }

    /// Opens `main.ks` with a text, and asks about the place of the `|` in it.
    #[track_caller]
    fn at(&mut self, method: &str, marked: &str, mut params: Value) -> Value {
        self.open("main.ks", &marked.replace('|', ""));
        params["position"] = end_of(marked.split('|').next().unwrap());
        self.ask_about(method, "main.ks", params)
    }
}

fn serve(root: &std::path::Path) -> Client {
    let (requests, input) = std::io::pipe().unwrap();
    let (responses, mut output) = std::io::pipe().unwrap();
    let read_settings =
        |file: &std::path::Path| match std::fs::read_to_string(file).unwrap().as_str() {
            "wrong" => Err("it is wrong".to_owned()),
            code => {
                let mut settings = Settings::default();
                settings.denied.codes.push(code.to_owned());
                Ok(settings)
            }
        };
    let server = move || kerbo_lsp::serve(BufReader::new(requests), &mut output, read_settings);
    std::thread::Builder::new()
        .stack_size(64 << 20)
        .spawn(server)
        .unwrap();
    Client::start(root, input, responses)
}

impl Deref for Editor {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.client
    }
}

impl DerefMut for Editor {
    fn deref_mut(&mut self) -> &mut Client {
        &mut self.client
    }
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

/// One field of each item.
fn each<'a>(items: &'a Value, field: &str) -> Vec<&'a str> {
    items
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item[field].as_str().unwrap())
        .collect()
}
