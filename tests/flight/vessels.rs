//! `kerbo vessel`.

use std::fs;

use crate::support::{Folder, in_repository};

#[test]
fn the_manuals_vessel_has_the_stages_that_it_shows() {
    let manual = fs::read_to_string(in_repository("docs/vessels.md")).unwrap();
    let block = |language: &str| {
        manual
            .split(&format!("```{language}\n"))
            .nth(1)
            .unwrap()
            .split("```")
            .next()
            .unwrap()
    };
    let shown = Folder::with(&[("hopper.toml", block("toml"))])
        .kerbo("vessel hopper.toml")
        .output;
    assert_eq!(
        format!("$ kerbo vessel hopper.toml\n{shown}"),
        block("console")
    );
}

#[test]
fn json_lists_the_stages_in_firing_order() {
    let shown = Folder::with(&[]).kerbo("vessel MUNAR --format json").output;
    let vessel: serde_json::Value = serde_json::from_str(&shown).unwrap();
    let column = |key: &str| {
        Vec::from_iter(
            vessel["stages"]
                .as_array()
                .unwrap()
                .iter()
                .map(|it| it[key].as_f64().unwrap()),
        )
    };
    assert_eq!(column("number"), [4.0, 3.0, 2.0, 1.0, 0.0]);
    assert_eq!(
        Vec::from_iter(column("thrust_vacuum").into_iter().map(f64::round)),
        [1500.0, 250.0, 60.0, 0.0, 0.0]
    );
    assert_eq!(vessel["mass"], column("mass")[0]);
}

#[test]
fn a_stock_crafts_description_is_no_cause_for_a_warning() {
    let folder = Folder::with(&[]);
    let craft = b"ship = A\ndescription = a\xA8b\nPART {\npart = mk1pod.v2_1\npos = 0,0,0\nrot = 0,0,0,1\n}";
    folder.write("a.craft", craft);
    assert_eq!(folder.kerbo("vessel a.craft").exits(0).errors, "");
}

#[test]
fn a_file_without_parts_is_not_a_craft() {
    Folder::with(&[("a.craft", "<html>Not found</html>")])
        .kerbo("vessel a.craft")
        .failed(2, "not a craft file");
}

#[test]
fn a_broken_file_is_refused_at_its_line() {
    let folder = Folder::with(&[(
        "bad.craft",
        "ship = Bad\nPART\n{\n\tpart = warpDrive_1\n\tpos = 0,0,0\n\trot = 0,0,0,1\n}\n",
    )]);
    folder
        .kerbo("vessel bad.craft")
        .failed(2, "bad.craft:4:1: unknown part `warpDrive`");
}
