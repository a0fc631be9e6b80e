//! Parts from a game's folder, and craft files against the masses that the game noted for them.

use std::fs;
use std::path::Path;

use kerbo_physics::design::ConfigNode;
use kerbo_physics::game::unmodelled_modules;

use super::*;

fn catalog_of(game: &str) -> (Catalog, Vec<kerbo_physics::game::Skipped>) {
    let mut catalog = Catalog::default();
    let skipped = catalog
        .add_game(
            &Path::new(env!("CARGO_MANIFEST_DIR"))
                .join("tests/games")
                .join(game),
        )
        .unwrap();
    (catalog, skipped)
}

#[test]
fn a_mods_engine_is_read_with_its_title_fuel_and_drag() {
    let engine = catalog_of("modded").0.part("kettle.v2").unwrap();
    assert_eq!(
        (engine.title.as_str(), engine.mass, engine.nodes["top"]),
        ("Kettle", 0.8, [0.0, 0.5, 0.0])
    );
    assert_eq!(engine.engine.as_ref().unwrap().isp.at(1.0), 150.0);
    assert_eq!(
        (engine.cubes[0].cd[2], engine.size),
        (0.9, Some([1.25, 1.0, 1.25]))
    );
    assert_eq!(
        unmodelled_modules(&engine).collect::<Vec<_>>(),
        ["ModuleWhistle"]
    );
}

#[test]
fn the_first_of_two_parts_of_one_name_counts() {
    assert_eq!(catalog_of("modded").0.part("kettle.v2").unwrap().mass, 0.8);
}

#[test]
fn ordinary_stock_parts_have_no_unmodelled_modules() {
    for name in [
        "mk1pod.v2",
        "launchClamp1",
        "probeCoreOcto.v2",
        "kOSMachine1m",
    ] {
        assert_eq!(
            unmodelled_modules(&Catalog::default().part(name).unwrap()).next(),
            None,
            "{name}"
        );
    }
}

#[test]
fn a_mods_engine_flies() {
    let parts = "version = 1\nname = 'tea'\nparts = [{ part = 'probeStackSmall' }, { part = 'kettle.v2', stage = 0 }]";
    let design = Design::from_toml(parts, &catalog_of("modded").0).unwrap();
    let mut world = in_orbit(&design, BodyId::KERBIN, 1e5, 1e5);
    world.active_mut().controls.throttle = Some(1.0);
    world.advance(50);
    assert_near(
        design.mass() - world.active().mass(),
        20.0 / (200.0 * kerbo_physics::STANDARD_GRAVITY),
        1e-6,
    );
}

#[test]
fn a_broken_part_is_skipped_and_named_by_its_line() {
    let (catalog, skipped) = catalog_of("modded");
    assert!(catalog.part("cracked").is_none());
    let [skipped] = &skipped[..] else {
        panic!("one part should be skipped: {skipped:?}")
    };
    assert!(
        skipped.file.ends_with("Teapots/cracked.cfg") && skipped.error.line == 4,
        "{skipped:?}"
    );
}

#[test]
fn module_managers_cache_wins_over_the_files_and_the_built_in_table() {
    assert_eq!(
        catalog_of("patched").0.part("fuelTank").unwrap().mass,
        0.125
    );
}

#[test]
fn a_folder_without_game_data_is_an_error() {
    let error = Catalog::default()
        .add_game(Path::new(env!("CARGO_MANIFEST_DIR")))
        .unwrap_err();
    assert!(error.to_string().contains("GameData"), "{error}");
}

#[test]
#[ignore = "needs KERBO_GAME"]
fn the_built_in_table_agrees_with_a_stock_game() {
    let folder = outside_folder("KERBO_GAME");
    let table = Catalog::default();
    let mut game = Catalog::default();
    game.add_game(&folder).unwrap();
    for name in table.part_names() {
        let [ours, theirs] = [&table, &game].map(|catalog| catalog.part(name).unwrap());
        let [ours, theirs] = [&ours, &theirs].map(|part| {
            let thrust = (
                part.engine.as_ref().map(|it| it.max_thrust),
                part.rcs.as_ref().map(|it| it.thrust_per_nozzle),
            );
            (part.mass, part.crash_tolerance, &part.resources, thrust)
        });
        assert_eq!(ours, theirs, "{name}");
    }
}

/// The game weighs a craft with its seats empty or filled. A `.loadmeta` whose count of parts is
/// not its craft's was left by an earlier one. A few were written by a game in which some part had
/// another mass, which the craft file does not tell, so one in thirty may disagree.
#[test]
#[ignore = "needs KERBO_CRAFT"]
fn craft_weigh_what_their_loadmeta_says() {
    const KERBAL: f64 = 0.094;
    let mut counts = [0; 3];
    let mut misfits = Vec::new();
    for file in files_under("KERBO_CRAFT", "craft") {
        let text = String::from_utf8_lossy(&fs::read(&file).unwrap()).into_owned();
        let read = Design::from_any_craft(&text, &Catalog::default());
        let (design, omissions) =
            read.unwrap_or_else(|error| panic!("{}: {error}", file.display()));
        counts[0] += 1;
        if omissions.first_line().is_some() {
            continue;
        }
        counts[1] += 1;
        let notes = fs::read_to_string(file.with_extension("loadmeta")).unwrap_or_default();
        let notes = ConfigNode::parse(&notes).unwrap();
        let is_own = notes.number("partCount").unwrap() == Some(design.parts.len() as f64);
        let Some(expected) = notes.number("totalMass").unwrap().filter(|_| is_own) else {
            continue;
        };
        counts[2] += 1;
        let seats: u32 = design.parts.iter().map(|part| part.kind.seats).sum();
        let mass = design.mass();
        let excess = (mass - KERBAL * f64::from(seats) - expected).max(expected - mass);
        if excess > 0.005 * expected {
            misfits.push(format!("{}: {mass} t, not {expected} t", file.display()));
        }
    }
    println!("loaded, wholly known and weighed: {counts:?}, of which disagree: {misfits:#?}");
    assert!(counts[2] > 0 && misfits.len() * 30 <= counts[2]);
}
