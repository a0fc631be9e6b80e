//! Runs with a scenario: other vessels, other processors, and a player who presses things.
#![allow(clippy::unwrap_used)]

mod mistakes;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

struct Run {
    status: Option<i32>,
    output: String,
    errors: String,
}

fn kerbo(folder: &Path, arguments: &[&str]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_kerbo"));
    let ended = command.current_dir(folder).args(arguments).stdin(Stdio::null()).output().unwrap();
    let [output, errors] = [ended.stdout, ended.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: ended.status.code(), output, errors }
}

fn run_scenario(folder: &Path, script: &str, more: &[&str]) -> Run {
    kerbo(
        folder,
        &[&["run", script, "--scenario", "scenario.toml", "--read-only", "--max-time", "20000"], more].concat(),
    )
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Each case is a folder with a `scenario.toml` and a `main.ks`, which ends with its output in `//>` lines.
#[test]
fn cases_print_what_they_should() {
    let mut failures = Vec::new();
    for folder in fs::read_dir(in_project("tests/fleet/cases")).unwrap().map(|entry| entry.unwrap().path()) {
        let script = fs::read_to_string(folder.join("main.ks")).unwrap();
        let expected: Vec<_> = script.lines().filter_map(|line| line.strip_prefix("//> ")).collect();
        for options in [&["--engine", "jit"][..], &["--engine", "interp", "--gc-stress"]] {
            let Run { status, output, errors } = run_scenario(&folder, "main.ks", options);
            if status != Some(0) || !output.lines().eq(expected.iter().copied()) {
                failures.push(format!("{} {options:?}:\n{output}{errors}", folder.display()));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn the_tug_meets_the_depot_docks_and_refuels() {
    let run = run_scenario(&in_project("examples/docking"), "dock.ks", &[]);
    assert_eq!(run.status, Some(0), "{}", run.errors);
    assert!(run.output.contains("Docked with Depot.") && run.output.contains("units of Oxidizer"), "{}", run.output);
}

#[test]
fn two_processors_fly_one_rocket() {
    let run = run_scenario(&in_project("examples/processors"), "pilot.ks", &[]);
    let said = ["ready", "cut the engine", "over the top"].map(|words| format!("The lookout says: {words}\n"));
    assert_eq!(run.output, format!("[lookout] Watching for 5000 m.\n{}", said.concat()), "{}", run.errors);
}

#[test]
fn a_craft_file_names_the_boot_files_of_its_other_processors() {
    let processor = |id: u32, link: &str, boot: &str| {
        let module = format!("MODULE {{\nname = kOSProcessor\nbootFile = {boot}\n}}");
        format!("PART {{\npart = kOSMachine1m_{id}\npos = 0,{id},0\nrot = 0,0,0,1\n{link}\n{module}\n}}\n")
    };
    let links = "link = kOSMachine1m_2\nlink = kOSMachine1m_3";
    let craft = [processor(1, links, "None"), processor(2, "", "/hello.ks"), processor(3, "", "/lost.ks")].concat();
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in
        [("a.craft", format!("ship = Pair\n{craft}").as_str()), ("main.ks", "wait 1."), ("hello.ks", "print 2.")]
    {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let run = kerbo(folder.path(), &["run", "main.ks", "--vessel", "a.craft"]);
    assert_eq!((run.status, run.output.as_str()), (Some(0), "[Pair] 2\n"), "{}", run.errors);
    assert!(run.errors.contains("cannot boot from /lost.ks"), "{}", run.errors);
}

#[test]
fn a_vessel_of_a_mods_parts_loads_with_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let design = "version = 1\nname = 'tea'\nparts = [{ part = 'probeStackSmall' }, { part = 'kettle.v2', stage = 0 }]";
    fs::write(folder.path().join("tea.toml"), design).unwrap();
    fs::write(folder.path().join("main.ks"), "print ship:water + ship:engines[0]:title.").unwrap();
    let game = in_project("runtime/physics/tests/games/modded").display().to_string();

    let run = kerbo(folder.path(), &["run", "main.ks", "--vessel", "tea.toml", "--game", &game]);
    assert_eq!(run.output, "500Kettle\n", "{}", run.errors);
    assert!(run.errors.contains("does not model ModuleWhistle") && run.errors.contains("cracked.cfg:4"));
    assert_eq!(kerbo(folder.path(), &["vessel", "tea.toml", "--game", &game]).status, Some(0));
    assert_eq!(kerbo(folder.path(), &["vessel", "tea.toml"]).status, Some(2));
}
