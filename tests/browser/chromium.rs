//! Draws a page in headless Chromium, with a probe that acts as a reader and notes what it sees.

use std::process::Command;

use serde_json::Value;

use crate::support::Folder;

const NAMES: [&str; 3] = ["chromium", "chromium-browser", "google-chrome"];

const FLAGS: [&str; 8] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-sync",
    "--disable-background-networking",
    "--disable-component-update",
    "--virtual-time-budget=5000",
];

/// The browser's command, if one is installed.
pub fn find() -> Option<&'static str> {
    NAMES
        .into_iter()
        .find(|name| Command::new(name).arg("--version").output().is_ok())
}

/// What the body of a JavaScript function returns in `page.html`, at this width.
pub fn probe(project: &Folder, width: u32, function: &str) -> Value {
    let probe = include_str!("probe.js").replace("/* function */", function);
    let page = project.read("page.html");
    project.write(
        "probed.html",
        page.replace("</body>", &format!("<script>{probe}</script>")),
    );
    // A frame can be narrower than a window.
    let frame = format!("<iframe src='probed.html' width='{width}' height='900'></iframe>");
    project.write(
        "frame.html",
        format!("<script>onmessage = (it) => (document.title = it.data)</script>{frame}"),
    );

    let mut command = Command::new(find().expect("there is no chromium on PATH"));
    command.args(FLAGS);
    #[cfg(unix)]
    if rustix::process::geteuid().is_root() {
        command.arg("--no-sandbox");
    }
    let folder = project.path().display();
    command
        .arg(format!("--user-data-dir={folder}/browser"))
        .arg("--dump-dom")
        .arg(format!("file://{folder}/frame.html"));
    let dom = String::from_utf8(command.output().unwrap().stdout).unwrap();
    let (title, _) = dom
        .split_once("<title>")
        .and_then(|(_, rest)| rest.split_once("</title>"))
        .unwrap_or_else(|| panic!("{dom}"));
    let json = title
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&amp;", "&");
    serde_json::from_str(&json).unwrap()
}
