//! `--profile`, and that neither it nor `--report` changes a run.

use crate::support::Folder;

const SCRIPT: &str = "function twice { parameter x.
    return x * 2.
}
lock throttle to twice(0.5).
when true then { set seen to twice(1). preserve. }
stage.
for pass in range(1000) {
    set total to twice(pass).
}
";

/// The leading numbers of the rows of one of the profile's tables.
fn opcodes_in(table: &str) -> Vec<u64> {
    table
        .lines()
        .skip(1)
        .map(|row| row.split_whitespace().next().unwrap().parse().unwrap())
        .collect()
}

#[test]
fn every_opcode_is_put_down_to_a_line_and_to_a_routine() {
    let project = Folder::with(&[("main.ks", SCRIPT)]);
    let run = project
        .kerbo("run main.ks --profile --summary s.json")
        .exits(0);
    let summary = project.read_json("s.json");
    let tables: Vec<_> = run.errors.split("\n\n").collect();
    for table in &tables[1..3] {
        assert_eq!(
            summary["opcodes"],
            opcodes_in(table).iter().sum::<u64>(),
            "{table}"
        );
    }
    // A marker, the argument, the call and the store.
    let row = tables[1]
        .lines()
        .find(|row| row.ends_with("main.ks:8  set total to twice(pass)."))
        .unwrap();
    assert!(row.trim_start().starts_with("4000 "), "{row}");
    assert!(
        tables[2].contains("%  main.ks:1  function twice\n"),
        "{}",
        tables[2]
    );
}

#[test]
fn a_trigger_is_charged_with_the_functions_that_it_calls() {
    let run = Folder::with(&[("main.ks", SCRIPT)]).kerbo("run main.ks --profile");
    let table = run.errors.split("\n\n").nth(3).unwrap();
    let mean_of = |name| {
        table
            .lines()
            .find(|row| row.ends_with(name))
            .unwrap()
            .split_whitespace()
            .nth(2)
            .unwrap()
    };
    let means = ["main.ks:4  lock throttle", "main.ks:5  a WHEN trigger"]
        .map(|name| mean_of(name).parse::<f64>().unwrap());
    assert_eq!(means, [20.0, 22.0], "{table}");
    run.says(&["21.0% at most"]);
}

#[test]
fn measuring_changes_nothing_on_any_engine() {
    let project = Folder::with(&[("main.ks", SCRIPT)]);
    let fly = |options: &str| {
        let run = project.kerbo(&format!(
            "run main.ks --until 'twice(missiontime) > 8' --summary s.json {options}"
        ));
        (project.read("s.json"), run.exits(0).errors)
    };
    let plain = fly("").0;
    let profiled = fly("--profile --engine interp");
    assert_eq!(
        (&plain, &plain),
        (&profiled.0, &fly("--report page.html").0)
    );
    assert_eq!(profiled, fly("--profile --engine eager"));
    assert_eq!(profiled, fly("--profile --engine whole"));
}
