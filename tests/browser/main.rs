//! The pages of `--report`, as a browser draws them. Without one, these tests are ignored.
#![cfg(test)]

mod chromium;
#[path = "../support/mod.rs"]
mod support;

use chromium::probe;
use libtest_mimic::{Arguments, Trial};
use serde_json::json;
use support::Folder;

fn main() {
    let tests: [(&str, fn()); 3] = [
        (
            "a_flight_is_drawn_wide_and_narrow_and_answers_the_pointer",
            a_flight_is_drawn_wide_and_narrow_and_answers_the_pointer,
        ),
        (
            "a_sweep_is_drawn_and_can_be_sorted",
            a_sweep_is_drawn_and_can_be_sorted,
        ),
        ("long_labels_are_not_clipped", long_labels_are_not_clipped),
    ];
    let has_browser = chromium::find().is_some();
    let trials = tests.map(|(name, test)| {
        let trial = Trial::test(name, move || {
            test();
            Ok(())
        });
        trial.with_ignored_flag(!has_browser)
    });
    libtest_mimic::run(&Arguments::from_args(), trials.into()).exit();
}

const MARKUP: &str = "</script><!--<img src=x>=1+1";

fn flight() -> Folder {
    let script =
        format!("lock throttle to 1. stage. wait 10. print \"{MARKUP}\". wait 10. print 1 / 0.");
    let project = Folder::with(&[("hop.ks", &script)]);
    project.kerbo("run hop.ks --report page.html").exits(1);
    project
}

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
        let seen = probe(&project, width, reader);
        let titles = "Trajectory at Kerbin,Output and events,Events,\
            Altitude,Speed,Apsides,Throttle,Mass,Dynamic pressure";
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
    let seen = probe(&project, 360, reader);
    let expected = json!({
        "rows": ["6bad", "5bad", "4", "3current", "2", "1"],
        "titles": ["score by n", "score by word", "Runs"],
        "dots": 8,
        "word": MARKUP,
        "faults": [],
    });
    assert_eq!(seen, expected);
}

fn long_labels_are_not_clipped() {
    let project = Folder::with(&[
        ("coast.ks", "wait 1e9."),
        ("huge.ks", "parameter n. set score to -1e15 * n."),
    ]);
    for command in [
        "run coast.ks --orbit Kerbin,1000000",
        "run coast.ks --orbit Sun,100000000",
        "sweep huge.ks -p n=1e9..3e9:3 --maximize score",
    ] {
        project
            .kerbo(&format!("{command} --report page.html"))
            .exits(0);
        for width in [1280, 360] {
            let seen = probe(
                &project,
                width,
                r#"return { hasLabels: all("svg text").length > 3 };"#,
            );
            let expected = json!({ "hasLabels": true, "faults": [] });
            assert_eq!(seen, expected, "{command}, at {width} pixels");
        }
    }
}
