//! What `--report` puts in its page. The tests in `tests/browser` draw the page.

use serde_json::{Value, json};

use crate::support::Folder;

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

/// The events of a script's flight, each with its time.
fn events_of(script: &str, options: &str) -> Vec<(String, f64)> {
    let project = Folder::with_main(script);
    project.kerbo(&format!("run main.ks {options} --report page.html"));
    let data = data_of(&project.read("page.html"));
    let event = |event: &Value| {
        let text = event["text"].as_str().unwrap();
        (text.to_owned(), event["time"].as_f64().unwrap())
    };
    data["events"]
        .as_array()
        .unwrap()
        .iter()
        .map(event)
        .collect()
}

#[track_caller]
fn assert_events(found: &[(String, f64)], expected: &[(&str, f64)]) {
    assert_eq!(found.len(), expected.len(), "{found:?}");
    for ((text, time), (expected_text, expected_time)) in found.iter().zip(expected) {
        assert!(
            text == expected_text && (time - expected_time).abs() < 0.15,
            "{found:?}"
        );
    }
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
fn a_cut_off_just_before_a_warp_keeps_its_time() {
    let script = "lock throttle to 0.1. wait 1. lock throttle to 0.
        kuniverse:timewarp:warpto(time:seconds + 100000). wait 100000.";
    let events = events_of(script, "--orbit Kerbin,20000000");
    assert_events(&events, &[("Ignition", 0.0), ("Cut-off", 1.0)]);
}

#[test]
fn a_short_burn_between_long_waits_is_seen() {
    let script = "wait 1e7. lock throttle to 0.1. wait 1. unlock throttle. wait 1e7.";
    let events = events_of(script, "--orbit Kerbin,1000000");
    assert_events(&events, &[("Ignition", 1e7), ("Cut-off", 1e7 + 1.0)]);
}

#[test]
fn a_new_sphere_has_its_time_with_and_without_warp() {
    for warp in [0, 5, 7] {
        let script = format!(
            "wait 1e6. lock throttle to 1. wait until orbit:eccentricity > 1.1. unlock throttle.
            wait 1. print time:seconds + eta:transition. set warp to {warp}. wait 1e5."
        );
        let options = "--orbit Minmus,1000000";
        let run = Folder::with_main(&script).kerbo(&format!("run main.ks {options}"));
        let foreseen = run.exits(0).output.trim().parse().unwrap();
        let mut events = events_of(&script, options);
        events.retain(|(text, _)| text == "Sphere of Kerbin");
        assert_events(&events, &[("Sphere of Kerbin", foreseen)]);
    }
}

#[test]
fn a_report_does_not_change_the_flight() {
    let project = Folder::with(&[("main.ks", include_str!("../../examples/mun.ks"))]);
    let command = "run main.ks --vessel munar --summary end.json";
    project.kerbo(command).exits(0);
    let plain = project.read("end.json");
    project
        .kerbo(&format!("{command} --report page.html"))
        .exits(0);
    assert_eq!(project.read("end.json"), plain);
}

#[test]
fn a_page_is_no_larger_for_a_coast_a_thousand_times_as_long() {
    for seconds in ["1e7", "1e10"] {
        let project = Folder::with_main(&format!("set warp to 3. wait {seconds}."));
        project
            .kerbo("run main.ks --orbit Kerbin,1000000 --report page.html")
            .exits(0);
        assert!(project.read("page.html").len() < 250_000);
    }
}
