//! `kerbo sweep`.

use crate::support::Folder;

const SUM: &str = r#"parameter a is 1, b is -10, pitch is "up". global total is a + b. print "unseen". print 1 / (a - 2)."#;
const HOP: &str =
    "parameter burn is 1. set luck to random(). lock throttle to 1. stage. wait burn.";

/// One column of a table whose fields up to it hold no commas.
fn column(csv: &str, name: &str) -> Vec<String> {
    let position = csv
        .lines()
        .next()
        .unwrap()
        .split(',')
        .position(|header| header == name)
        .unwrap();
    csv.lines()
        .skip(1)
        .map(|row| row.split(',').nth(position).unwrap().to_owned())
        .collect()
}

#[test]
fn a_grid_has_a_row_for_each_run_even_a_failed_one() {
    let project = Folder::with(&[("sum.ks", SUM)]);
    let run = project
        .kerbo("sweep sum.ks --param B=10,20 --param a=1..3:3 --expr total --csv out.csv")
        .exits(0);
    assert!(
        run.output
            .starts_with("6 runs: 4 ended, 2 error.\nFirst problem, in run 2: sum.ks:1:"),
        "{run:?}"
    );
    let csv = project.read("out.csv");
    assert_eq!(column(&csv, "B"), ["10", "10", "10", "20", "20", "20"]);
    assert_eq!(column(&csv, "total"), ["11", "12", "13", "21", "22", "23"]);
    assert_eq!(column(&csv, "outcome")[..3], ["ended", "error", "ended"]);
    assert!(column(&csv, "error")[1].contains("division by zero"));
}

#[test]
fn parameters_that_are_not_swept_take_arguments_or_their_defaults() {
    let project = Folder::with(&[("sum.ks", SUM)]);
    let csv = project
        .kerbo("sweep sum.ks -p pitch=45 --expr total --csv -")
        .output;
    assert_eq!(
        [column(&csv, "total"), column(&csv, "pitch")],
        [["-9"], ["45"]]
    );
    assert!(csv.contains(",orbital_speed,pitch_,heading,"), "{csv}");
    assert_eq!(
        column(
            &project
                .kerbo("sweep sum.ks -5 -p a=7 --expr total --csv -")
                .output,
            "total"
        ),
        ["2"]
    );
}

#[test]
fn the_best_run_is_a_successful_one() {
    let project = Folder::with(&[("sum.ks", SUM)]);
    let sweep = |rest: &str| {
        project
            .kerbo(&format!("sweep sum.ks -p a=2..5:4 {rest}"))
            .exits(0)
    };
    sweep("--minimize total").prints(&["Best: run 2, a=3, total = -7\n"]);
    sweep("--maximize total --require 'total < -5'")
        .prints(&["1 failed --require", "Best: run 3, a=4,"]);
    sweep("--maximize totl").prints(&["There is no best run"]);
}

#[test]
fn rows_do_not_depend_on_threads_or_shards() {
    let project = Folder::with(&[("hop.ks", HOP)]);
    let rows = |rest: &str| {
        let common = "sweep hop.ks -p burn=3,1 --samples 4 --disperse-thrust 5% --disperse-mass 5 --expr luck --csv -";
        Vec::from_iter(
            project
                .kerbo(&format!("{common} {rest}"))
                .exits(0)
                .output
                .lines()
                .skip(1)
                .map(str::to_owned),
        )
    };
    let whole = rows("-j 1");
    let mut merged = ["1/3", "2/3", "3/3"]
        .map(|shard| rows(&format!("--shard {shard}")))
        .concat();
    merged.sort();
    assert_eq!((whole.len(), &whole, &whole), (8, &rows("-j 5"), &merged));
    assert_ne!(whole, rows("--seed 1"));
}

