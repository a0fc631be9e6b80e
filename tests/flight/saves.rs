//! `--load` and `--checkpoint`.

use std::fs;

use crate::support::{Folder, in_repository};

const LOOK: &str = r#"
    print ship:name + " " + status + " " + time:seconds + " " + config:ipu + " " + hasnode.
    print open("1:/note.txt"):readall:string.
    print vessel("Base"):body:name + " " + vessel("Relais é"):status."#;
const SEEN: &str = "Tug ORBITING 100000.5 500 True\na é\nb\nMun ORBITING\n";

fn stored(name: &str) -> String {
    fs::read_to_string(in_repository("tests/formats/saves").join(name)).unwrap()
}

fn with_save(script: &str) -> Folder {
    Folder::with(&[("main.ks", script), ("career.sfs", &stored("career.sfs"))])
}

#[test]
fn a_save_is_the_same_in_any_encoding() {
    let folder = with_save(LOOK);
    let text = stored("career.sfs");
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [
        text.replace('\n', "\r").into(),
        text.into(),
        marked.into_bytes(),
        utf16,
    ] {
        folder.write("career.sfs", bytes);
        let run = folder.kerbo("run main.ks --load career.sfs");
        run.says(&["stand-ins: `Relais é`", "`Far away` is left out"])
            .printed(SEEN);
    }
}

#[test]
fn a_stored_checkpoint_is_still_read() {
    let folder = Folder::with(&[("main.ks", LOOK), ("old", &stored("version_1.checkpoint"))]);
    folder.kerbo("run main.ks --load old").printed(SEEN);
    folder.write(
        "new",
        stored("version_1.checkpoint").replacen("version = 1", "version = 2", 1),
    );
    folder
        .kerbo("run main.ks --load new")
        .failed(2, "of version 2");
}

#[test]
fn a_cut_save_is_refused_at_a_line() {
    let folder = with_save("");
    let lines = Vec::from_iter(stored("career.sfs").lines().map(|line| format!("{line}\n")));
    folder.write("cut.sfs", lines[..100].concat());
    folder
        .kerbo("run main.ks --load cut.sfs")
        .exits(2)
        .says(&["cut.sfs:9"]);
}

#[test]
fn a_save_is_never_written_to() {
    let folder = with_save("");
    for options in [
        "--checkpoint career.sfs",
        "--load career.sfs --telemetry career.sfs",
    ] {
        folder.kerbo(&format!("run main.ks {options}")).exits(2);
        assert_eq!(folder.read("career.sfs"), stored("career.sfs"));
    }
}

#[test]
fn another_vessel_can_be_chosen_or_launched() {
    let folder = with_save("wait 100. print ship:name + \" \" + status.");
    let run = |vessel| folder.kerbo(&format!("run main.ks --load career.sfs --vessel {vessel}"));
    run("base").printed("Base LANDED\n");
    run("orbiter").prints(&["PRELAUNCH"]);
    run("Tugg").failed(2, "did you mean `Tug`?");
    run("'Relais é'")
        .exits(2)
        .says(&["RTLongDish2", "RemoteTech", "--unknown-parts inert"]);
    run("'Relais é' --unknown-parts inert").printed("Relais é ORBITING\n");
}

#[test]
fn a_run_split_by_a_checkpoint_ends_where_a_whole_one_does() {
    let folder = Folder::with(&[
        (
            "main.ks",
            "parameter span. log span to \"1:/spans\". wait until time:seconds >= span.",
        ),
        ("spans.ks", "print open(\"1:/spans\"):readall:string."),
    ]);
    for options in [
        "--orbit Mun,20000,90000 --summary whole.json main.ks 500",
        "--orbit Mun,20000,90000 --checkpoint half main.ks 200",
        "--load half --summary split.json --checkpoint end main.ks 500",
    ] {
        folder.kerbo(&format!("run {options}")).exits(0);
    }
    let [whole, split] = ["whole.json", "split.json"].map(|name| folder.read_json(name));
    for figure in ["altitude", "longitude", "orbital_speed", "pitch", "mass"] {
        assert_eq!(whole[figure], split[figure], "{figure}");
    }
    folder
        .kerbo("run spans.ks --load end")
        .prints(&["200\n500"]);
}

#[test]
fn tests_and_sweeps_start_from_a_save() {
    let folder = with_save("parameter n. print 1 / (choose n if ship:name = \"Tug\" else 0).");
    folder.write(
        "tug_test.ks",
        "function test_name { return 1 / ship:name:find(\"ug\"). }",
    );
    folder
        .kerbo("test tug_test.ks --load career.sfs")
        .exits(0)
        .prints(&["1 passed"]);
    folder
        .kerbo("sweep main.ks --param n=1,2 --load career.sfs")
        .exits(0)
        .prints(&["ended"]);
}
