//! Runs with a scenario: other vessels, other processors, and a player who presses things.
#![cfg(test)]

mod mistakes;
#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::path::Path;

use support::{Folder, KERBO, Run, command_in, in_repository};

fn run_scenario(folder: &Path, arguments: &str) -> Run {
    let arguments =
        format!("run {arguments} --scenario scenario.toml --read-only --max-time 20000");
    Run::of(&mut command_in(folder, KERBO, &arguments))
}

/// Each case is a folder with a `scenario.toml` and a `main.ks`, which ends with its output in
/// `//>` lines.
#[test]
fn cases_print_what_they_should() {
    let mut failures = Vec::new();
    for folder in fs::read_dir(in_repository("tests/fleet/cases"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let script = fs::read_to_string(folder.join("main.ks")).unwrap();
        let expected: Vec<_> = script
            .lines()
            .filter_map(|line| line.strip_prefix("//> "))
            .collect();
        for options in ["--engine jit", "--engine interp --gc-stress"] {
            let Run {
                status,
                output,
                errors,
            } = run_scenario(&folder, &format!("main.ks {options}"));
            if status != Some(0) || !output.lines().eq(expected.iter().copied()) {
                failures.push(format!("{} {options}:\n{output}{errors}", folder.display()));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn the_tug_meets_the_depot_docks_and_refuels() {
    let run = run_scenario(&in_repository("examples/docking"), "dock.ks");
    run.exits(0)
        .prints(&["Docked with Depot.", "units of Oxidizer"]);
}

#[test]
fn two_processors_fly_one_rocket() {
    let run = run_scenario(&in_repository("examples/processors"), "pilot.ks");
    let said = ["ready", "cut the engine", "over the top"]
        .map(|words| format!("The lookout says: {words}\n"));
    assert_eq!(
        run.output,
        format!("[lookout] Watching for 5000 m.\n{}", said.concat()),
        "{}",
        run.errors
    );
}

#[test]
fn a_craft_file_names_the_boot_files_of_its_other_processors() {
    let processor = |id: u32, link: &str, boot: &str| {
        let module = format!("MODULE {{\nname = kOSProcessor\nbootFile = {boot}\n}}");
        format!(
            "PART {{\npart = kOSMachine1m_{id}\npos = 0,{id},0\nrot = 0,0,0,1\n{link}\n{module}\n}}\n"
        )
    };
    let links = "link = kOSMachine1m_2\nlink = kOSMachine1m_3";
    let craft = [
        processor(1, links, "None"),
        processor(2, "", "/hello.ks"),
        processor(3, "", "/lost.ks"),
    ]
    .concat();
    let craft = format!("ship = Pair\n{craft}");
    let folder = Folder::with(&[
        ("a.craft", &craft),
        ("main.ks", "wait 1."),
        ("hello.ks", "print 2."),
    ]);
    folder
        .kerbo("run main.ks --vessel a.craft")
        .says(&["cannot boot from /lost.ks"])
        .printed("[Pair] 2\n");
}

#[test]
fn a_vessel_of_a_mods_parts_loads_with_a_warning() {
    let design = "version = 1\nname = 'tea'\nparts = [{ part = 'probeStackSmall' }, { part = 'kettle.v2', stage = 0 }]";
    let folder = Folder::with(&[
        ("tea.toml", design),
        ("main.ks", "print ship:water + ship:engines[0]:title."),
    ]);
    let game = format!(
        "--game '{}'",
        in_repository("runtime/physics/tests/games/modded").display()
    );

    let run = folder.kerbo(&format!("run main.ks --vessel tea.toml {game}"));
    run.says(&["does not model ModuleWhistle"])
        .says(&["cracked.cfg:4"])
        .printed("500Kettle\n");
    folder.kerbo(&format!("vessel tea.toml {game}")).exits(0);
    folder.kerbo("vessel tea.toml").exits(2);
}