#[test]
fn a_row_is_the_flight_that_run_makes_with_its_seed() {
    let project = Folder::with(&[("hop.ks", &format!("{HOP} wait luck."))]);
    let csv = project.kerbo("sweep hop.ks -p burn=2 --csv -").output;
    project
        .kerbo(&format!(
            "run hop.ks 2 --seed {} --summary s.json",
            column(&csv, "seed")[0]
        ))
        .exits(0);
    for name in ["time", "altitude", "mass", "opcodes"] {
        assert!(
            project
                .read("s.json")
                .contains(&format!("\"{name}\": {}", column(&csv, name)[0])),
            "{name}"
        );
    }
}

#[test]
fn dispersion_scales_thrust_and_dry_mass() {
    let project = Folder::with(&[("idle.ks", "")]);
    let sweep =
        "sweep idle.ks --orbit Mun,9e4 --samples 3 --disperse-thrust 9 --disperse-mass 9 --csv -";
    let csv = project
        .kerbo(&format!("{sweep} --expr maxthrust --expr ship:drymass"))
        .output;
    for (figure, factor) in [
        ("maxthrust", "thrust_factor"),
        ("ship:drymass", "mass_factor"),
    ] {
        let [figures, factors] = [figure, factor].map(|name| column(&csv, name));
        let nominal = |row: usize| {
            figures[row].parse::<f64>().unwrap() / factors[row].parse::<f64>().unwrap()
        };
        assert!(
            factors[0] != factors[2] && (nominal(0) / nominal(2) - 1.0).abs() < 1e-6,
            "{csv}"
        );
    }
}

#[test]
fn text_stays_text_in_a_spreadsheet() {
    let project = Folder::with(&[(
        "say.ks",
        r#"parameter word. set quoted to "a," + char(34)."#,
    )]);
    let csv = project
        .kerbo("sweep say.ks -p word==1+1,@x,-3 --expr -1 --expr quoted --csv -")
        .output;
    assert_eq!(column(&csv, "word"), ["'=1+1", "'@x", "-3"]);
    assert!(
        csv.contains(",'-1,quoted,error\n") && csv.ends_with(",-1,\"a,\"\"\",\n"),
        "{csv}"
    );
}

#[test]
fn a_mistake_in_the_call_is_named_before_anything_is_written() {
    let project = Folder::with(&[
        ("late.ks", "parameter first is 2 * 2, height is 1."),
        ("out.csv", "kept"),
    ]);
    let mistakes = [
        ("-p hieght=1", "did you mean `height`?"),
        ("-p height=1", "give it a value with --param first=VALUE"),
        ("-p first=1 -p FIRST=2", "twice"),
        ("-p first=1..2", "needs a count"),
        ("--shard 0/2", "K from 1 to N"),
        ("--expr 1+", "--expr:1:"),
        ("--vessel orbitr", "did you mean `orbiter`?"),
        ("--profile", "does not take --profile"),
    ];
    for (arguments, message) in mistakes {
        project
            .kerbo(&format!("sweep late.ks --csv out.csv {arguments}"))
            .exits(2)
            .says(&[message]);
    }
    assert_eq!(project.read("out.csv"), "kept");
}

#[cfg(unix)]
#[test]
fn an_interruption_keeps_the_finished_rows() {
    use std::io::{BufRead, BufReader};

    use crate::support::unix::{Signal, finish, send};

    let project = Folder::with(&[("stuck.ks", "parameter n. until n < 3 {}")]);
    let sweep = "sweep stuck.ks -p n=1..9:9 --max-time 1e15 -j 2 --csv - --report page.html";
    let mut child = project.command(sweep).spawn().unwrap();
    let mut rows = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap);
    assert!(rows.nth(2).unwrap().starts_with("2,2,"));
    send(&child, Signal::INT);
    assert_eq!(rows.count(), 0);
    finish(child).failed(130, "Interrupted after 2 of 9 runs: 2 ended.");
    assert!(
        project
            .read("page.html")
            .contains(r#""endings":{"ended":2}"#)
    );
}
