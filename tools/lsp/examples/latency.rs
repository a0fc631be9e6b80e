//! Times a `kerbo lsp` process on an archive, while a line is typed again and again in the middle
//! of its largest script:
//!
//!     cargo run --release -p kerbo-lsp --example latency -- KERBO ARCHIVE [EDITS]
#![allow(clippy::unwrap_used)]

#[path = "../tests/server/client.rs"]
mod client;

use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};

use client::{Client, end_of};
use kerbo_sema::files::disk;
use serde_json::json;

const TYPED: &str = "print round(ship:orbit:apoapsis, 1).";

fn main() -> ExitCode {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let [kerbo, archive, rest @ ..] = &arguments[..] else {
        eprintln!("usage: latency KERBO ARCHIVE [EDITS]");
        return ExitCode::from(2);
    };
    let edits: usize = rest.first().map_or(10_000, |count| count.parse().unwrap());
    let scripts = disk::list_scripts(Path::new(archive));
    let (name, file) = scripts
        .iter()
        .max_by_key(|(_, file)| file.metadata().unwrap().len())
        .unwrap();
    let text = disk::read_script(file).unwrap().text;
    println!(
        "{} scripts; editing {name}, of {} bytes",
        scripts.len(),
        text.len()
    );

    let start = Instant::now();
    let mut command = Command::new(kerbo);
    let mut server = command
        .arg("lsp")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut client = Client::start(
        archive.as_ref(),
        server.stdin.take().unwrap(),
        server.stdout.take().unwrap(),
    );
    client.open(name, &text);
    client.diagnostics(name);
    println!("first diagnostics after {:.0?}", start.elapsed());

    let middle = text.floor_char_boundary(text.len() / 2);
    let line = end_of(&text[..middle])["line"].clone();
    let at = |column: usize| json!({ "line": line, "character": column });
    let mut to_completion = Vec::new();
    let mut to_both = Vec::new();
    for edit in 0..edits {
        let column = edit % (TYPED.len() + 1);
        let (first, key) = TYPED
            .get(column..=column)
            .map_or((0, ""), |key| (column, key));
        let start = Instant::now();
        client.change(
            name,
            json!({ "range": { "start": at(first), "end": at(column) }, "text": key }),
        );
        client.ask_about(
            "completion",
            name,
            json!({ "position": at(first + key.len()) }),
        );
        to_completion.push(start.elapsed());
        client.diagnostics(name);
        to_both.push(start.elapsed());
        if (edit + 1) % edits.div_ceil(5) == 0 {
            println!("after {} edits: {}", edit + 1, resident_memory(server.id()));
        }
    }
    report("completion", to_completion);
    report("completion and diagnostics", to_both);
    drop(client);
    server.wait().unwrap();
    ExitCode::SUCCESS
}

fn resident_memory(process: u32) -> String {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let size = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
    size.map_or("the memory is known only on Linux", str::trim)
        .to_owned()
}

fn report(what: &str, mut times: Vec<Duration>) {
    times.sort();
    let [median, high] = [50, 95].map(|percent| {
        times
            .get(times.len() * percent / 100)
            .copied()
            .unwrap_or_default()
    });
    println!("from an edit to {what}: median {median:.1?}, 95th percentile {high:.1?}");
}
