//! `--report`, drawn by headless Chromium. Each page gets a probe, which acts as a reader and notes what it sees.

use std::io::{Write, stderr};
use std::process::Command;

use serde_json::{Value, json};

use crate::support::Folder;

const BROWSERS: [&str; 3] = ["chromium", "chromium-browser", "google-chrome"];
const MARKUP: &str = "</script><!--<img src=x>=1+1";

fn flight() -> Folder {
    let script =
        format!("lock throttle to 1. stage. wait 10. print \"{MARKUP}\". wait 10. print 1 / 0.");
    let project = Folder::with(&[("hop.ks", &script)]);
    project.kerbo("run hop.ks --report page.html").exits(1);
    project
}

fn data_of(page: &str) -> Value {
    let (_, rest) = page.split_once("id=\"data\">").unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

/// What the body of a JavaScript function returns in `page.html`, at this width. `None` if there is no browser.
fn probe(project: &Folder, width: u32, function: &str) -> Option<Value> {
    let Some(browser) = BROWSERS
        .into_iter()
        .find(|name| Command::new(name).arg("--version").output().is_ok())
    else {
        // Not `eprintln!`, which the test harness would swallow.
        stderr()
            .write_all(b"SKIPPED: a report was not drawn, since there is no chromium on PATH\n")
            .unwrap();
        return None;
    };
    let probe = include_str!("probe.js").replace("/* function */", function);
    project.write(
        "probed.html",
        project
            .read("page.html")
            .replace("</body>", &format!("<script>{probe}</script>")),
    );
    // A frame can be narrower than a window.
    let frame = format!("<iframe src='probed.html' width='{width}' height='900'></iframe>");
    project.write(
        "frame.html",
        format!("<script>onmessage = (it) => (document.title = it.data)</script>{frame}"),
    );

    let mut command = Command::new(browser);
    command.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    command.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--virtual-time-budget=5000",
    ]);
    #[cfg(unix)]
    command.args(
        rustix::process::geteuid()
            .is_root()
            .then_some("--no-sandbox"),
    );
    let folder = project.path().display();
    command
        .arg(format!("--user-data-dir={folder}/browser"))
        .arg("--dump-dom")
        .arg(format!("file://{folder}/frame.html"));
    let dom = String::from_utf8(command.output().unwrap().stdout).unwrap();
    let title = dom
        .split_once("<title>")
        .and_then(|(_, rest)| rest.split_once("</title>"))
        .unwrap_or_else(|| panic!("{dom}"));
    Some(
        serde_json::from_str(
            &title
                .0
                .replace("&lt;", "<")
                .replace("&gt;", ">")
                .replace("&amp;", "&"),
        )
        .unwrap(),
    )
}

#[test]
fn a_page_holds_the_flight_however_it_ends() {
    let page = flight().read("page.html");
    let data = data_of(&page);
    assert_eq!(
        (&data["outcome"], &data["output"][0]["text"]),
        (&json!("error"), &json!(MARKUP))
    );
    assert!((data["output"][0]["time"].as_f64().unwrap() - 10.0).abs() < 0.1);
    let events = Vec::from_iter(
        data["events"]
            .as_array()
            .unwrap()
            .iter()
            .map(|event| &event["text"]),
    );
    assert_eq!(events, ["Stage 3", "Ignition", "Lift-off"]);
    assert!(!page.contains("<img") && !page.contains("<!--"));
}

#[test]
fn a_long_and_talkative_run_gives_a_small_page() {
    let script = r#"for n in range(9000) { print n. print n at (0, 0). } wait 1e5. print "last"."#;
    let project = Folder::with(&[("long.ks", script)]);
    project
        .kerbo("run long.ks --orbit Mun,20000 --report page.html")
        .exits(0);
    let page = project.read("page.html");
    let data = data_of(&page);
    assert_eq!(
        (&data["output"][0]["text"], &data["output"][2999]["text"]),
        (&json!("0"), &json!("last"))
    );
    assert!(data["omitted_lines"].as_u64() > Some(6000) && page.len() < 400_000);
    project
        .kerbo("run long.ks --report missing/page.html")
        .exits(2)
        .says(&["cannot write missing/page.html"]);
}

#[test]
fn a_flight_is_drawn_wide_and_narrow_and_answers_the_pointer() {
    let reader = r#"
        const plot = document.querySelector("svg[aria-label=Altitude]");
        const readouts = () => ["time", "throttle", "printed"].map((id) => document.getElementById(id).value);
        point(plot, "pointermove", 0.75);
        const hovered = readouts();
        point(plot, "pointerdown", 0.25);
        point(plot, "pointerup", 0.75);
        point(plot, "pointermove", 0);
        const curves = all(".curve").filter((path) => path.getTotalLength() > 20).length;
        return { hovered, zoomed: readouts(), curves, titles: texts("h2"), lines: texts("td.printed") };"#;
    let project = flight();
    for width in [1280, 360] {
        let Some(seen) = probe(&project, width, reader) else {
            return;
        };
        let titles = "Trajectory at Kerbin,Output and events,Events,Altitude,Speed,Apsides,Throttle,Mass,Dynamic pressure";
        let expected = json!({
            "hovered": ["T+0:15.0", "100 %", MARKUP],
            "zoomed": ["T+0:05.0", "100 %", ""],
            "curves": 9,
            "titles": Vec::from_iter(titles.split(',')),
            "lines": [MARKUP],
            "faults": [],
        });
        assert_eq!(seen, expected, "at {width} pixels");
    }
}

#[test]
fn a_sweep_is_drawn_and_can_be_sorted() {
    let project = Folder::with(&[("sum.ks", "parameter n, word. set score to 1 / (3 - n).")]);
    project
        .kerbo(&format!(
            "sweep sum.ks -p n=1..3:3 -p 'word={MARKUP},b' --maximize score --report page.html"
        ))
        .exits(0);
    let reader = r#"
        all("th button")[0].click();
        const rows = all("tbody tr").map((row) => row.cells[0].textContent + row.className);
        return { rows, titles: texts("h2"), dots: all("circle").length, word: texts("tr:last-child td")[2] };"#;
    let Some(seen) = probe(&project, 360, reader) else {
        return;
    };
    let expected = json!({
        "rows": ["6bad", "5bad", "4", "3current", "2", "1"],
        "titles": ["score by n", "score by word", "Runs"],
        "dots": 8,
        "word": MARKUP,
        "faults": [],
    });
    assert_eq!(seen, expected);
}
