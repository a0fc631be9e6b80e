//! `kerbo bench`.

use crate::support::Folder;

#[test]
fn json_has_the_figures_of_a_plain_run_and_of_three_engines() {
    let folder = Folder::with_main(
        "parameter n. for i in range(abs(n)) set x to random(). print x. wait altitude / 1e5.",
    );
    let options = "main.ks -2000 --ipu 500 --orbit Mun,50000";
    folder
        .kerbo(&format!("run {options} --summary plain.json"))
        .exits(0);
    let expected = folder.read_json("plain.json");

    let run = folder
        .kerbo(&format!("bench {options} --runs 2 --format json"))
        .exits(0);
    let report: serde_json::Value = serde_json::from_str(&run.output).unwrap();
    assert_eq!(report["opcodes"], expected["opcodes"]);
    assert_eq!(report["time"], expected["time"]);
    let engines = report["engines"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(engines.iter().map(|engine| &engine["name"])),
        ["interp", "jit", "exe"]
    );
    for engine in engines {
        assert!(engine["seconds"].as_f64().unwrap() > 0.0);
        assert!(engine["compile_seconds"].is_f64());
        #[cfg(unix)]
        assert!(engine["peak_memory"].as_u64().unwrap() > 1 << 20);
    }
    assert!(engines[2]["compile_seconds"].as_f64().unwrap() > 0.0);
}

#[test]
fn the_archive_is_left_alone_and_records_are_written() {
    let folder = Folder::with(&[
        (
            "main.ks",
            "log 1 to notes.txt. print open(\"notes.txt\"):size. deletepath(\"old.txt\"). wait 9.",
        ),
        ("notes.txt", "kept\n"),
        ("old.txt", ""),
    ]);
    folder
        .kerbo("bench main.ks --runs 2 --max-time 1 --summary end.json")
        .exits(3)
        .prints(&[
            "All engines agree",
            "best of 2 runs",
            "interp",
            "jit",
            "exe",
        ])
        .says(&["--max-time"]);
    assert_eq!(folder.read("notes.txt"), "kept\n");
    assert_eq!(
        folder.names(),
        ["end.json", "main.ks", "notes.txt", "old.txt"]
    );
    assert_eq!(folder.read_json("end.json")["outcome"], "limit");
}

#[test]
fn a_script_that_fails_is_not_timed() {
    for (script, place) in [
        ("print 1.\nprint 1 / 0.", "main.ks:2:"),
        ("print (.", "main.ks:1:"),
    ] {
        let run = Folder::with_main(script).kerbo("bench main.ks");
        run.failed(1, place);
        assert_eq!(run.output, "");
    }
    Folder::with_main("")
        .kerbo("bench main.ks --runs 0")
        .failed(2, "--runs");
}

#[test]
fn runs_that_disagree_are_not_timed() {
    let run = Folder::with_main("print kuniverse:realtime.").kerbo("bench main.ks");
    run.failed(1, "the runs disagree: one on the JIT has another output");
    assert_eq!(run.output, "");
}
